import { column, type Column } from "../../core/tables/columns.js";
import { formatPercent, total, type Decimal } from "../../core/values/decimal.js";
import { choice, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { customerNumber, share } from "../../core/calculation/program.js";
import type { Register } from "../../core/tables/register.js";
import { nameOnFile } from "./eligibility.js";

function customerColumn(name: string, label: string, help: string): Column<string> {
  return column(name, label, customerNumber.kind, help, { need: "key", width: 12 });
}

export const entityNumber: Column<string> = customerColumn(
  "entity_number",
  "Entity number",
  "The customer number of the entity or joint operation.",
);
export const memberNumber: Column<string> = customerColumn(
  "member_number",
  "Member number",
  "The member's customer number.",
);
export const contributionReduction: Column<Decimal> = column(
  "contribution_reduction_percent",
  "Member contribution reduction",
  percent(),
  "The part of this member's share that is not paid because they did not contribute to the operation. Leave it blank if there is none.",
  { need: "optional", width: 13 },
);
export const substantiveChange: Column<"Met" | "Not Met"> = column(
  "substantive_change",
  "Substantive change",
  choice(["Met", "Not Met"]),
  "With Not Met, this member's share is not paid.",
  {
    need: "optional",
    width: 12,
  },
);

export const members: Register = {
  id: "members",
  title: "Members and shares",
  summary: "Who owns each entity and joint operation, by program year.",
  family: "Producers",
  columns: [
    programYear,
    entityNumber,
    memberNumber,
    { ...share, help: "The member's share, such as 50%." },
    contributionReduction,
    substantiveChange,
  ],
  key: [programYear, entityNumber, memberNumber],
  headline: [nameOnFile, share],
  derived: [nameOnFile],
  editors: ["county", "state"],
  producer: entityNumber,
  related: memberNumber,
  together: {
    by: [programYear, entityNumber],
    *check(rows) {
      const sum = total(rows.map((row) => row.get(share)));
      const message = `The shares of ${rows[0].get(entityNumber)} total ${formatPercent(sum)}.`;
      if (!sum.eq(1))
        for (const row of rows) yield row.error(share, message, "List all its members, with shares that total 100%.");
    },
  },
};

export const combinedWith: Column<string> = customerColumn(
  "combined_with",
  "Combined with",
  "The customer number of the producer whose limit this one shares.",
);
const combinationReason = column(
  "reason",
  "Reason",
  choice(["Combined producer", "Minor child"]),
  "Why they share a limit.",
  { need: "optional", width: 20 },
);

export const combinations: Register = {
  id: "combinations",
  title: "Combined producers",
  summary: "Producers who share one payment limit, such as a minor and a parent.",
  family: "Producers",
  columns: [programYear, customerNumber, combinedWith, combinationReason],
  key: [programYear, customerNumber, combinedWith],
  headline: [nameOnFile, combinationReason],
  derived: [nameOnFile],
  editors: ["county", "state"],
  producer: customerNumber,
  related: combinedWith,
  *check(row) {
    if (row.get(customerNumber) === row.get(combinedWith))
      yield row.error(combinedWith, "It is the same producer.", "Enter the other producer's number.");
  },
};
