import { readBuiltIn } from "../../core/tables/built-in.js";
import { column, type Column } from "../../core/tables/columns.js";
import { figureTable, type FigureTable } from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { RowValues } from "../../core/tables/row.js";
import { range } from "../../core/values/collections.js";
import type { Decimal } from "../../core/values/decimal.js";
import { coveredCrop } from "./crops.js";
import { CROP_PRICES, CROP_TERMS } from "./figures.data.js";

export function priceColumn(name: string, label: string): Column<Decimal> {
  return column(
    name,
    label,
    number({ sign: "positive", noiseAfter: 6 }),
    "Dollars a bushel or a pound, as the crop is priced.",
    { neverZero: true },
  );
}

/** From 2019, the effective reference price. */
export const referencePrice: Column<Decimal> = priceColumn("reference_price", "Reference price");
export const statutoryPrice: Column<Decimal> = priceColumn("statutory_reference_price", "Statutory reference price");
/** The five benchmark years' MYA prices, each raised to the reference price. */
export const annualPrices: readonly Column<Decimal>[] = range(1, 5).map((year) =>
  priceColumn(`annual_price_${year}`, `Annual price ${year}`),
);
export const benchmarkPrice: Column<Decimal> = priceColumn("benchmark_price", "Benchmark price");
export const myaPrice: Column<Decimal> = priceColumn("mya_price", "MYA price");
export const loanRate: Column<Decimal> = priceColumn("loan_rate", "Loan rate");

/** The first program year with an effective reference price. */
export const EFFECTIVE_FROM = 2019;

/** Until then, the reference price is the statutory one. */
export function withStatutoryPrice(year: number, values: RowValues): RowValues {
  const price = year < EFFECTIVE_FROM && values[referencePrice.name];
  return price ? { ...values, [statutoryPrice.name]: price } : values;
}

export const cropPrices: FigureTable = figureTable({
  id: "crop_prices",
  title: "National crop prices",
  keys: [programYear, coveredCrop],
  values: [referencePrice, ...annualPrices, benchmarkPrice, myaPrice, loanRate, statutoryPrice],
  remedy: "Use a year with final prices, or have FSA's final national table loaded under Figures.",
  rows: () =>
    readBuiltIn(CROP_PRICES, 2).map((row) => ({ ...row, values: withStatutoryPrice(Number(row.key[0]), row.values) })),
});

function shareColumn(name: string, label: string, help: string): Column<Decimal> {
  return column(name, label, percent({ most: "2" }), help);
}

export const guaranteeShare: Column<Decimal> = shareColumn(
  "guarantee_percent",
  "Guarantee share",
  "Of benchmark revenue.",
);
export const capShare: Column<Decimal> = shareColumn("cap_percent", "Maximum rate share", "Of benchmark revenue.");
export const yieldFloor: Column<Decimal> = shareColumn("yield_floor_percent", "Yield floor share", "Of the T-yield.");
export const referenceShare: Column<Decimal> = shareColumn(
  "reference_percent",
  "Effective reference share",
  "Of the Olympic average MYA price.",
);
export const referenceCap: Column<Decimal> = shareColumn(
  "reference_cap_percent",
  "Effective reference cap",
  "Of the statutory reference price.",
);
export const paymentAcreShare: Column<Decimal> = shareColumn(
  "payment_acres_percent",
  "Payment acre share",
  "Of base acres, for ARC-CO and PLC.",
);
export const individualAcreShare: Column<Decimal> = shareColumn(
  "individual_acres_percent",
  "ARC-IC payment acre share",
  "Of base acres.",
);
export const favAllowance: Column<Decimal> = shareColumn(
  "fav_allowance_percent",
  "ARC-IC fruit and vegetable allowance",
  "Of base acres.",
);
export const smallFarmAcres: Column<Decimal> = column(
  "small_farm_acres",
  "Small farm limit",
  number(),
  "Base acres at or under which a farm is not paid.",
);

export const cropTerms: FigureTable = figureTable({
  id: "crop_terms",
  title: "ARC and PLC terms",
  keys: [programYear],
  values: [
    guaranteeShare,
    capShare,
    yieldFloor,
    referenceShare,
    referenceCap,
    paymentAcreShare,
    individualAcreShare,
    favAllowance,
    smallFarmAcres,
  ],
  rows: CROP_TERMS,
});

export function benchmarkYears(year: number): number[] {
  return year < EFFECTIVE_FROM ? range(year - 5, year - 1) : range(year - 6, year - 2);
}
