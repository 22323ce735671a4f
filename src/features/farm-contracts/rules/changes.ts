// The changes in a farm's record that cancel its contracts (2-ARCPLC 38 A).
import { customerNumber } from "../../../core/calculation/program.js";
import { distinctBy } from "../../../core/values/collections.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { baseAcres } from "../../../programs/crops/farm.js";
import { plcYield } from "../../../programs/crops/price-loss.js";
import type { Rows } from "../../agreements/rules/agreement.js";
import { FORMS, kindOf } from "./columns.js";
import {
  baseCrops,
  cropland,
  election,
  type Farm,
  GENERIC,
  linesOf,
  role,
  roleOf,
  stated,
  sumOf,
  TENANT,
  tract,
} from "./farms.js";
import { hasShare, signatureType } from "./signatures.js";

/** Farm-level figures, so that base may move between tracts. */
function baseOf(farm: Farm): string {
  return [...baseCrops(farm).sort(), GENERIC]
    .map((crop) => {
      const lines = linesOf(farm, crop);
      return [crop, sumOf(lines, baseAcres), stated(lines, plcYield), stated(lines, election)].join();
    })
    .join();
}

function croplandOf({ lines }: Farm): Decimal {
  const filled = lines.filter((line) => line.isFilled(cropland));
  return sumOf(
    distinctBy(filled, (line) => line.get(tract)),
    cropland,
  );
}

function principalsOf({ people }: Farm): string {
  return people
    .filter((one) => one.get(role) !== TENANT)
    .map((one) => one.key([customerNumber, role]))
    .sort()
    .join();
}

export function cancels(rows: Rows, before: Farm, after: Farm): boolean {
  const [was, is] = [croplandOf(before), croplandOf(after)];
  const bound = rows.filter((row) => (kindOf(row) === FORMS.individual ? row.isFilled(signatureType) : hasShare(row)));
  return (
    baseOf(before) !== baseOf(after) ||
    principalsOf(before) !== principalsOf(after) ||
    (stated(after.lines, cropland) !== undefined && is.lt(was) && is.lt(sumOf(after.lines, baseAcres))) ||
    bound.some((row) => roleOf(before, row.get(customerNumber)) !== roleOf(after, row.get(customerNumber)))
  );
}
