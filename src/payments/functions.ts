import { column, optional } from "../core/tables/columns.js";
import { defineFunction, type FunctionSpec } from "../core/calculation/functions.js";
import type { Grid } from "../core/tables/grid.js";
import { date, freeText, money, percent } from "../core/tables/kinds.js";
import { problemLine, readRange } from "../programs/general-functions.js";
import { GROSS_COLUMNS, listNet, MEMBER_COLUMNS, NET_HEADER, PRODUCER_COLUMNS } from "./net-table.js";
import { promptPaymentInterest } from "./prompt-payment.js";

const gross = column(
  "gross",
  "Gross",
  freeText(),
  "Gross amounts with their header: program, year, State, county, unit, customer, item, gross payment and approval date.",
);
const producers = column(
  "producers",
  "Producers",
  freeText(),
  "Each producer's year, business type, ID type and determinations, with their header.",
);
const members = optional(
  column("members", "Members", freeText(), "Year, entity number, member number and share, with their header."),
);

const principal = column("principal", "Principal", money(2), "The late payment, in dollars.", { neverZero: true });
const due = column("due", "Due date", date, "The last day on which it was on time.");
const paid = column("paid", "Date paid", date, "The day it was paid.");
const rate = optional(
  column("rate", "Rate", percent(), "The yearly rate, such as 4.75%. Treasury's rate is used if it is left out.", {
    neverZero: true,
  }),
);

export const paymentFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "NET",
    description:
      "Takes gross amounts to net in their order: eligibility, attribution, limits and sequestration. Spills each with its reasons.",
    parameters: [gross, producers, members].map((one) => ({ column: one, shape: "whole" })),
    example: "Gross!A1:I41, Producers!A1:M25, Members!A1:D20",
    run({ range, figures }) {
      const owners = range(members);
      const tables = {
        gross: readRange(range(gross) as Grid, GROSS_COLUMNS),
        producers: readRange(range(producers) as Grid, PRODUCER_COLUMNS),
        members: owners && readRange(owners, MEMBER_COLUMNS),
      };
      const { lines, problems } = listNet(tables, figures, (amount) => amount.toNumber());
      const faults = Object.entries(problems).flatMap(([name, own]) =>
        own.map((problem) => problemLine(problem, NET_HEADER.length, name)),
      );
      return [[...NET_HEADER], ...lines, ...faults];
    },
  }),
  defineFunction({
    id: "PROMPTPAY.INTEREST",
    description: "Prompt payment interest on a late payment, to the cent; under $1 is 0.",
    parameters: [principal, due, paid, rate],
    example: "1500, DATE(2026,3,1), DATE(2026,5,15), 6%",
    run: ({ args, figures }) =>
      promptPaymentInterest(args.term(principal), args.get(due), args.get(paid), figures, args.maybeTerm(rate)),
  }),
];
