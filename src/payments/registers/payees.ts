import { column, optional, type Column } from "../../core/tables/columns.js";
import { formatPercent, total, type Decimal } from "../../core/values/decimal.js";
import { choice, freeText, money } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { customerNumber, share } from "../../core/calculation/program.js";
import type { Register } from "../../core/tables/register.js";
import { programColumn } from "../../programs/catalog.js";
import { nameOnFile } from "./eligibility.js";

const PAYEE_TYPES = ["Assignment", "Joint payee", "FSA-325 claimant"] as const;
export type PayeeType = (typeof PAYEE_TYPES)[number];

export const payeeType: Column<PayeeType> = column(
  "payee_type",
  "Payee type",
  choice(PAYEE_TYPES, {
    Assignment: ["CCC-36"],
    "Joint payee": ["CCC-37"],
    "FSA-325 claimant": ["FSA-325", "claimant"],
  }),
  "Assignment, Joint payee or FSA-325 claimant.",
  { need: "key", width: 19 },
);
export const payeeName: Column<string> = column(
  "payee_name",
  "Payee name",
  freeText(),
  "The name of whoever is to be paid.",
  {
    need: "key",
    width: 27,
  },
);
export const payeeProgram: Column<string> = optional(programColumn, {
  help: "Leave it blank if it applies to every program.",
});
export const assignedAmount: Column<Decimal> = column(
  "assigned_amount",
  "Assigned amount",
  money(2, "positive"),
  "The most that the assignee is paid for the year.",
  {
    need: "optional",
    width: 13,
  },
);
export const claimantShare: Column<Decimal> = optional(share, {
  label: "Claimant's share",
  help: "The claimant's share, such as 50%.",
  width: 11,
});

export const payees: Register = {
  id: "payees",
  title: "Assignments and other payees",
  summary: "Assignments, joint payees and FSA-325 claimants. Every payment stays under the producer's own number.",
  family: "Producers",
  columns: [programYear, customerNumber, payeeType, payeeName, payeeProgram, assignedAmount, claimantShare],
  key: [programYear, customerNumber, payeeType, payeeName, payeeProgram],
  headline: [nameOnFile, assignedAmount, claimantShare],
  derived: [nameOnFile],
  editors: ["county", "state"],
  producer: customerNumber,
  *check(row) {
    const type = row.get(payeeType);
    for (const [one, of] of [
      [assignedAmount, "Assignment"],
      [claimantShare, "FSA-325 claimant"],
    ] as const) {
      if (type === of && !row.isFilled(one)) yield row.blank(one);
      if (type !== of && row.isFilled(one)) yield row.error(one, `Only the type ${of} has this.`, "Clear the cell.");
    }
    if (type === "FSA-325 claimant" && row.isFilled(payeeProgram))
      yield row.error(payeeProgram, "Claimants share in every program.", "Clear the cell.");
  },
  together: {
    by: [programYear, customerNumber],
    *check(rows) {
      const claimants = rows.filter((row) => row.isFilled(claimantShare));
      const sum = total(claimants.map((row) => row.get(claimantShare)));
      if (!sum.eq(1))
        for (const row of claimants)
          yield row.error(claimantShare, `The claimants' shares total ${formatPercent(sum)}.`, "Make them total 100%.");
    },
  },
};
