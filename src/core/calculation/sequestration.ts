import { column, type Column } from "../tables/columns.js";
import { type Figures, figureTable, type FigureTable } from "../tables/figures.js";
import { percent, year } from "../tables/kinds.js";
import { fiscalYear, type IsoDate } from "../values/dates.js";
import { type Decimal, ZERO } from "../values/decimal.js";
import { InputError } from "../values/problems.js";
import { approvalDate, type Program } from "./program.js";

export const sequestrationRate: Column<Decimal> = column(
  "sequestration_percent",
  "Sequestration rate",
  percent(),
  "The percentage by which sequestration reduces the payable amount.",
);

const RATES: string = `
Source: 2-ARCPLC 261 D; IRS sequestration notices
fiscal_year  | sequestration_percent
2013         | 5.1%
2014         | 7.2%
2015         | 7.3%
2016         | 6.8%
2017         | 6.9%
2018         | 6.6%
2019         | 6.2%
2020         | 5.9%
2021 to 2027 | 5.7%
`;

export const sequestrationRates: FigureTable = figureTable({
  id: "sequestration",
  title: "Sequestration rates",
  keys: [column("fiscal_year", "Fiscal year", year, "The year that ends on September 30.", { need: "key" })],
  values: [sequestrationRate],
  renewal: {
    neededOn: (day) => [[fiscalYear(day)]],
    waits: "A payment whose contract is approved in that fiscal year is held until its rate is loaded.",
    published: "OMB publishes it in its yearly sequestration report to Congress, and FSA repeats it in a notice.",
  },
  rows: RATES,
});

const FIRST_SEQUESTERED_YEAR = 2013;

export interface Sequestering {
  readonly rate: Decimal;
  readonly fiscalYear?: number;
}

export function sequesteringOf(
  { terms: { sequestration } }: Program,
  year: number,
  approved: IsoDate | undefined,
  figures: Figures,
): Sequestering {
  if (sequestration.by === "none") return { rate: ZERO };
  if (sequestration.by === "approval" && !approved) {
    throw new InputError(
      "The original approval date is blank.",
      "Enter the date on which the contract was first approved. It sets the sequestration rate.",
      {
        column: approvalDate.name,
      },
    );
  }
  const earliest = sequestration.by === "approval" ? (sequestration.notBefore ?? 0) : year;
  const fiscal = approved && sequestration.by !== "program year" ? Math.max(fiscalYear(approved), earliest) : year;
  return fiscal < FIRST_SEQUESTERED_YEAR
    ? { rate: ZERO }
    : { rate: figures.final(sequestrationRates, sequestrationRate, fiscal), fiscalYear: fiscal };
}
