import type { Context, Program } from "../../core/calculation/program.js";
import { cents, max, minus, plus, step, times } from "../../core/calculation/terms.js";
import { seldomOver } from "../../core/cautions/numbers.js";
import { column } from "../../core/tables/columns.js";
import { figureTable } from "../../core/tables/figures.js";
import { freeText, money, number } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { squashed } from "../../core/values/text.js";
import { categoryColumn, cfapPayments, cocColumn, determined, head, pairs, paymentsFrom } from "../pandemic/columns.js";
import { pandemicProgram } from "../pandemic/program.js";

const YEAR = 2020;
const RULE = "FSA's PLIP program terms";
const REDUCTION_RULE = "2-PDAP 74 C";

const livestock = column(
  "livestock",
  "Livestock or poultry",
  freeText(60),
  "The kind, type and weight range, spelled as in the PLIP rates. Enter one row for each kind.",
  { width: 26 },
);
const perHead = number({ sign: "positive", places: 4, most: "10000" });
const rowRate = column(
  "rate_per_head",
  "Rate a head",
  perHead,
  "The published rate per head, which already includes the 80%. Leave it blank to use the rate under Figures.",
  {
    need: "optional",
    neverZero: true,
    width: 9,
    cautions: [seldomOver(500)],
  },
);
const disposalPayments = paymentsFrom(
  "Disposal",
  "The application's total from 2020 EQIP and State programs for the same animals",
);
const cocReduction = cocColumn("total_reduction", "total reduction", money(2));
const REDUCTIONS = [disposalPayments, cfapPayments, cocReduction];

const plipRate = column(
  "plip_rate",
  "PLIP rate",
  perHead,
  "The published rate in dollars per head, which already includes the 80%.",
);
const plipRates = figureTable({
  id: "plip_rates",
  title: "PLIP rates",
  keys: [programYear, { ...livestock, need: "key" }],
  values: [plipRate],
  remedy: `Have it loaded into "PLIP rates" under Figures, or enter the published rate under "${rowRate.label}".`,
});

/** A loaded rate has been approved, so it outranks the row's. */
function rateOf(row: Row, { figures, warn }: Context): Term {
  const kind = row.get(livestock);
  const [own, loaded] = [row.maybeTerm(rowRate), figures.maybe(plipRates, plipRate, YEAR, kind)];
  if (!own) return figures.get(plipRates, plipRate, YEAR, kind);
  if (!loaded)
    warn(
      row.error(
        rowRate,
        `No rate is loaded for ${kind}, so the payment uses the rate in this row.`,
        "Check it against the published rate.",
      ),
    );
  else if (!loaded.value.eq(own.value))
    warn(
      row.error(
        rowRate,
        `The loaded rate of ${perHead.show(loaded.value)} is used instead of this one.`,
        "Clear the cell.",
      ),
    );
  return loaded ?? own;
}

function reductionOf(rows: readonly Row[]): Term | undefined {
  const [disposal, cfap, adjusted] = REDUCTIONS.map((one) => rows.find((row) => row.isFilled(one))?.term(one));
  if (adjusted) return step("Total reduction, the committee's", cents(adjusted), REDUCTION_RULE);
  const received = [disposal ?? [], cfap ?? []].flat();
  return received.length > 0 ? step("Total reduction", cents(plus(...received)), REDUCTION_RULE) : undefined;
}

function payment(rows: readonly Row[], rate: (row: Row) => Term): Term {
  const lines = rows.map((row) =>
    step(
      `Value of ${row.peek(livestock) ?? "the animals"}`,
      cents(times(determined(row, head, "2-PDAP 73 C"), rate(row))),
      RULE,
    ),
  );
  const reduction = reductionOf(rows);
  return step("Gross payment", cents(reduction ? max(0, minus(plus(...lines), reduction)) : plus(...lines)), RULE);
}

/** The kind is free text, so two spellings of one kind would pass for two lines. */
function refuseRespelled(rows: readonly Row[]): void {
  const seen = new Map<string, Row>();
  for (const row of rows) {
    const kind = squashed(row.get(livestock));
    const first = seen.get(kind);
    if (first) throw row.error(livestock, `Row ${first.number} is for the same animals.`, "Put them on one row.");
    seen.set(kind, row);
  }
}

export const plip: Program = pandemicProgram({
  id: "plip",
  name: "PLIP",
  code: "8287",
  summary: "Pandemic Livestock Indemnity Program: a row for each kind depopulated",
  years: [YEAR, YEAR],
  item: categoryColumn(["Depopulation"]),
  parts: [livestock],
  inputs: [livestock, ...pairs(head), rowRate, ...REDUCTIONS],
  whole: REDUCTIONS,
  oneApplication: "2-PDAP 72 C",
  testsAgi: true,
  tables: [plipRates],
  paymentFunction: {
    description: "The PLIP gross payment for one kind of livestock or poultry, at a rate that you give.",
    parameters: [
      head.own,
      { ...rowRate, need: "input", help: plipRate.help },
      disposalPayments,
      cfapPayments,
      head.coc,
    ],
    example: "900, 50, 4000",
    run: ({ args }) => payment([args], (row) => row.term(rowRate)),
  },
  sample: {
    columns: [livestock, ...pairs(head), rowRate, ...REDUCTIONS],
    lines: [
      "201 1 Made-up_hogs_and_rate 900 - 50 4000 - -",
      "202 2 Made-up_hogs_and_rate 310 295 50 1500 2200 -",
      "202 2 Made-up_hens_and_rate 12000 - 1.25 - - -",
    ],
  },
  payment(rows, context) {
    refuseRespelled(rows);
    return payment(rows, (row) => rateOf(row, context));
  },
});
