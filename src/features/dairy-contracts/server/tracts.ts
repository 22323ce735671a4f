// Which operations have contracts on the same tract.
import { distinctBy, groupBy } from "../../../core/values/collections.js";
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { ENDED, STATUS } from "../../agreements/rules/agreement.js";
import { CONTRACT, dairyContracts } from "../rules/contracts.js";
import { coverageOf } from "../rules/coverage.js";
import { operation, SITE } from "../rules/operations.js";
import type { Tenure } from "../rules/tracts.js";
import { rowOf } from "../../../server/ledger/records.js";
import { overChunks, type Db } from "../../../server/platform/store.js";
import { queuePayment } from "../../agreements/server/obligations.js";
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
