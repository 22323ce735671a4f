import { worked } from "../../core/calculation/layout.js";
import { labelOf, type Named } from "../../core/calculation/explain.js";
import { type Call, defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import type { Calculator } from "../../core/calculation/layout.js";
import {
  above,
  max,
  min,
  minus,
  type Operand,
  over,
  plus,
  round,
  step,
  times,
  when,
} from "../../core/calculation/terms.js";
import { column, type Column, optional } from "../../core/tables/columns.js";
import { Figures, type FigureTable, figureTable, forYears } from "../../core/tables/figures.js";
import { isBlank } from "../../core/tables/grid.js";
import { percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { Row } from "../../core/tables/row.js";
import type { Step, Term } from "../../core/tables/term.js";
import { range } from "../../core/values/collections.js";
import { Decimal, ZERO } from "../../core/values/decimal.js";
import { acres, unassignedBase } from "./farm.js";

// The base acres that a farm is given from 2026 (7 CFR 1412.27).

export const NEW_BASE_YEAR = 2026;
const YEARS = range(2019, 2023);
const RULE = "7 CFR 1412.27";
const CROP_LINES = 6;

const otherCropsShare = column(
  "noncovered_percent",
  "Most for other crops",
  percent(),
  "The most acres of non-covered crops that count, as a percentage of the farm's total acres.",
);
const nationalCut = column(
  "national_cut_percent",
  "National cut",
  percent(),
  "The percentage by which new base acres are cut, except those converted from unassigned base.",
);

export const newBaseTerms: FigureTable = figureTable({
  id: "new_base_terms",
  title: "Terms for new base acres",
  keys: [programYear],
  values: [otherCropsShare, nationalCut],
  rows: () => [
    ...forYears(NEW_BASE_YEAR, NEW_BASE_YEAR, { noncovered_percent: "15%" }, `${RULE}(b)`),
    ...forYears(NEW_BASE_YEAR, NEW_BASE_YEAR, { national_cut_percent: "3.69%" }, `FSA, under ${RULE}(j) (second-hand)`),
  ],
});

const covered = column(
  "covered_acres",
  "Covered acres",
  acres,
  "A row for each covered crop, with its planted and prevented acres in 2019 to 2023.",
);
const noncovered = optional(
  column(
    "noncovered_acres",
    "Other crops' acres",
    acres,
    "The same five years for all eligible non-covered crops together.",
  ),
);
const farmAcres = column("farm_acres", "Farm's total acres", acres, "All the acres on the farm.", { neverZero: true });
const coveredBase = column(
  "covered_base",
  "Base on September 30, 2024",
  acres,
  "The covered crops' base acres, without unassigned base.",
);

interface History {
  readonly crops: readonly (readonly Term[])[];
  readonly others: readonly Term[];
  readonly acres: Term;
  readonly base: Term;
  readonly unassigned: Operand;
}

interface Allocation {
  readonly averages: readonly Step[];
  readonly otherAverage: Step;
  /** In order. The last is the farm's new base. */
  readonly steps: readonly Step[];
  readonly byCrop: readonly Step[];
}

function allocate({ crops, others, acres: all, base, unassigned }: History, figures: Figures): Allocation {
  const term = (one: Column<Decimal>): Term => figures.get(newBaseTerms, one, NEW_BASE_YEAR);
  const average = (years: readonly Term[]): Step =>
    step("Five-year average", over(plus(...years), YEARS.length), `${RULE}(b)`);
  const [averages, otherAverage] = [crops.map(average), average(others)];
  const planted = step("Average of covered crops", plus(...averages), `${RULE}(b)(1)`);
  const counted = step("Other crops that count", min(times(all, term(otherCropsShare)), otherAverage), `${RULE}(b)(2)`);
  const sum = step("Five-year average sum", plus(planted, counted), `${RULE}(b)`);
  const eligible = step("Eligible acres", when(above(planted, 0), max(0, minus(sum, base)), 0), `${RULE}(d), (e)`);
  const converted = step("Converted from unassigned base", min(eligible, unassigned), `${RULE}(i)`);
  const cut = step(
    "The rest, after the national cut",
    times(minus(eligible, converted), minus(1, term(nationalCut))),
    `${RULE}(j)`,
  );
  const room = step("Room on the farm", max(0, minus(all, base, unassigned)), `${RULE}(h)`);
  const added = step("New base acres", round(plus(converted, min(cut, room)), 2), RULE);
  // The divisor is never zero, so that an empty worksheet has a formula for each crop too.
  const divisor = when(above(planted, 0), planted, 1);
  const byCrop = averages.map((own) =>
    step("New base acres of the crop", round(over(times(added, own), divisor), 2), `${RULE}(f)`),
  );
  return { averages, otherAverage, byCrop, steps: [planted, counted, sum, eligible, converted, cut, room, added] };
}

/** A blank is a year with nothing planted, which counts. */
function yearsIn({ range: given, args }: Call, wanted: Column<Decimal>): Term[][] {
  const rows = given(wanted)?.rows ?? [];
  if (rows.some((cells) => cells.length !== YEARS.length))
    throw args.error(
      wanted,
      "It is not five columns wide.",
      "Select five columns, one for each year from 2019 to 2023.",
    );
  return rows.map((cells) =>
    cells.map((cell) => {
      const one = new Row();
      one.read(wanted, isBlank(cell) ? 0 : cell, {});
      return one.term(wanted);
    }),
  );
}

export const newBaseFunction: FunctionSpec = defineFunction({
  id: "NEWBASE",
  description:
    "The base acres that a farm gains from 2026, for each row of covered crops, converted unassigned base included.",
  parameters: [
    { column: covered, shape: "whole" },
    farmAcres,
    coveredBase,
    { column: noncovered, shape: "whole" },
    unassignedBase,
  ],
  example: "{200,220,180,200,200;100,80,120,100,100}, 400, 250",
  run(call) {
    const { args, figures } = call;
    const history = {
      crops: yearsIn(call, covered),
      others: yearsIn(call, noncovered).flat(),
      acres: args.term(farmAcres),
      base: args.term(coveredBase),
    };
    const { byCrop } = allocate({ ...history, unassigned: args.maybeTerm(unassignedBase) ?? 0 }, figures);
    return byCrop.length === 1 ? (byCrop[0] as Step) : byCrop.map(({ value }) => [value.toNumber()]);
  },
});

/** To be filled in. Every input starts at zero. */
export function newBaseWorksheet(figures: Figures): Calculator {
  let count = 0;
  const input = (own: Column<Decimal>): Term => ({
    type: "input",
    column: own,
    row: ++count,
    value: ZERO,
    caveat: false,
  });
  const crops = range(1, CROP_LINES).map(() => YEARS.map(() => input(covered)));
  const history = {
    crops,
    others: YEARS.map(() => input(noncovered)),
    acres: input(farmAcres),
    base: input(coveredBase),
    unassigned: input(unassignedBase),
  };
  const { averages, otherAverage, steps, byCrop } = allocate(history, figures);
  const facts = [
    history.acres,
    history.base,
    history.unassigned,
    ...newBaseTerms.values.map((one) => figures.get(newBaseTerms, one, NEW_BASE_YEAR)),
  ];
  return {
    title: `New base acres, ${NEW_BASE_YEAR}`,
    subject: "Farm and owner:",
    result: steps.at(-1) as Step,
    label: "new base acres",
    tables: [
      {
        title: "1. The farm",
        rule: `${RULE}(b), (c), (j)`,
        headers: ["", "Value"],
        rows: facts.map((term) => ({ cells: [labelOf(term as Named), term] })),
      },
      {
        ...{ title: "2. Planted and prevented acres", rule: `${RULE}(b), (f)` },
        headers: ["Type each crop's name", ...YEARS.map(String), "Average", "New base"],
        rows: [
          ...crops.map((years, at) => ({ cells: [`Covered crop ${at + 1}`, ...years, averages[at], byCrop[at]] })),
          { cells: ["Eligible non-covered crops", ...history.others, otherAverage] },
        ],
      },
      worked("3. The allocation", RULE, "Acres", steps),
    ],
    notes: [
      "A year with nothing planted counts as zero. The national cut is second-hand, and FSA's notice to the owner is what decides.",
    ],
  };
}
