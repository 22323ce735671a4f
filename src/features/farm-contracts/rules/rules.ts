// What a contract must satisfy, by itself and against the farm record.
import { approvalDate, customerNumber, farmNumber, share } from "../../../core/calculation/program.js";
import { programYear } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { distinctBy, groupBy } from "../../../core/values/collections.js";
import { type Decimal, formatPercent } from "../../../core/values/decimal.js";
import type { InputError } from "../../../core/values/problems.js";
import { listOf } from "../../../core/values/text.js";
import { NEW_ELECTION_YEAR, unanimousElection } from "../../../programs/crops/farm.js";
import { ctap } from "../../../programs/ctap/index.js";
import { plc } from "../../../programs/plc/index.js";
import type { Rows } from "../../agreements/rules/agreement.js";
import {
  contractCrop,
  form,
  type Form,
  FORMS,
  kindOf,
  numberOf,
  refused,
  stateOverride,
  violation,
} from "./columns.js";
import {
  baseCrops,
  election,
  type Farm,
  GENERIC,
  genericBase,
  operatorOf,
  role,
  roleOf,
  stated,
  sumOf,
  TENANT,
} from "./farms.js";
import { hasShare, lacksSignature, signatureFaults, signatureType } from "./signatures.js";

function coversYear(kind: Form, year: string): boolean {
  const [first, last] = (kind === FORMS.cotton ? ctap : plc).years;
  return first <= Number(year) && Number(year) <= last;
}

/** The contracts that a farm's record calls for. */
export function formsOf(farm: Farm): Form[] {
  const generic = genericBase(farm).gt(0);
  const [first] = farm.lines;
  if (!first || (!generic && baseCrops(farm).length === 0)) return [];
  const elected = farm.lines.some((line) => line.peek(election) === "ARC-IC") ? FORMS.individual : FORMS.crops;
  return [elected, ...(generic ? [FORMS.cotton] : [])].filter((kind) => coversYear(kind, first.get(programYear)));
}

/** The crops in which a contract states shares. Those of ARC-IC and generic base follow the plantings. */
export function sharedCrops(farm: Farm, kind: Form): string[] {
  return { [FORMS.crops]: baseCrops(farm), [FORMS.individual]: [], [FORMS.cotton]: [GENERIC] }[kind];
}

export function* rowFaults(row: Row): Iterable<InputError> {
  const kind = kindOf(row);
  if (!coversYear(kind, row.get(programYear)) || ![kind, numberOf(kind, row.get(programYear))].includes(row.get(form)))
    yield row.error(
      programYear,
      `There is no ${row.get(form)} for ${row.get(programYear)}.`,
      "Correct the year or the form.",
    );
  if (kind === FORMS.individual && hasShare(row))
    yield row.error(share, `${kind} states no shares.`, "Clear the cell, and enter the share under Plantings.");
  else if (hasShare(row) && !row.isFilled(contractCrop)) yield row.blank(contractCrop);
  if (kind !== FORMS.crops && (row.peek(refused) ?? "All") !== "All")
    yield row.error(refused, `${kind} does not pay ${row.get(refused)}.`, "Choose All, or clear the cell.");
  yield* signatureFaults(row);
}

/** Each crop's total share, with its first row. */
export function shareTotals(rows: readonly Row[]): { row: Row; sum: Decimal; message: string }[] {
  const byCrop = groupBy(
    rows.filter((row) => row.isFilled(contractCrop)),
    (row) => row.get(contractCrop),
  );
  return Array.from(byCrop, ([crop, own]) => {
    const sum = sumOf(own, share);
    return { row: own[0], sum, message: `${crop} shares total ${formatPercent(sum)}.` };
  });
}

export function* inconsistencies(rows: Rows): Iterable<InputError> {
  for (const { row, sum, message } of shareTotals(rows))
    if (sum.gt(1)) yield row.error(share, message, "Correct them to total 100%.");
  for (const row of rows) {
    yield* signatureFaults(row, row.peek(role));
    if (row.isFilled(violation) && !row.isFilled(approvalDate))
      yield row.error(violation, "The contract has never been approved (2-ARCPLC 42 A).", "Clear the cell.");
  }
}

/** Under the State override, those who did not sign have no share, and their part goes unpaid (2-ARCPLC 58 C). */
export function* omissions(rows: Rows): Iterable<InputError> {
  const overridden = rows[0].isFilled(stateOverride);
  for (const { row, sum, message } of overridden ? [] : shareTotals(rows))
    if (!sum.eq(1)) yield row.error(share, message, "Make them total 100%, or ask the State office for an override.");
  const unsigned = rows.filter((row) => lacksSignature(row) && (!overridden || hasShare(row)));
  for (const row of distinctBy(unsigned, (one) => one.get(customerNumber)))
    yield row.error(signatureType, `Producer ${row.get(customerNumber)} has not signed.`, "Record their signature.");
}

export function* farmFaults(rows: Rows, farm: Farm): Iterable<InputError> {
  const [first] = rows;
  const [kind, forms, name] = [kindOf(first), formsOf(farm), `Farm ${first.get(farmNumber)}`];
  if (forms.length === 0)
    return yield first.error(farmNumber, `${name} has no base acres on file for this year.`, "Add them under Farms.");
  if (!forms.includes(kind))
    return yield first.error(
      form,
      `${name}'s record does not call for a ${first.get(form)}.`,
      `Use ${listOf(
        forms.map((one) => numberOf(one, first.get(programYear))),
        "or",
      )}.`,
    );
  if (Number(first.get(programYear)) === NEW_ELECTION_YEAR && stated(farm.lines, unanimousElection) === "No")
    return yield first.error(
      farmNumber,
      `${name} made no unanimous election, so it cannot enroll for ${NEW_ELECTION_YEAR} (7 CFR 1412.74).`,
      "If it did, say so under Farms.",
    );
  if (!operatorOf(farm))
    return yield first.error(farmNumber, `${name} has no operator.`, "Add one under Farm producers.");
  const crops = sharedCrops(farm, kind);
  for (const row of rows) {
    const [customer, crop] = [row.get(customerNumber), row.peek(contractCrop)];
    if (!roleOf(farm, customer) && (hasShare(row) || row.isFilled(signatureType) || row.number !== undefined))
      yield row.error(
        customerNumber,
        `Producer ${customer} is not on the farm.`,
        "Delete the row, or add them under Farm producers.",
      );
    if (crop && !crops.includes(crop))
      yield row.error(
        contractCrop,
        `This contract has no ${crop} base to share.`,
        "Delete the row, or correct the crop.",
      );
  }
  for (const crop of crops.filter((one) => !rows.some((row) => row.peek(contractCrop) === one)))
    yield first.error(
      contractCrop,
      `The farm's ${crop} base has no row.`,
      "Add one for each producer who shares in it.",
    );
  for (const one of farm.people)
    if (one.get(role) !== TENANT && !rows.some((row) => row.agrees(one, customerNumber)))
      yield first.error(
        customerNumber,
        `${one.get(role)} ${one.get(customerNumber)} must sign, and has no row.`,
        "Add one, with no share if they have none.",
      );
}
