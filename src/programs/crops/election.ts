// ARC-CO and PLC are the two elections for a crop's base acres, and differ only in the rate that is paid on them.
import {
  approvalDate,
  type Context,
  croplandReported,
  type Footnote,
  type Program,
  type Result,
} from "../../core/calculation/program.js";
import { max, step } from "../../core/calculation/terms.js";
import { type Column, optional } from "../../core/tables/columns.js";
import { programYear } from "../../core/tables/places.js";
import type { Term } from "../../core/tables/term.js";
import { attempt, InputError } from "../../core/values/problems.js";
import { electionClaims } from "./claims.js";
import {
  afterFarmRules,
  countyCoverage,
  CROP_FACTS,
  CROP_PARTS,
  cropAcres,
  type CropAcres,
  type CropRows,
} from "./county-coverage.js";
import { approvedYields, countyFigures } from "./county-figures.js";
import { cropLine, cropOf } from "./crops.js";
import { farmProgram, type FarmProgram } from "./farm-program.js";
import {
  baseAcres,
  exemption,
  FARM_STANDING,
  farmBaseAcres,
  farmPlantedAcres,
  favAcres,
  grassOrIdle,
  physicalCounty,
  plantedAcres,
  stillGrass,
  unassignedBase,
} from "./farm.js";
import { cropPrices, cropTerms, loanRate, myaPrice } from "./figures.js";
import { cropLayout } from "./layout.js";
import { newBaseTerms } from "./new-base.js";
import { plcPayment, plcYield } from "./price-loss.js";
import { ARC_PLC_TERMS } from "./terms.js";
import { whatIf } from "./what-if.js";

type Election = "ARC-CO" | "PLC";

const HIGHER_OF_YEAR = "2025";

const PAYMENTS: Readonly<Record<Election, (acres: CropAcres, context: Context) => Term>> = {
  "ARC-CO": (acres, context) => countyCoverage(acres, context)(),
  PLC: (acres, { figures }) => plcPayment(acres, figures),
};

const NO_PAYMENT: Footnote = {
  text: "At least one figure in the calculation is zero, so the calculated payment is zero.",
  applies: ({ value }, isPayment) => isPayment && value.isZero(),
};

function noRate(labels: RegExp, text: string): Footnote {
  return { text, applies: ({ label, value }) => labels.test(label) && value.isZero() };
}

/** Footnotes 1 and 2 of 2-ARCPLC 281 E to G. */
const FOOTNOTES: Readonly<Record<Election, readonly Footnote[]>> = {
  "ARC-CO": [
    noRate(
      /^(Revenue shortfall|Payment rate)/,
      "Actual crop revenue is not below the guarantee, so the revenue shortfall and the payment rate are zero.",
    ),
    NO_PAYMENT,
  ],
  PLC: [
    noRate(/^PLC payment rate/, "The effective price is not below the reference price, so the payment rate is zero."),
    NO_PAYMENT,
  ],
};

function calculateCrop(election: Election, rows: CropRows, context: Context): Result {
  const row = rows[0];
  const acres = cropAcres(rows, context);
  const elected = PAYMENTS[election](acres, context);
  const { term, estimate } =
    row.get(programYear) === HIGHER_OF_YEAR ? higherOf(election, elected, acres, context) : { term: elected };
  return { row, item: row.get(cropLine), term: afterFarmRules(term, rows, context), estimate };
}

function higherOf(
  election: Election,
  elected: Term,
  acres: CropAcres,
  context: Context,
): Pick<Result, "term" | "estimate"> {
  const other = attempt(() => PAYMENTS[election === "PLC" ? "ARC-CO" : "PLC"](acres, context));
  if (!(other instanceof InputError))
    return { term: step("Higher of ARC-CO and PLC", max(elected, other), "7 CFR 1412.53(h)") };
  const message = `Estimate only: ${HIGHER_OF_YEAR} pays the higher of ARC-CO and PLC, and this is ${election} alone. ${other.message}`;
  const place = { column: programYear.name, ...other.place, row: other.place.row ?? acres.rows[0].number };
  return { term: elected, estimate: new InputError(message, other.remedy, place) };
}

/** What ARC-CO, PLC and the pilot declare alike. `inputs` follow the base acres, and `rarely` are folded away. */
export function baseAcreProgram(
  election: Election,
  inputs: Column[],
  rarely: readonly Column[],
): FarmProgram & Pick<Program, "terms" | "parts" | "otherCounty" | "claims" | "layout"> {
  const rare = [...rarely, plantedAcres].map((column) => optional(column, { rare: true }));
  return {
    ...farmProgram(cropLine, [baseAcres, ...inputs, approvalDate, ...rare, farmPlantedAcres, farmBaseAcres, exemption]),
    parts: CROP_PARTS,
    otherCounty: physicalCounty,
    claims: electionClaims(election),
    terms: ARC_PLC_TERMS,
    layout: cropLayout,
  };
}

/** `rarely` are the other election's inputs, which only 2025 needs. */
export function electionProgram(
  name: Election,
  inputs: readonly Column[],
  rarely: readonly Column[],
): Omit<Program, "id" | "code" | "summary" | "functions" | "sample"> {
  const base = baseAcreProgram(name, [...inputs, favAcres], rarely);
  return {
    ...base,
    name,
    years: [2014, 2031],
    columns: [...base.columns, croplandReported, ...FARM_STANDING],
    lasting: [baseAcres, plcYield, farmBaseAcres, exemption, unassignedBase, grassOrIdle],
    added: FARM_STANDING,
    cautions: [[programYear, [stillGrass]]],
    facts: [...CROP_FACTS, { per: [cropLine], columns: [plcYield] }, { per: [], columns: FARM_STANDING }],
    recordsZero: true,
    footnotes: FOOTNOTES[name],
    background: (row, figures) =>
      [myaPrice, loanRate].map((price) =>
        figures.maybe(cropPrices, price, row.get(programYear), cropOf(row.get(cropLine))),
      ),
    studies: [whatIf],
    tables: [countyFigures, approvedYields, cropPrices, cropTerms, newBaseTerms],
    calculate: (rows, context) => [calculateCrop(name, rows, context)],
  };
}
