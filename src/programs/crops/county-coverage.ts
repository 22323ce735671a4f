// One producer's ARC-CO payment for one crop line on one farm, over all its physical counties and practices.
import { type Context, share, type UnitFacts } from "../../core/calculation/program.js";
import { cents, dollars, max, minus, over, plus, step, times } from "../../core/calculation/terms.js";
import { column, type Column } from "../../core/tables/columns.js";
import { percent } from "../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { countyRevenue, type CountyRevenue, type Practice, subCounty } from "./county-figures.js";
import { cropLine, cropOf } from "./crops.js";
import {
  baseAcres,
  earningAcres,
  farmBaseAcres,
  farmPlantedAcres,
  favAcres,
  physicalCounty,
  unlessFarmIsBarred,
} from "./farm.js";
import { cropTerms, paymentAcreShare } from "./figures.js";
import { ACRES_RULE, maximumRate, paymentRate, shortfallOf } from "./revenue.js";

export const irrigatedPercent: Column<Decimal> = column(
  "irrigated_percent",
  "Irrigated share",
  percent(),
  "The crop's historical irrigated percentage on the farm. Leave it blank if the county's yield designation is All.",
  { need: "optional", aliases: ["irrigated", "hip", "historical irrigated percent"], width: 10 },
);

/** What tells apart the rows of one crop line. */
export const CROP_PARTS: readonly Column[] = [physicalCounty, subCounty, irrigatedPercent];

export const CROP_FACTS: readonly UnitFacts[] = [
  { per: [], columns: [farmBaseAcres, farmPlantedAcres] },
  { per: [cropLine, ...CROP_PARTS], columns: [baseAcres, favAcres] },
];

export type CropRows = readonly [Row, ...Row[]];

const WEIGHTING_RULE = "2-ARCPLC 281 F";

/** The base acres of a crop that lie in one county under one practice. */
export interface Part {
  readonly row: Row;
  readonly practice: Practice;
  readonly acres: Term;
  readonly county: CountyRevenue;
}

export function partsOfRow(row: Row, acres: Term, { figures }: Context): Part[] {
  const physical = row.maybe(physicalCounty);
  const where = {
    year: row.get(programYear),
    county: physical ?? row.get(stateCode) + row.get(countyCode),
    subCounty: row.maybe(subCounty) ?? "",
    crop: cropOf(row.get(cropLine)),
  };
  const blame = { row: row.number, county: physical ? physicalCounty : countyCode, practice: irrigatedPercent };
  const part = (practice: Practice, fraction?: Term): Part => {
    const county = countyRevenue(figures, { ...where, practice }, blame);
    return {
      row,
      practice,
      county,
      acres: fraction ? step(`Base acres${county.suffix}`, times(acres, fraction), WEIGHTING_RULE) : acres,
    };
  };
  const irrigated = row.maybeTerm(irrigatedPercent);
  if (!irrigated) return [part("All")];
  if (irrigated.value.isZero()) return [part("Nonirrigated")];
  return irrigated.value.eq(1)
    ? [part("Irrigated")]
    : [part("Irrigated", irrigated), part("Nonirrigated", minus(1, irrigated))];
}

export function netPaymentAcres(
  context: Pick<Context, "figures">,
  year: string,
  base: Term,
  fav: readonly Term[],
): Term {
  const paid = times(base, context.figures.get(cropTerms, paymentAcreShare, year));
  return fav.length === 0
    ? step("Payment acres", paid, ACRES_RULE)
    : step("Net payment acres", max(0, minus(paid, ...fav)), `${ACRES_RULE} and (e); 2-ARCPLC 281 E`);
}

/** A crop line's acres, worked out once for whichever rate is then paid on them. */
export interface CropAcres {
  readonly rows: CropRows;
  readonly byRow: readonly Term[];
  readonly base: Term;
  readonly net: Term;
}

export function cropAcres(rows: CropRows, context: Context): CropAcres {
  const byRow = rows.map((row) => earningAcres(row, context));
  const base = byRow.length > 1 ? step("Base acres", plus(...byRow), WEIGHTING_RULE) : plus(...byRow);
  const fav = rows.map((row) => row.maybeTerm(favAcres)).filter((acres) => acres !== undefined);
  return { rows, byRow, base, net: netPaymentAcres(context, rows[0].get(programYear), base, fav) };
}

export function afterFarmRules(payment: Term, rows: CropRows, context: Context): Term {
  return unlessFarmIsBarred(payment, rows, context, (row) => earningAcres(row, context), CROP_PARTS);
}

/** The payment at the published actual revenues, or at others for the same benchmark. */
export type CountyPayment = (other?: { readonly suffix: string; actualOf(part: Part): Term }) => Term;

export function countyCoverage({ rows, byRow, base, net }: CropAcres, context: Context): CountyPayment {
  const [first] = rows;
  const parts = rows.flatMap((row, index) => partsOfRow(row, byRow[index] as Term, context));
  const only = parts.length === 1 || base.value.isZero() ? parts[0] : undefined;
  // Revenues are weighted first and one shortfall is taken; averaging finished rates would overpay.
  const weighted = (label: string, revenueOf: (part: Part) => Term): Term =>
    only
      ? revenueOf(only)
      : step(
          label,
          cents(over(plus(...parts.map((part) => times(revenueOf(part), part.acres))), base)),
          WEIGHTING_RULE,
        );
  const benchmark = weighted("Weighted benchmark revenue", ({ county }) => county.benchmark);
  const guarantee = weighted("Weighted guarantee", ({ county }) => county.guarantee);
  const maximum = maximumRate(context.figures, first.get(programYear), benchmark);
  return (other) => {
    const suffix = other?.suffix ?? "";
    const actual = weighted(
      `Weighted actual revenue${suffix}`,
      (part) => other?.actualOf(part) ?? part.county.actual(),
    );
    const rate =
      (other ? undefined : only?.county.publishedRate) ??
      paymentRate(shortfallOf(guarantee, actual, suffix), maximum, suffix);
    return step(
      `ARC-CO payment${suffix}`,
      dollars(times(net, first.term(share), rate)),
      "7 U.S.C. 9017(e); 2-ARCPLC 281 E",
    );
  };
}
