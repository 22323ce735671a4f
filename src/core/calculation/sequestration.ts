import { column, type Column } from "../tables/columns.js";
import { fiscalYear, type IsoDate } from "../values/dates.js";
import { ZERO, type Decimal } from "../values/decimal.js";
import { figureTable, forYears, type Figures, type FigureTable } from "../tables/figures.js";
import { percent, year } from "../tables/kinds.js";
import { InputError } from "../values/problems.js";
import { approvalDate, type Program } from "./program.js";

export const sequestrationRate: Column<Decimal> = column(
  "sequestration_percent",
  "Sequestration rate",
  percent(),
  "Of the payable amount.",
);
const SEQUESTRATION_FROM_2013 = "5.1 7.2 7.3 6.8 6.9 6.6 6.2 5.9 5.7 5.7 5.7 5.7 5.7 5.7 5.7";

export const sequestrationRates: FigureTable = figureTable({
  id: "sequestration",
  title: "Sequestration rates",
  keys: [column("fiscal_year", "Fiscal year", year, "The year that ends on September 30.", { need: "key" })],
  values: [sequestrationRate],
  rows: () =>
    SEQUESTRATION_FROM_2013.split(" ").flatMap((rate, index) =>
      forYears(
        2013 + index,
        2013 + index,
        { sequestration_percent: `${rate}%` },
        "2-ARCPLC 261 D; IRS sequestration notices",
      ),
    ),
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
    throw new InputError("The original approval date is blank.", "Enter it: it sets the sequestration rate.", {
      column: approvalDate.name,
    });
  }
  const fiscal =
    sequestration.by === "approval" && approved ? Math.max(fiscalYear(approved), sequestration.notBefore ?? 0) : year;
  return fiscal < FIRST_SEQUESTERED_YEAR
    ? { rate: ZERO }
    : { rate: figures.final(sequestrationRates, sequestrationRate, fiscal), fiscalYear: fiscal };
}
