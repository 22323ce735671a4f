import { column, type Column } from "../../../core/tables/columns.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { figureTable, type Figures, type FigureTable } from "../../../core/tables/figures.js";
import { date, money, percent } from "../../../core/tables/kinds.js";

const KEY = { need: "key", width: 12 } as const;
const QUARTERS = ["01", "04", "07", "10"];

const fundsRate: Column<Decimal> = column(
  "value_of_funds_percent",
  "Value of funds rate",
  percent({ most: "0.3" }),
  "Treasury's current value of funds rate, a year.",
);

const VALUE_OF_FUNDS: string = `
Source: Treasury, in the Federal Register
quarter    | value_of_funds_percent
2023-01-01 | 1%
2023-04-01 | 3%
2023-07-01 | 3%
2023-10-01 | 3%
2024-01-01 | 4%
2024-04-01 | 4%
2024-07-01 | 4%
2024-10-01 | 4%
2026-01-01 | 4%
2026-04-01 | 4%
2026-07-01 | 4%
2026-10-01 | 4%

Source: 89 FR 87929
quarter    | value_of_funds_percent
2025-01-01 | 5%
2025-04-01 | 5%
2025-07-01 | 5%
2025-10-01 | 5%
`;

function quarterOf(day: IsoDate): string {
  return `${day.slice(0, 4)}-${QUARTERS.findLast((month) => month <= day.slice(5, 7))}-01`;
}

const valueOfFunds: FigureTable = figureTable({
  id: "value_of_funds",
  title: "Value of funds rates",
  keys: [column("quarter", "Quarter from", date, "January 1, April 1, July 1 or October 1.", KEY)],
  values: [fundsRate],
  remedy: 'Enter the late interest rate, or have it loaded into "Value of funds rates" under Figures.',
  renewal: {
    neededOn: (day) => [[quarterOf(day)]],
    waits: "A demand letter of that quarter needs its late interest rate typed in.",
    published:
      "Treasury publishes it in the Federal Register, and under Current Value of Funds Rate at fiscal.treasury.gov.",
  },
  rows: VALUE_OF_FUNDS,
});

/** Throws where the quarter's rate is not loaded. */
export function valueOfFundsOn(day: IsoDate, figures: Figures): Decimal {
  return figures.final(valueOfFunds, fundsRate, quarterOf(day));
}

export const conservationLimit: Column<Decimal> = column("agi_limit", "AGI limit", money(0), "In dollars.");

/** The first day of each limit, latest first. */
export const CONSERVATION_LIMITS = [
  ["2008-10-01", "1000000"],
  ["2002-05-14", "2500000"],
] as const;

export const conservationLimits: FigureTable = figureTable({
  id: "conservation_agi",
  title: "Conservation contract AGI limits",
  keys: [column("approved_from", "Approved from", date, "May 14, 2002 or October 1, 2008.", KEY)],
  values: [conservationLimit],
  rows: () =>
    CONSERVATION_LIMITS.map(([from, agi_limit]) => ({
      key: [from],
      values: { agi_limit },
      source: "Notice PL-256 4 A",
    })),
});

export const DEBT_TABLES: readonly FigureTable[] = [valueOfFunds, conservationLimits];
