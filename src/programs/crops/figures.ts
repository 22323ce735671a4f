import { max, min, olympic, round, step, times } from "../../core/calculation/terms.js";
import { readBuiltIn } from "../../core/tables/built-in.js";
import { column, type Column } from "../../core/tables/columns.js";
import { Figures, figureTable, type FigureTable } from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { RowValues } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { range } from "../../core/values/collections.js";
import { yearBeingPaid } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { coveredCrop, CROPS } from "./crops.js";
import { CROP_PRICES, CROP_TERMS } from "./figures.data.js";

export function priceColumn(name: string, label: string): Column<Decimal> {
  return column(
    name,
    label,
    number({ sign: "positive", noiseAfter: 6 }),
    "The price in dollars per bushel or per pound, whichever unit the crop uses.",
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

export const PROGRAM_DATA = "on the ARC/PLC Program Data page of fsa.usda.gov.";

export const cropPrices: FigureTable = figureTable({
  id: "crop_prices",
  title: "National crop prices",
  keys: [programYear, coveredCrop],
  values: [referencePrice, ...annualPrices, benchmarkPrice, myaPrice, loanRate, statutoryPrice],
  remedy: "Use a year with final prices, or have FSA's final national table loaded under Figures.",
  renewal: {
    neededOn: (day) => Object.keys(CROPS).map((crop) => [yearBeingPaid(day), crop]),
    column: myaPrice,
    waits: "Until an MYA price is final, its crop's PLC and ARC-IC payments are only estimates.",
    published: `FSA publishes the prices ${PROGRAM_DATA}`,
  },
  derive: (figures, price, [year, crop]) => derivedPrice(figures, price, Number(year), String(crop)),
  rows: () =>
    readBuiltIn(CROP_PRICES, 2).map((row) => ({ ...row, values: withStatutoryPrice(Number(row.key[0]), row.values) })),
});

function shareColumn(name: string, label: string, help: string): Column<Decimal> {
  return column(name, label, percent({ most: "2" }), help);
}

export const guaranteeShare: Column<Decimal> = shareColumn(
  "guarantee_percent",
  "Guarantee share",
  "The guarantee, as a percentage of benchmark revenue.",
);
export const capShare: Column<Decimal> = shareColumn(
  "cap_percent",
  "Maximum rate share",
  "The maximum payment rate, as a percentage of benchmark revenue.",
);
export const yieldFloor: Column<Decimal> = shareColumn(
  "yield_floor_percent",
  "Yield floor share",
  "The lowest yield that a benchmark year counts at, as a percentage of the T-yield.",
);
export const referenceShare: Column<Decimal> = shareColumn(
  "reference_percent",
  "Effective reference share",
  "The percentage of the Olympic average MYA price that the effective reference price can rise to.",
);
export const referenceCap: Column<Decimal> = shareColumn(
  "reference_cap_percent",
  "Effective reference cap",
  "The highest effective reference price, as a percentage of the statutory reference price.",
);
const statutoryGrowth = shareColumn(
  "statutory_growth_percent",
  "Statutory price growth",
  "The statutory reference price, as a percentage of the previous year's.",
);
const statutoryCap = shareColumn(
  "statutory_cap_percent",
  "Statutory price cap",
  "The highest statutory reference price, as a percentage of 2025's.",
);
export const paymentAcreShare: Column<Decimal> = shareColumn(
  "payment_acres_percent",
  "Payment acre share",
  "The percentage of base acres that ARC-CO and PLC pay on.",
);
export const individualAcreShare: Column<Decimal> = shareColumn(
  "individual_acres_percent",
  "ARC-IC payment acre share",
  "The percentage of base acres that ARC-IC pays on.",
);
export const favAllowance: Column<Decimal> = shareColumn(
  "fav_allowance_percent",
  "ARC-IC fruit and vegetable allowance",
  "The percentage of base acres that may be planted to fruit and vegetables with no reduction.",
);
export const smallFarmAcres: Column<Decimal> = column(
  "small_farm_acres",
  "Small farm limit",
  number(),
  "A farm with this many base acres or fewer is not paid, unless the producer is exempt.",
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
    statutoryGrowth,
    statutoryCap,
  ],
  rows: CROP_TERMS,
});

export function benchmarkYears(year: number): number[] {
  return year < EFFECTIVE_FROM ? range(year - 5, year - 1) : range(year - 6, year - 2);
}

/** The first program year under Pub. L. 119-21. */
export const NEW_LAW_FROM = 2025;

export function pricePlaces(crop: string, lawOf: number): number {
  if (crop === "Flaxseed") return lawOf < NEW_LAW_FROM ? 3 : 4;
  return CROPS[crop]?.unit === "bushel" ? 2 : 4;
}

export function benchmarkPlaces(year: number, crop: string): number {
  if (crop === "Flaxseed") return year < 2018 ? 2 : 3;
  return year === 2018 && /med|japonica/.test(crop) ? 2 : pricePlaces(crop, year);
}

/** 7 U.S.C. 9011(8). Only the price itself is rounded. */
export function effectiveReference(
  statutory: Term,
  history: readonly Term[],
  crop: string,
  lawOf: number,
  figures: Figures,
): Record<"cap" | "average" | "price", Term> {
  const cap = times(statutory, figures.get(cropTerms, referenceCap, lawOf));
  const average = times(olympic(history), figures.get(cropTerms, referenceShare, lawOf));
  return { cap, average, price: round(min(cap, max(statutory, average)), pricePlaces(crop, lawOf)) };
}

/** The prices that the statute works out from others. A missing figure is thrown, and named. */
export function derivedPrice(figures: Figures, wanted: Column<Decimal>, year: number, crop: string): Term | undefined {
  const price = (column: Column<Decimal>, of: number = year): Term => figures.get(cropPrices, column, of, crop);
  const [starts, annual] = [benchmarkYears(year), annualPrices.indexOf(wanted)];
  if (year < EFFECTIVE_FROM || !figures.row(cropTerms, [year])) return undefined;
  if (wanted === statutoryPrice) {
    const growth = figures.maybe(cropTerms, statutoryGrowth, year);
    if (!growth) return undefined;
    const most = times(price(wanted, NEW_LAW_FROM), figures.get(cropTerms, statutoryCap, year));
    return step(
      `Statutory reference price, ${crop}`,
      min(times(price(wanted, year - 1), growth), most),
      "7 U.S.C. 9011(19)",
    );
  }
  if (wanted === referencePrice) {
    const history = starts.map((start) => price(myaPrice, start));
    return step(
      `Effective reference price, ${crop}`,
      effectiveReference(price(statutoryPrice), history, crop, year, figures).price,
      "7 U.S.C. 9011(8)",
    );
  }
  if (annual >= 0)
    return step(
      `Annual price, ${starts[annual]} ${crop}`,
      max(price(myaPrice, starts[annual]), price(referencePrice)),
      "7 U.S.C. 9017(c)",
    );
  if (wanted !== benchmarkPrice) return undefined;
  const average = olympic(annualPrices.map((one) => price(one)));
  return step(`Benchmark price, ${crop}`, round(average, benchmarkPlaces(year, crop)), "7 U.S.C. 9017(c)");
}
