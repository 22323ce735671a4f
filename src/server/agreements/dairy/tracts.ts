// Which operations have contracts on the same tract.
import { distinctBy, groupBy } from "../../../core/collections.js";
import { programYear } from "../../../core/places.js";
import { ownPlace } from "../../../core/register.js";
import type { Row } from "../../../core/row.js";
import { ENDED, STATUS } from "../../../payments/agreements/agreement.js";
import { CONTRACT, dairyContracts } from "../../../payments/agreements/dairy/contracts.js";
import { coverageOf } from "../../../payments/agreements/dairy/coverage.js";
import { operation, SITE } from "../../../payments/agreements/dairy/operations.js";
import type { Tenure } from "../../../payments/agreements/dairy/tracts.js";
import { rowOf } from "../../registers/records.js";
import { overChunks, type Db } from "../../store/store.js";
import { queuePayment } from "../obligations.js";
import { filesOf } from "./files.js";

const TRACT = [programYear, ...SITE];

/** Gives the other operations' contracts that stand on any of these rows' tracts. `unsaved` ones count too. */
export async function neighboursOf(
  db: Db,
  rows: readonly Row[],
  unsaved: readonly Row[] = [],
): Promise<(row: Row) => Tenure[]> {
  const standing = [...unsaved];
  for (const [year, own] of groupBy(rows, (row) => Number(row.get(programYear)))) {
    const query = db
      .selectFrom("records")
      .select(["together", "content"])
      .where("register", "=", dairyContracts.id)
      .where("year", "=", year)
      .where("removed", "=", 0)
      .where("status", "not in", ENDED);
    const found = await overChunks(new Set(own.map(ownPlace)), (some) => query.where("place", "in", some).execute());
    const tracts = new Set(own.map((row) => row.key(TRACT)));
    for (const record of found) if (tracts.has(tractOf(record))) standing.push(rowOf(dairyContracts, record));
  }
  const byTract = groupBy(
    distinctBy(standing, (row) => row.key(CONTRACT)),
    (row) => row.key(TRACT),
  );
  const others = (row: Row): Row[] => byTract.get(row.key(TRACT))?.filter((one) => !one.agrees(row, operation)) ?? [];
  const files = await filesOf(db, rows.flatMap(others));
  return (row) =>
    others(row).map((contract) => ({
      contract,
      periods: coverageOf(files(contract.get(operation)), contract).periods,
    }));
}

/** A contract's key, less its operation. */
function tractOf({ together }: { readonly together: string }): string {
  return together.slice(together.indexOf("|") + 1);
}

/** A corrected figure recalculates a tract as one operation's, so it reaches a shared tract only this way. */
export async function recalculateSharedTracts(db: Db): Promise<void> {
  const approved = await db
    .selectFrom("records")
    .select(["together", "year"])
    .distinct()
    .where("register", "=", dairyContracts.id)
    .where("removed", "=", 0)
    .where("status", "=", STATUS.approved)
    .execute();
  const shared = [...groupBy(approved, tractOf).values()].filter((own) => own.length > 1);
  await queuePayment(
    db,
    dairyContracts,
    shared.map(([{ together, year }]) => ({ key: together, year })),
  );
}
