import type { Row } from "../../core/tables/row.js";
import { Directory } from "../../payments/directory.js";
import { eligibility } from "../../payments/registers/eligibility.js";
import { combinations, members } from "../../payments/registers/ownership.js";
import { producers } from "../../payments/registers/producers.js";
import type { RecordRow } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";
import { findRows, rowOf } from "./records.js";

/** Producers who are tied by ownership or combination, and so may use each other's limits. */
export interface LimitGroup {
  readonly year: number;
  readonly customers: readonly string[];
  readonly members: readonly Row[];
  readonly combinations: readonly Row[];
  /** The two producers of each membership and combination. */
  readonly ties: readonly (readonly [string, string])[];
}

type Tie = Pick<RecordRow, "id" | "register" | "producer" | "related" | "content">;

/** The memberships and combinations that have any of these producers on either side. */
function tiesOf(db: Db, year: number, customers: readonly string[]): Promise<Tie[]> {
  const ties = db
    .selectFrom("records")
    .select(["id", "register", "producer", "related", "content"])
    .where("register", "in", [members.id, combinations.id])
    .where("year", "=", year)
    .where("removed", "=", 0);
  return overChunks(customers, (some) =>
    ties
      .where("producer", "in", some)
      .unionAll(ties.where("related", "in", some))
      .execute(),
  );
}

export async function limitGroupOf(db: Db, year: number, from: readonly string[]): Promise<LimitGroup> {
  const customers = new Set(from);
  const ties = new Map<number, Tie>();
  for (let frontier = [...customers]; frontier.length > 0;) {
    const found = await tiesOf(db, year, frontier);
    for (const record of found) ties.set(record.id, record);
    frontier = [...new Set(found.flatMap(({ producer, related }) => [producer, related]))].filter(
      (customer) => !customers.has(customer),
    );
    for (const customer of frontier) customers.add(customer);
  }
  // Members take their turns at a limit in the order that they were entered.
  const inOrder = [...ties.values()].sort((a, b) => a.id - b.id);
  const rowsOf = (register: typeof members): Row[] =>
    inOrder.filter((record) => record.register === register.id).map((record) => rowOf(register, record));
  return {
    year,
    customers: [...customers],
    members: rowsOf(members),
    combinations: rowsOf(combinations),
    ties: inOrder.map(({ producer, related }) => [producer, related]),
  };
}

export async function directoryOf(db: Db, limitGroup: LimitGroup): Promise<Directory> {
  return new Directory({
    ...limitGroup,
    producers: await findRows(db, producers, "producer", limitGroup.customers),
    eligibility: await findRows(db, eligibility, "producer", limitGroup.customers, limitGroup.year),
  });
}
