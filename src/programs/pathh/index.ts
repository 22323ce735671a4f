import type { Context, Program } from "../../core/calculation/program.js";
import { cents, plus, step, times } from "../../core/calculation/terms.js";
import { column } from "../../core/tables/columns.js";
import { choice, percent } from "../../core/tables/kinds.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { type Adjustable, categoryColumn, determined, pairs, revenueOf } from "../pandemic/columns.js";
import { fixedTerms, pandemicProgram } from "../pandemic/program.js";
import { qualifyingFall, revenue2020 } from "../pandemic/revenue.js";

const YEAR = 2020;
const RULE = "FSA's PATHH program terms";

const revenue2019 = revenueOf(2019);
const timberBusiness = column(
  "timber_business_type",
  "Timber business type",
  choice(["Harvester", "Hauler", "Harvester and Hauler"]),
  "The type of timber business. Enter one row for each line of the application, with its revenue from January 1 to December 1.",
  { width: 21 },
);

const threshold = column(
  "pathh_threshold_percent",
  "PATHH least fall",
  percent(),
  "The least fall in revenue that qualifies, as a percentage of 2019's revenue.",
);
const paid = column(
  "pathh_percent",
  "PATHH share of the fall",
  percent(),
  "The percentage of the fall in revenue that is paid.",
);
const pathhTerms = fixedTerms("PATHH", YEAR, RULE, [threshold, "10%"], [paid, "80%"]);

function payment(rows: readonly [Row, ...Row[]], { figures, warn }: Pick<Context, "figures"> & Partial<Context>): Term {
  const total = (revenue: Adjustable): Term => {
    const lines = plus(...rows.map((row) => determined(row, revenue, "2-PDAP 15 C")));
    return rows.length === 1 ? lines : step(`${revenue.own.label} of all lines`, cents(lines), "2-PDAP 53 C");
  };
  const revenues = { before: total(revenue2019), after: total(revenue2020) };
  const fall = qualifyingFall(
    rows[0],
    { ...revenues, threshold: figures.get(pathhTerms, threshold, YEAR), rule: RULE },
    warn,
  );
  return step("Gross payment", cents(times(fall, figures.get(pathhTerms, paid, YEAR))), RULE);
}

export const pathh: Program = pandemicProgram({
  id: "pathh",
  name: "PATHH",
  code: "8286",
  summary: "Pandemic Assistance for Timber Harvesters and Haulers",
  years: [YEAR, YEAR],
  item: categoryColumn(["Timber revenue"]),
  parts: [timberBusiness],
  inputs: [timberBusiness, ...pairs(revenue2019, revenue2020)],
  oneApplication: "2-PDAP 52 C",
  limit: { dollars: "125000", source: RULE },
  factor: { year: YEAR, firstPayment: "2000", source: RULE },
  footnotes: [
    {
      text: "A first payment is made now, and the rest once the final factor is loaded.",
      applies: (_, isPayment) => isPayment,
    },
  ],
  tables: [pathhTerms],
  paymentFunction: {
    description: "The PATHH gross payment, before the limit and the final factor.",
    parameters: [revenue2019.own, revenue2020.own, revenue2019.coc, revenue2020.coc],
    example: "250000, 190000",
    run: (call) => payment([call.args], call),
  },
  sample: {
    columns: [timberBusiness, ...pairs(revenue2019, revenue2020)],
    lines: [
      "101 1 Harvester 250000 - 190000 -",
      "102 2 Harvester 84000.50 - 70100 -",
      "102 2 Hauler 41000 - 30250.25 33000",
      "103 3 Hauler 18000 - 16200 -",
    ],
  },
  payment,
});
