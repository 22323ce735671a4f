import type { Claim, Claimant } from "../../core/calculation/claims.js";
import { operationNumber, productionHistory } from "./columns.js";

/**
 * A dairy operation's period is paid on one tract (2-MPP 21 D). The operation is known by its number together with its
 * county, a producer or its history, so that two dairies which only share a number are both paid. Whatever its number,
 * it is also known by a producer together with the history. With no number, the amount serves for the history too.
 */
export function operationClaims(program: string): (amount: Claimant) => Claim[] {
  return ({ county, unit, customer, item, gross, row, document }) => {
    const [number, history] = [row.text(operationNumber), row.text(productionHistory)];
    const pounds = history ? [`${history} lb`] : [];
    const site = `${county} ${unit}`;
    const numbered = (number ? [county, customer, ...pounds] : []).map((detail) => ({
      right: [program, item, "operation", number, detail],
      holder: site,
      what: `Period ${item} of dairy operation ${number}`,
      otherwise: "If this is another dairy, correct its operation number.",
    }));
    const byHistory = pounds.map((detail) => ({
      right: [program, item, "producer", customer, detail],
      // Two dairies that both have contracts are told apart by the farms in their histories.
      holder: document ? "contracts" : site,
      what: `Period ${item} of this producer's dairy with the same production history`,
      otherwise:
        "If the producer has two dairies, check the history of each. If both are right, enter each under Records with its own farm and contract.",
    }));
    const byAmount = {
      right: [program, item, "producer", customer, `$${gross.toString()}`],
      holder: number ? "numbered" : site,
      what: `Period ${item} of this producer's dairy`,
      otherwise: "If the producer has two dairies, enter the operation number of each.",
    };
    return [...numbered, ...byHistory, byAmount];
  };
}
