// The crops of the 2002 Act, and their direct payment rates.
import { range } from "../../core/values/collections.js";
import { column, type Column } from "../../core/tables/columns.js";
import type { Decimal } from "../../core/values/decimal.js";
import { figureTable, forYears, type FigureTable } from "../../core/tables/figures.js";
import { choice, number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { coveredCrop, CROPS } from "../crops/crops.js";

export const DCP_YEARS = [2002, 2007] as const;
export const UPLAND_COTTON = { name: "Upland Cotton", code: "0021", spellings: ["cotton", "cotton, upland"] } as const;

/** Yields are in bushels or pounds, but rice's rate is set by the hundredweight and peanuts' by the ton. */
export const POUNDS_IN = { pound: 1, hundredweight: 100, ton: 2000 } as const;

interface DcpCrop {
  readonly rate: string;
  readonly per: "bushel" | keyof typeof POUNDS_IN;
  readonly code?: string;
  readonly spellings?: readonly string[];
}

const OTHER_OILSEEDS = [
  "Canola",
  "Crambe",
  "Flaxseed",
  "Mustard Seed",
  "Rapeseed",
  "Safflower",
  "Sesame Seed",
  "Sunflower Seed",
];

const RATES: Readonly<Record<string, DcpCrop>> = {
  Barley: { rate: "0.24", per: "bushel" },
  Corn: { rate: "0.28", per: "bushel" },
  "Grain Sorghum": { rate: "0.35", per: "bushel" },
  Oats: { rate: "0.024", per: "bushel" },
  Peanuts: { rate: "36", per: "ton" },
  Rice: { rate: "2.35", per: "hundredweight", code: "0018" },
  Soybeans: { rate: "0.44", per: "bushel" },
  [UPLAND_COTTON.name]: { ...UPLAND_COTTON, rate: "0.0667", per: "pound" },
  Wheat: { rate: "0.52", per: "bushel" },
  ...Object.fromEntries(OTHER_OILSEEDS.map((name) => [name, { rate: "0.008", per: "pound" }])),
};
const NAMES = Object.keys(RATES).sort();

export function dcpCropOf(name: string): DcpCrop {
  return { ...CROPS[name], ...(RATES[name] as DcpCrop) };
}

export const dcpCrop: Column<string> = {
  ...coveredCrop,
  kind: choice(NAMES, Object.fromEntries(NAMES.map((name) => [name, dcpCropOf(name).spellings])), "a DCP crop"),
  help: "A DCP crop, such as Corn or Upland Cotton.",
};

export const directRate: Column<Decimal> = column(
  "direct_rate",
  "Direct payment rate",
  number(),
  "The rate in dollars per bushel. It is per pound for cotton and other oilseeds, per hundredweight for rice, and per ton for peanuts.",
);
export const directRates: FigureTable = figureTable({
  id: "dcp_rates",
  title: "DCP direct payment rates",
  keys: [programYear, dcpCrop],
  values: [directRate],
  rows: () =>
    range(...DCP_YEARS).flatMap((year) =>
      NAMES.map((name) => ({
        key: [year, name],
        values: { [directRate.name]: dcpCropOf(name).rate },
        source: "Farm Security and Rural Investment Act of 2002",
      })),
    ),
});

export const acresPaid: Column<Decimal> = column(
  "dcp_acres_percent",
  "DCP share of base acres",
  percent(),
  "The percentage of base acres that is paid on.",
);
export const dcpTerms: FigureTable = figureTable({
  id: "dcp_terms",
  title: "DCP terms",
  keys: [programYear],
  values: [acresPaid],
  rows: () => forYears(...DCP_YEARS, { [acresPaid.name]: "85%" }, "Farm Security and Rural Investment Act of 2002"),
});
