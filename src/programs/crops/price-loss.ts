import { share } from "../../core/calculation/program.js";
import { dollars, max, minus, round, step, times } from "../../core/calculation/terms.js";
import { asLastYear } from "../../core/cautions/numbers.js";
import type { Column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { programYear } from "../../core/tables/places.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { inTheCropsUnit, likeTheCounty } from "./cautions.js";
import type { CropAcres } from "./county-coverage.js";
import { benchmarkYield } from "./county-figures.js";
import { cropLine, cropOf } from "./crops.js";
import { yieldColumn } from "./farm.js";
import { cropPrices, referencePrice } from "./figures.js";
import { effectivePrice } from "./revenue.js";

export const plcYield: Column<Decimal> = {
  ...yieldColumn("plc_yield", "PLC yield", "The farm's PLC payment yield for the crop.", ["payment yield"]),
  cautions: [asLastYear(1.2), likeTheCounty(benchmarkYield, 3), inTheCropsUnit],
};

/** No published price has more places, so rounding here only sheds a spreadsheet's binary noise. */
const PRICE_PLACES = 6;

export function priceLoss(reference: Term, effective: Term): Term {
  return step("PLC payment rate", round(max(0, minus(reference, effective)), PRICE_PLACES), "7 U.S.C. 9016(c)");
}

/** Dollars a bushel or a pound. The effective price is the higher of MYA price and loan rate, whatever 2-ARCPLC 281 G says. */
export function plcRate(figures: Figures, year: string, crop: string): Term {
  return figures.once(["plc rate", year, crop], () =>
    priceLoss(figures.get(cropPrices, referencePrice, year, crop), effectivePrice(figures, year, crop)),
  );
}

export function plcPayment({ rows, net }: CropAcres, figures: Figures): Term {
  const row = rows[0];
  const rate = plcRate(figures, row.get(programYear), cropOf(row.get(cropLine)));
  return step(
    "PLC payment",
    dollars(times(net, row.term(plcYield), row.term(share), rate)),
    "7 U.S.C. 9016(d); 2-ARCPLC 281 G",
  );
}
