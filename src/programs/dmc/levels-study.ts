import { range } from "../../core/values/collections.js";
import { roundHalfUp, total, type Decimal } from "../../core/values/decimal.js";
import type { Figures } from "../../core/tables/figures.js";
import { attempt, InputError } from "../../core/values/problems.js";
import type { Study } from "../../core/calculation/program.js";
import { moneyFormat, resultColumn } from "../../core/tables/sheet.js";
import { constant } from "../../core/calculation/terms.js";
import { levelsUpTo, periodsUpTo, tractNumber } from "../dairy/columns.js";
import type { Election } from "../dairy/tiers.js";
import { DMC_YEARS, dmcMargin, electionOf, monthPayments, premium } from "./calculation.js";
import { HIGHEST_LEVEL, HIGHEST_TIER2_LEVEL, lockedIn } from "./columns.js";

const MONTHS = periodsUpTo(12);

function fullYears(figures: Figures): number[] {
  return range(...DMC_YEARS).filter((year) =>
    MONTHS.every((month) => {
      const margin = attempt(() => dmcMargin(figures, year, month));
      return !(margin instanceof InputError) && !margin.caveat;
    }),
  );
}

function mean(amounts: readonly Decimal[]): Decimal {
  return roundHalfUp(total(amounts).div(amounts.length), 2);
}

/** Each level's premium against what it would have paid one whole operation, in every year that has all its margins. */
export const levelsStudy: Study = {
  title: "Premium against payments, by level",
  build(row, { figures }) {
    const own = electionOf(figures, row);
    const years = fullYears(figures);
    const rows = levelsUpTo(HIGHEST_LEVEL).map((text) => {
      const level = constant(Number(text));
      const levels: Election["levels"] = [level, level.value.gt(HIGHEST_TIER2_LEVEL) ? own.levels[1] : level];
      const elections = years.map((year) => ({ ...own, year, levels }));
      const cost = mean(elections.map((one) => premium(figures, one, row.maybe(lockedIn) === "Yes").value));
      const paid = elections.map((one) => total(MONTHS.map(monthPayments(figures, one)).map(({ value }) => value)));
      return [`$${text}`, ...[cost, mean(paid), mean(paid).minus(cost), ...paid].map((one) => one.toNumber())];
    });
    const title = `Tract ${row.get(tractNumber)}: DMC premium against payments, ${years[0]} to ${years.at(-1)}`;
    const headers = [
      "Premium a year",
      "Payments a year",
      "Payments less premium",
      ...years.map((year) => `Payments in ${year}`),
    ];
    return {
      name: "Coverage levels",
      title,
      note: `Yearly averages for the whole operation, before the fee and sequestration. Above $8.00, tier 2 stays at $${own.levels[1].value.toFixed(2)}. This is not a forecast.`,
      columns: [
        resultColumn("Coverage level", 10),
        ...headers.map((header) => resultColumn(header, 13, moneyFormat(2))),
      ],
      rows,
      chart: { title, type: "line", categories: 0, series: [1, 2] },
    };
  },
};
