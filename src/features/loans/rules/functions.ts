import { column, optional } from "../../../core/tables/columns.js";
import { formatDate } from "../../../core/values/dates.js";
import { defineFunction, type FunctionSpec } from "../../../core/calculation/functions.js";
import { date, money, number, percent, yesNo } from "../../../core/tables/kinds.js";
import { dailyInterest, installment, interest, loanLimit } from "./formulas.js";
import { anniversary, schedule } from "./replay.js";

const NONZERO = { neverZero: true };
const principal = column("principal", "Principal", money(2), "In dollars.", NONZERO);
const rate = column("rate", "Rate", percent({ places: 12 }), "A year, such as 3.25% or 0.0325.", NONZERO);
const years = column(
  "years",
  "Years",
  number({ places: 0, sign: "positive", most: "50" }),
  "The number of annual installments.",
);
const from = column("from", "From", date, "The closing, or the last payment.");
const to = column("to", "To", date, "The day to which interest accrues.");
const closed = column("closing_date", "Closing date", date, "Installments fall on its anniversaries.");
const recorded = optional(column("installment", "Installment", money(2, "positive"), "The note's, if it differs."));
const netCost = column("net_cost", "Net cost", money(2), "The eligible cost of the facility.", NONZERO);
const microloan = optional(column("microloan", "Microloan", yesNo, "TRUE for a microloan."));

export const loanFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "FSFL.INSTALLMENT",
    description: "A storage facility loan's equal annual installment, to the cent.",
    parameters: [principal, rate, years],
    example: "20000, 3.25%, 7",
    run: ({ args }) => installment(args.term(principal), args.term(rate), args.term(years)),
  }),
  defineFunction({
    id: "FSFL.INTEREST",
    description: "Simple interest between two dates, on actual days over 365, to the cent.",
    parameters: [principal, rate, from, to],
    example: "67830.40, 2.375%, DATE(2014,12,10), DATE(2015,1,27)",
    run({ args }) {
      if (args.get(to) < args.get(from))
        throw args.error(to, `It is before ${formatDate(args.get(from))}.`, "Give the earlier date first.");
      return interest(args.term(principal), args.term(rate), args.get(from), args.get(to));
    },
  }),
  defineFunction({
    id: "FSFL.DAILYINTEREST",
    description: "A storage facility loan's daily interest accrual, to six places.",
    parameters: [principal, rate],
    example: "67830.40, 2.375%",
    run: ({ args }) => dailyInterest(args.term(principal), args.term(rate)),
  }),
  defineFunction({
    id: "FSFL.LIMIT",
    description: "The most that may be lent on a storage facility's net cost.",
    parameters: [netCost, microloan],
    example: "40000, TRUE",
    run: ({ args }) => loanLimit(args.term(netCost), args.maybe(microloan) === "Yes"),
  }),
  defineFunction({
    id: "FSFL.SCHEDULE",
    description: "Spills a storage facility loan's installments, each paid on its due date; the last clears the loan.",
    parameters: [principal, rate, years, closed, recorded],
    example: "20000, 3.25%, 7, DATE(2010,6,7)",
    run({ args }) {
      const postings = schedule({
        amount: args.get(principal),
        rate: args.get(rate),
        years: args.get(years).toNumber(),
        closed: args.get(closed),
        firstDue: anniversary(args.get(closed), 1),
        installment: args.maybe(recorded) ?? installment(args.term(principal), args.term(rate), args.term(years)).value,
      });
      return [
        ["Installment", "Due date", "Days", "Amount", "Interest", "Principal", "Principal left"],
        ...postings.map(({ event, before, toInterest, toPrincipal, after }) => [
          event.number,
          formatDate(event.date),
          before.days,
          ...[event.amount, toInterest, toPrincipal, after.principal].map((one) => one.toNumber()),
        ]),
      ];
    },
  }),
];
