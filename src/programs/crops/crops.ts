import { column, type Column } from "../../core/tables/columns.js";
import { choice } from "../../core/tables/kinds.js";

interface Crop {
  readonly unit: "bushel" | "pound";
  /** FSA's commodity code, where one is known. */
  readonly code?: string;
  readonly spellings?: readonly string[];
}

/** The covered commodities, under the names of FSA's national tables. */
export const CROPS: Readonly<Record<string, Crop>> = {
  Barley: { unit: "bushel", code: "0091" },
  Canola: { unit: "pound" },
  Corn: { unit: "bushel", code: "0041" },
  Crambe: { unit: "pound" },
  "Dry Peas": { unit: "pound", spellings: ["peas, dry", "dry pea"] },
  Flaxseed: { unit: "bushel", code: "0031", spellings: ["flax"] },
  "Grain Sorghum": { unit: "bushel", code: "0051", spellings: ["sorghum", "sorghum, grain"] },
  "Large Chickpeas": {
    unit: "pound",
    spellings: ["beans, large chickpeas", "ckpeas lg", "chickpeas, large", "kabuli garbanzo"],
  },
  Lentils: { unit: "pound" },
  "Mustard Seed": { unit: "pound", spellings: ["mustard"] },
  Oats: { unit: "bushel", code: "0016" },
  Peanuts: { unit: "pound", code: "0075" },
  Rapeseed: { unit: "pound" },
  "Rice (long grain)": { unit: "pound", code: "0018", spellings: ["rice, long", "rice lg", "long grain rice"] },
  "Rice (med/short grain)": {
    unit: "pound",
    code: "0018",
    spellings: [
      "rice, medium",
      "rice, med grain",
      "rice, medium grain",
      "rice, medium/short grain",
      "medium grain rice",
      "med/short grain rice",
    ],
  },
  "Rice (temperate japonica)": {
    unit: "pound",
    code: "0018",
    spellings: [
      "rice, temp japonica",
      "rice, temporate japonica",
      "temperate japonica rice",
      "japonica rice",
      "rice, japonica",
    ],
  },
  Safflower: { unit: "pound", spellings: ["safflwr"] },
  "Seed Cotton": { unit: "pound", code: "0021", spellings: ["cotton, seed"] },
  "Sesame Seed": { unit: "pound", spellings: ["sesame"] },
  "Small Chickpeas": {
    unit: "pound",
    spellings: ["beans, small chickpeas", "ckpeas sm", "chickpeas, small", "desi garbanzo"],
  },
  Soybeans: { unit: "bushel", code: "0081", spellings: ["soybean"] },
  "Sunflower Seed": {
    unit: "pound",
    code: "0078",
    spellings: ["sunflr", "sunflower", "sunflowers", "sunflower seeds"],
  },
  Wheat: { unit: "bushel", code: "0011" },
};

const GENERIC = "-Gen";
const NAMES = Object.keys(CROPS);

function spellings(suffixes: readonly string[], key: string): Record<string, string[]> {
  return Object.fromEntries(
    NAMES.map((name) => [
      name + key,
      [name, ...(CROPS[name]?.spellings ?? [])].flatMap((one) => suffixes.map((suffix) => one + suffix)),
    ]),
  );
}

const DETAILS = { need: "key", aliases: ["crop name", "commodity", "item"], width: 16 } as const;

export const coveredCrop: Column<string> = column(
  "crop",
  "Crop",
  choice(NAMES, spellings([""], ""), "a covered crop"),
  "A covered crop, such as Corn.",
  DETAILS,
);

/** A crop line of a farm: a covered crop, or the generic base attributed to one. */
export const cropLine: Column<string> = column(
  "crop",
  "Crop",
  choice(
    [...NAMES, ...NAMES.map((name) => name + GENERIC)],
    { ...spellings([""], ""), ...spellings([GENERIC, " generic"], GENERIC) },
    "a covered crop",
  ),
  "A covered crop, such as Corn, or generic base attributed to it, such as Corn-Gen.",
  DETAILS,
);

export function isGeneric(line: string): boolean {
  return line.endsWith(GENERIC);
}

export function genericLine(crop: string): string {
  return crop + GENERIC;
}

export function cropOf(line: string): string {
  return isGeneric(line) ? line.slice(0, -GENERIC.length) : line;
}
