// The columns of FSA's national tables, known by what their headers say.
import { column, optional, type Column } from "../../../core/tables/columns.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { choice, number } from "../../../core/tables/kinds.js";
import * as prices from "../figures.js";

export type Price = Column<Decimal>;

function rateColumn(name: string, label: string): Price {
  return column(name, label, number({ noiseAfter: 6 }), "The rate in dollars per bushel or pound.");
}

export const effectivePrice: Price = prices.priceColumn("effective_price", "Effective price");
export const cappedPrice: Price = prices.priceColumn("reference_price_cap", "Cap on the reference price");
export const averagePrice: Price = prices.priceColumn("share_of_average_price", "Share of the average MYA price");
export const plcRate: Price = rateColumn("plc_rate", "PLC payment rate");
export const maximumRate: Price = rateColumn("max_plc_rate", "Maximum PLC payment rate");

/** The MYA price of the marketing year that starts in `start`, in the table of program year `year`. */
export function myaColumn(start: number, year: number): Price {
  return start === year ? prices.myaPrice : prices.priceColumn(`mya_price_${start}`, `${start} MYA price`);
}

export type Unit = "bushel" | "pound" | "hundredweight" | "ton";

export const unit: Column<Unit> = optional(
  column(
    "unit",
    "Unit",
    choice(
      ["bushel", "pound", "hundredweight", "ton"],
      {
        bushel: ["bu", "bushels", "per bushel", "per bu"],
        pound: ["lb", "lbs", "pounds", "per pound", "per lb"],
        hundredweight: ["cwt", "per cwt", "per hundredweight"],
        ton: ["tons", "short ton", "per ton"],
      },
      "a unit",
    ),
    "The unit that the row's prices are given in, such as bushel or pound.",
  ),
  { aliases: ["units", "unit of measure"] },
);

/** `annual` and `mya` are series, told apart by their years; `reference` says neither statutory nor effective. */
export type Meaning = Price | "annual" | "mya" | "reference";

/** Tried in order on a header's lower-case words. */
export const MEANINGS: readonly (readonly [RegExp, Meaning])[] = [
  [/\d percent .*(avg|average|olympic)/, averagePrice],
  [/\d percent .*ref/, cappedPrice],
  [/\bmax(imum)?\b.*\brates?\b/, maximumRate],
  [/\bloan\b/, prices.loanRate],
  [/\b(payment|pmt|plc) rates?\b/, plcRate],
  [/\beffective ref|\berp\b/, prices.referencePrice],
  [/\bstatutory\b/, prices.statutoryPrice],
  [/\bref(erence)? price/, "reference"],
  [/\bannual (bench ?mark|bm|price)|\b\d{4} \d\d(\d\d)? (bench ?mark|bm)\b/, "annual"],
  [/\b(bench ?mark|bm) price/, prices.benchmarkPrice],
  [/\bmya\b|\bmarket(ing)? year (average|avg)/, "mya"],
  [/\b(actual|effective)\b.*\bprice/, effectivePrice],
];
