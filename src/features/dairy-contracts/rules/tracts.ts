// The ledger pays by tract and period, so operations share a tract only one after the other, as in a merger (2-MPP 84).
import type { InputError } from "../../../core/values/problems.js";
import type { Row } from "../../../core/tables/row.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { fromPayments } from "../../../programs/dmc/columns.js";
import { operation } from "./operations.js";

/** A contract, with the periods that it covers. */
export interface Tenure {
  readonly contract: Row;
  readonly periods: readonly string[];
}

export function follows(later: Tenure, earlier: Tenure): boolean {
  return earlier.periods.some((period) => later.periods.every((own) => period < own));
}

export function* tractFaults(own: Tenure, others: readonly Tenure[]): Iterable<InputError> {
  for (const other of others) {
    const both = own.periods.find((period) => other.periods.includes(period));
    const [first, second] = follows(own, other) ? [other, own] : [own, other];
    if (both)
      yield own.contract.error(
        tractNumber,
        `Operation ${other.contract.get(operation)} has a contract on this tract for period ${both}.`,
        "Have the merger or dissolution approved first, or cancel one of the two contracts.",
      );
    else if (second.periods.length > 0 && second.contract.peek(fromPayments) === "Yes")
      yield own.contract.error(
        fromPayments,
        `Only operation ${first.contract.get(operation)}, the tract's first this year, can pay premium that way.`,
        `Clear it for operation ${second.contract.get(operation)}, which is then billed.`,
      );
  }
}
