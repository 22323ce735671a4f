// The AGI refunds of Notice PL-256 that arise outside the payment process, and so are entered as receivables by hand.
import { defineFunction, type FunctionSpec } from "../../../core/calculation/functions.js";
import { cents, minus, over, plus, step, times } from "../../../core/calculation/terms.js";
import { column, optional } from "../../../core/tables/columns.js";
import type { Figures } from "../../../core/tables/figures.js";
import { date, money, percent, year } from "../../../core/tables/kinds.js";
import type { Row } from "../../../core/tables/row.js";
import type { Term } from "../../../core/tables/term.js";
import { fiscalYear, type IsoDate } from "../../../core/values/dates.js";
import { CONSERVATION_LIMITS, conservationLimit, conservationLimits } from "./figures.js";

const DENIED = "Notice PL-256 3 D";
const REVERSED = "Notice PL-256 3 E";
const CONTRACTS = "Notice PL-256 4 B";
const REVIEWED = [2009, 2012] as const;

const principal = column("principal", "Principal", money(2), "The loan principal that is owed.", { neverZero: true });
const gain = column("gain", "Market gain", money(2, "positive"), "The gain if everyone were eligible.", {
  neverZero: true,
});
const ineligible = column("ineligible", "Ineligible share", percent(), "The share of those over the AGI limit.");
const interest = column("interest", "Loan interest", money(2), "The interest on a regular repayment.");
const additional = optional(column("additional", "Additional interest", money(2), "The additional 1%, if any."));

const payment = column("payment", "Payment", money(2), "One year's payment on the contract.");
const paymentYear = column("payment_year", "Payment year", year, "The year that the payment is for.");
const failedYear = column("noncompliant_year", "Noncompliant year", year, "The year not met, from 2009 to 2012.");
const approved = column("approved", "Contract approved", date, "When the original contract was approved.");
const succeeded = optional(column("succeeded", "Succession approved", date, "For a successor: when theirs was."));
const attributed = optional(ineligible, { help: "The ineligible member's share; 100% if left out.", neverZero: true });

function deniedGain(args: Row): Term {
  return step("Denied market gain", cents(times(args.term(gain), args.term(ineligible))), DENIED);
}

function interestDue(args: Row, denied: Term = deniedGain(args)): Term {
  const factor = step("Interest due factor", over(denied, args.term(gain)), DENIED);
  return step("Interest due", cents(times(args.term(interest), factor)), DENIED);
}

function totalDue(args: Row): Term {
  if (args.get(gain).gt(args.get(principal)))
    throw args.error(gain, "It is more than the principal.", "Check both amounts.");
  const denied = deniedGain(args);
  const allowed = step("Eligible market gain", minus(args.term(gain), denied), DENIED);
  const owed = step("Principal due", minus(args.term(principal), allowed), DENIED);
  return step("Total due", plus(owed, interestDue(args, denied)), DENIED);
}

function limitFor(original: IsoDate, figures: Figures): Term | undefined {
  const limit = CONSERVATION_LIMITS.find(([from]) => from <= original);
  return limit && figures.get(conservationLimits, conservationLimit, limit[0]);
}

/** AGI is tested once, for the fiscal year in which the producer's own contract was approved. */
function contractRefund(args: Row, figures: Figures): Term {
  const [failed, original] = [Number(args.get(failedYear)), args.get(approved)];
  const own = args.maybe(succeeded) ?? original;
  if (failed < REVIEWED[0] || failed > REVIEWED[1])
    throw args.error(failedYear, "Notice PL-256 covers 2009 to 2012 only.", "Enter one of those years.");
  if (own < original) throw args.error(succeeded, "It is before the contract was approved.", "Check both dates.");
  if (!limitFor(original, figures)) return step("Refund: no AGI limit applies to the contract", 0, CONTRACTS);
  if (fiscalYear(own) !== failed) return step(`Refund: the contract rests on ${fiscalYear(own)}'s AGI`, 0, CONTRACTS);
  if (Number(args.get(paymentYear)) < failed) return step(`Refund: the payment is before ${failed}`, 0, CONTRACTS);
  return step("Refund", cents(times(args.term(payment), args.maybeTerm(attributed) ?? 1)), CONTRACTS);
}

export const debtFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "AGI.GAIN.DUE",
    description: "Principal and interest due on a loan repayment where part of the market gain is denied for AGI.",
    parameters: [principal, gain, ineligible, interest],
    example: "20000, 10000, 50%, 213.97",
    run: ({ args }) => totalDue(args),
  }),
  defineFunction({
    id: "AGI.GAIN.INTEREST",
    description: "The loan interest due with a denied market gain: a receivable's program charges.",
    parameters: [gain, ineligible, interest],
    example: "10000, 50%, 213.97",
    run: ({ args }) => interestDue(args),
  }),
  defineFunction({
    id: "AGI.GAIN.WAIVED",
    description: "The loan interest that is still waived where part of the market gain is denied.",
    parameters: [gain, ineligible, interest],
    example: "10000, 50%, 213.97",
    run: ({ args }) => step("Interest waived", minus(args.term(interest), interestDue(args)), DENIED),
  }),
  defineFunction({
    id: "AGI.GAIN.REVERSED",
    description: "The total due when a market gain is reversed: the principal left, and its loan interest.",
    parameters: [principal, interest, additional],
    example: "1890, 8.57, 20.77",
    run({ args }) {
      const charges = step("Program charges", plus(args.term(interest), args.maybeTerm(additional) ?? 0), REVERSED);
      return step("Total due", plus(args.term(principal), charges), REVERSED);
    },
  }),
  defineFunction({
    id: "AGI.CONTRACT.LIMIT",
    description: "The AGI limit for a conservation contract and its successors, by the original approval date.",
    parameters: [approved],
    example: "DATE(2004,4,15)",
    run({ args, figures }) {
      const limit = limitFor(args.get(approved), figures);
      if (!limit) throw args.error(approved, "No AGI limit applies before May 14, 2002.", "Nothing is refunded.");
      return step("AGI limit", limit, "Notice PL-256 4 A");
    },
  }),
  defineFunction({
    id: "AGI.CONTRACT.REFUND",
    description: "What must be refunded of one conservation payment when a producer or member fails the AGI test.",
    parameters: [payment, paymentYear, failedYear, approved, attributed, succeeded],
    example: "10000, 2009, 2009, DATE(2009,5,1), 50%",
    run: ({ args, figures }) => contractRefund(args, figures),
  }),
];
