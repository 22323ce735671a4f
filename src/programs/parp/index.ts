import type { Context, Program } from "../../core/calculation/program.js";
import { cents, max, minus, plus, step, times } from "../../core/calculation/terms.js";
import { column, optional } from "../../core/tables/columns.js";
import { money, percent } from "../../core/tables/kinds.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import {
  categoryColumn,
  cfapPayments,
  determined,
  isGiven,
  pairs,
  paymentsFrom,
  revenueOf,
  underserved,
} from "../pandemic/columns.js";
import { fixedTerms, pandemicProgram } from "../pandemic/program.js";
import { qualifyingFall, revenue2020 } from "../pandemic/revenue.js";

const YEAR = 2020;
const RULE = "7 CFR part 9";
const REVENUE_RULE = "2-PDAP 143 C";

const [revenue2018, revenue2019] = [revenueOf(2018, "optional"), revenueOf(2019, "optional")];
const DEDUCTED = [
  cfapPayments,
  paymentsFrom("PLIP", "The producer's PLIP payments"),
  paymentsFrom("SMHPP", "The producer's SMHPP payments"),
  paymentsFrom("ERP", "The producer's ERP payments for 2020"),
];

const threshold = column(
  "parp_threshold_percent",
  "PARP least fall",
  percent(),
  "The least fall in revenue that qualifies, as a percentage of the earlier year's revenue.",
);
const paid = column(
  "parp_percent",
  "PARP share of the fall",
  percent(),
  "The percentage of the fall in revenue that is paid.",
);
const paidUnderserved = column(
  "parp_underserved_percent",
  "PARP underserved share of the fall",
  percent(),
  "The percentage of the fall in revenue that is paid to an underserved producer.",
);
const parpTerms = fixedTerms("PARP", YEAR, RULE, [threshold, "15%"], [paid, "80%"], [paidUnderserved, "90%"]);

function earlierRevenue(row: Row): Term {
  const [chosen, second] = [revenue2018, revenue2019].filter((revenue) => isGiven(row, revenue));
  if (!chosen) throw row.error(revenue2019.own, "Neither 2018 nor 2019 has a revenue.", "Enter one of the two.");
  if (second) {
    const remedy = `Clear one year's cells; a 0 counts as a revenue (${REVENUE_RULE}).`;
    throw row.error(row.isFilled(second.own) ? second.own : second.coc, "Both 2018 and 2019 have a revenue.", remedy);
  }
  return determined(row, chosen, REVENUE_RULE);
}

function payment(
  row: Row,
  before: Term,
  deducted: readonly Term[],
  { figures, warn }: Pick<Context, "figures"> & Partial<Context>,
): Term {
  const after = determined(row, revenue2020, REVENUE_RULE);
  const fall = qualifyingFall(
    row,
    { before, after, threshold: figures.get(parpTerms, threshold, YEAR), rule: RULE },
    warn,
  );
  const part = figures.get(parpTerms, row.maybe(underserved) === "Yes" ? paidUnderserved : paid, YEAR);
  if (deducted.length === 0) return step("Gross payment", cents(times(fall, part)), RULE);
  const covered = step("Covered fall", cents(times(fall, part)), RULE);
  return step(
    "Gross payment",
    cents(max(0, minus(covered, step("Other programs' payments", cents(plus(...deducted)), RULE)))),
    RULE,
  );
}

const earlier = column(
  "earlier_revenue",
  "Earlier revenue",
  money(2),
  "The allowable gross revenue of 2018 or of 2019.",
);
const others = paymentsFrom("Other", "The total of CFAP 1 and 2, PLIP, SMHPP and 2020 ERP payments");

export const parp: Program = pandemicProgram({
  id: "parp",
  name: "PARP",
  code: "8290",
  summary: "Pandemic Assistance Revenue Program",
  years: [YEAR, YEAR],
  item: categoryColumn(["Farm revenue"]),
  inputs: [underserved, ...pairs(revenue2018, revenue2019, revenue2020), ...DEDUCTED],
  oneApplication: "2-PDAP 142 C",
  testsAgi: true,
  limit: { dollars: "125000", source: RULE },
  factor: { year: YEAR, percent: "9.5%", source: "FSA's PARP program terms" },
  footnotes: [
    { text: "The payment factor is applied to this amount after the limit.", applies: (_, isPayment) => isPayment },
  ],
  tables: [parpTerms],
  paymentFunction: {
    description: "The PARP gross payment, before the limit and the payment factor.",
    parameters: [earlier, revenue2020.own, optional(underserved), others],
    example: '400000, 280000, "No", 15000',
    run(call) {
      const { args } = call;
      return payment(args, args.term(earlier), args.isFilled(others) ? [args.term(others)] : [], call);
    },
  },
  sample: {
    columns: [underserved, revenue2018.own, ...pairs(revenue2019, revenue2020), cfapPayments],
    lines: [
      "501 4 No - 400000 - 280000 - 15000",
      "502 5 Yes 96500.75 - - 61000 64250 -",
      "503 3 No - 910000 880000 540000 - 42000",
    ],
  },
  payment: ([row], context) =>
    payment(
      row,
      earlierRevenue(row),
      DEDUCTED.flatMap((one) => row.maybeTerm(one) ?? []),
      context,
    ),
});
