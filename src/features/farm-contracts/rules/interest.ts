// A producer's interest in a farm's base acres (2-ARCPLC 51 C, items 29 and 34).
import { customerNumber, share } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { type Decimal, total, ZERO } from "../../../core/values/decimal.js";
import { baseAcres, plantedAcres } from "../../../programs/crops/farm.js";
import type { Rows } from "../../agreements/rules/agreement.js";
import { contractCrop, FORMS, kindOf } from "./columns.js";
import { type Farm, linesOf, plantedCrops, sumOf, UNASSIGNED } from "./farms.js";
import { hasShare } from "./signatures.js";

/** Under ARC-IC a producer shares in the whole base as they do in what was planted. */
export function baseInterest(rows: Rows, farm: Farm, party: Row): Decimal {
  const own = (all: readonly Row[]): Row[] => all.filter((row) => row.agrees(party, customerNumber) && hasShare(row));
  if (kindOf(party) !== FORMS.individual)
    return total(own(rows).map((row) => sumOf(linesOf(farm, row.get(contractCrop)), baseAcres).times(row.get(share))));
  const planted = sumOf(plantedCrops(farm), plantedAcres);
  const theirs = total(own(farm.plantings).map((one) => one.get(plantedAcres).times(one.get(share))));
  return planted.isZero()
    ? ZERO
    : sumOf(farm.lines, baseAcres)
        .minus(sumOf(linesOf(farm, UNASSIGNED), baseAcres))
        .times(theirs)
        .div(planted);
}
