import { likeOthers } from "../../core/cautions/numbers.js";
import { column, optional, type Column } from "../../core/tables/columns.js";
import type { Decimal } from "../../core/values/decimal.js";
import { money, yesNo } from "../../core/tables/kinds.js";
import { coverageLevel, coveragePercent, pounds, productionHistory, YEARLY_POUNDS } from "../dairy/columns.js";

export const HIGHEST_LEVEL = "9.50";
export const HIGHEST_TIER2_LEVEL = "8.00";

export const level: Column<Decimal> = coverageLevel(HIGHEST_LEVEL);
export const coverage: Column<Decimal> = coveragePercent(5, 95);
export const tier2Level: Column<Decimal> = {
  ...coverageLevel(HIGHEST_TIER2_LEVEL),
  name: "tier2_coverage_level",
  label: "Tier 2 coverage level",
  help: "The coverage level for tier 2, from $4.00 to $8.00. Fill it in if the coverage level is over $8.00 and the operation has tier 2 pounds.",
  aliases: ["tier 2 level"],
};
export const marketings2019: Column<Decimal> = column(
  "marketings_2019_lb",
  "2019 marketings (lb)",
  pounds,
  "Milk marketed in 2019, from which supplemental history is worked out.",
  {
    width: 13,
    cautions: [
      likeOthers(() => [productionHistory], { what: "the production history is", timesAbove: 5, timesBelow: 5 }),
      ...YEARLY_POUNDS,
    ],
  },
);

function answer(name: string, label: string, help: string): Column<"Yes" | "No"> {
  return optional(column(name, label, yesNo, help, { width: 10 }));
}

function amount(name: string, label: string, help: string): Column<Decimal> {
  return optional(column(name, label, money(2), help, { rare: true, width: 12 }));
}

export const lockedIn: Column<"Yes" | "No"> = answer(
  "locked_in",
  "Locked in",
  "Whether the operation locked in its election for the discount.",
);
export const fromPayments: Column<"Yes" | "No"> = answer(
  "premium_from_payments",
  "Premium from payments",
  "Yes takes the unpaid premium out of the producer's payments; No only shows it beside them.",
);
export const feeWaived: Column<"Yes" | "No"> = {
  ...answer("fee_waived", "Fee waived", "Whether the administrative fee is waived."),
  rare: true,
};
export const mppCredit: Column<Decimal> = amount(
  "mpp_credit",
  "MPP credit",
  "The operation's MPP-Dairy premium credit at the start of the year.",
);
export const collected: Column<Decimal> = amount(
  "dmc_collections",
  "DMC collections",
  "What the operation paid in fee and premiums before they were billed.",
);
export const billsPaid: Column<Decimal> = amount(
  "bills_paid",
  "Paid on bills",
  "What the operation has paid on its bills, other than out of its payments.",
);

/** What the collection table needs besides the election. */
export const BILLING: readonly Column[] = [feeWaived, mppCredit, collected, billsPaid];
