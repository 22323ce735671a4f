import type { Claim, Claimant } from "../../core/calculation/claims.js";
import { MONTHS } from "./columns.js";

/** Each county numbers its own contracts, so one is known again by a producer together with its number or its year's milk. */
export function contractClaims({ county, unit, customer, item, row }: Claimant): Claim[] {
  const milk = MONTHS.map(({ pounds }) => row.text(pounds));
  const byMilk = {
    right: ["milc", item, customer, milk.join()],
    holder: `${county} ${unit}`,
    what: `Period ${item} of this producer's contract with the same pounds in every month`,
    otherwise: "If the producer has two dairies, check the pounds of each.",
  };
  return [
    {
      right: ["milc", item, unit, customer],
      holder: county,
      what: `Period ${item} of this producer's contract ${unit}`,
    },
    ...(milk.some(Boolean) ? [byMilk] : []),
  ];
}
