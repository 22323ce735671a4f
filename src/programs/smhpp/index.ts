import type { Program } from "../../core/calculation/program.js";
import { cents, min, step, times } from "../../core/calculation/terms.js";
import { seldomOver } from "../../core/cautions/numbers.js";
import { column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { money } from "../../core/tables/kinds.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { categoryColumn, determined, head, pairs } from "../pandemic/columns.js";
import { fixedTerms, pandemicProgram } from "../pandemic/program.js";

const YEAR = 2020;
const RULE = "FSA's SMHPP program terms";

const rate = column("smhpp_rate", "SMHPP rate", money(2), "The payment rate in dollars per head.");
const mostHead = column("smhpp_most_head", "SMHPP most head", head.own.kind, "The most hogs paid to one producer.");
const smhppTerms = fixedTerms("SMHPP", YEAR, RULE, [rate, "54"], [mostHead, "10000"]);

function payment(row: Row, figures: Figures): Term {
  const paid = step(
    "Head paid",
    min(determined(row, head, "2-PDAP 163 C"), figures.get(smhppTerms, mostHead, YEAR)),
    RULE,
  );
  return step("Gross payment", cents(times(paid, figures.get(smhppTerms, rate, YEAR))), RULE);
}

export const smhpp: Program = pandemicProgram({
  id: "smhpp",
  name: "SMHPP",
  code: "8292",
  summary: "Spot Market Hog Pandemic Program: negotiated sales, April 16 to September 1, 2020",
  years: [YEAR, YEAR],
  item: categoryColumn(["Hogs sold"]),
  inputs: pairs(head),
  cautions: [[head.own, [seldomOver(50_000)]]],
  oneApplication: "2-PDAP 162 C",
  testsAgi: true,
  tables: [smhppTerms],
  paymentFunction: {
    description: "The SMHPP gross payment for a producer's hogs sold through negotiated sales.",
    parameters: pairs(head),
    example: "1200",
    run: ({ args, figures }) => payment(args, figures),
  },
  sample: {
    columns: [...pairs(head)],
    lines: ["601 1 1200 -", "602 2 860 815", "603 7 12400 -"],
  },
  payment: ([row], { figures }) => payment(row, figures),
});
