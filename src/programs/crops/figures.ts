import { range } from "../../core/values/collections.js";
import { column, type Column } from "../../core/tables/columns.js";
import type { Decimal } from "../../core/values/decimal.js";
import { figureTable, forYears, lineValues, type BuiltInRow, type FigureTable } from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { RowValues } from "../../core/tables/row.js";
import { coveredCrop } from "./crops.js";
import { PRICE_YEARS } from "./prices.data.js";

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

const LINE = [referencePrice, ...annualPrices, benchmarkPrice, myaPrice, loanRate];

/** The first program year with an effective reference price. */
export const EFFECTIVE_FROM = 2019;

/** Until then, the reference price is the statutory one. */
export function withStatutoryPrice(year: number, values: RowValues): RowValues {
  const price = year < EFFECTIVE_FROM && values[referencePrice.name];
  return price ? { ...values, [statutoryPrice.name]: price } : values;
}

function publishedPrices(): BuiltInRow[] {
  return Object.entries(PRICE_YEARS).flatMap(([year, { published, projected, crops }]) =>
    Object.entries(crops).flatMap(([crop, line]): BuiltInRow[] => {
      const row = {
        key: [year, crop],
        values: withStatutoryPrice(Number(year), lineValues(LINE, line)),
        source: `FSA national ARC/PLC tables, ${published}`,
      };
      if (!projected) return [row];
      const { mya_price: mya = "", ...settled } = row.values;
      return [
        { ...row, values: settled },
        { ...row, values: { mya_price: mya }, status: "projected" },
      ];
    }),
  );
}

const OTHER_OILSEEDS = ["Canola", "Crambe", "Mustard Seed", "Rapeseed", "Safflower", "Sesame Seed", "Sunflower Seed"];
const STATUTORY_FROM_2025: Readonly<Record<string, string>> = {
  Barley: "5.45",
  Corn: "4.10",
  "Dry Peas": "0.131",
  "Grain Sorghum": "4.40",
  "Large Chickpeas": "0.2565",
  Lentils: "0.2375",
  Oats: "2.65",
  Peanuts: "0.315",
  "Rice (long grain)": "0.169",
  "Rice (med/short grain)": "0.169",
  "Seed Cotton": "0.42",
  "Small Chickpeas": "0.2265",
  Soybeans: "10.00",
  Wheat: "6.35",
  ...Object.fromEntries(OTHER_OILSEEDS.map((crop) => [crop, "0.2375"])),
};

export const cropPrices: FigureTable = figureTable({
  id: "crop_prices",
  title: "National crop prices",
  keys: [programYear, coveredCrop],
  values: [...LINE, statutoryPrice],
  remedy: "Use a year with final prices, or have FSA's final national table loaded under Figures.",
  rows: () => [
    ...publishedPrices(),
    ...range(2025, 2030).flatMap((year) =>
      Object.entries(STATUTORY_FROM_2025).map(([crop, price]) => ({
        key: [year, crop],
        values: { [statutoryPrice.name]: price },
        source: "7 U.S.C. 9011",
      })),
    ),
  ],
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

const FARM_BILL = [guaranteeShare, capShare, yieldFloor];
const EVERY_YEAR = {
  payment_acres_percent: "85%",
  individual_acres_percent: "65%",
  fav_allowance_percent: "35%",
  small_farm_acres: "10",
};
const FROM_2019 = { ...EVERY_YEAR, reference_cap_percent: "115%" };

export const cropTerms: FigureTable = figureTable({
  id: "crop_terms",
  title: "ARC and PLC terms",
  keys: [programYear],
  values: [
    ...FARM_BILL,
    referenceShare,
    referenceCap,
    paymentAcreShare,
    individualAcreShare,
    favAllowance,
    smallFarmAcres,
  ],
  rows: () => [
    ...forYears(
      2014,
      2018,
      { ...EVERY_YEAR, ...lineValues(FARM_BILL, "86% 10% 70%") },
      "7 U.S.C. 9014 and 9017 (2014)",
    ),
    ...forYears(
      2019,
      2024,
      { ...FROM_2019, ...lineValues(FARM_BILL, "86% 10% 80%"), reference_percent: "85%" },
      "7 U.S.C. 9011, 9014 and 9017 (2018)",
    ),
    ...forYears(
      2025,
      2031,
      { ...FROM_2019, ...lineValues(FARM_BILL, "90% 12% 80%"), reference_percent: "88%" },
      "7 U.S.C. 9011, 9014 and 9017 (2025)",
    ),
  ],
});
