// An operation that is deleted from its farm needs a succession, or to be put back (2-DMC 32 to 34).
import { programYear } from "../../../core/tables/places.js";
import { customerNumber, farmNumber } from "../../../core/calculation/program.js";
import { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { farmProducers } from "../../farm-contracts/rules/farm-registers.js";
import { predecessor } from "../rules/changes.js";
import { coverageOf, historyFor, ofKind, siteAfter } from "../rules/coverage.js";
import { dairyOperations, operation, SITE } from "../rules/operations.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import { filesOf } from "./files.js";
import { requireReview } from "./review.js";

/** Says of a contract of these operations why the farm records no longer bear it out, if they do not. */
export async function farmMismatches(
  db: Db,
  operations: readonly Row[],
): Promise<(contract: Row) => string | undefined> {
  const files = await filesOf(db, operations);
  const expected = [...new Set(operations.map((row) => row.get(operation)))].map(files).flatMap((file) =>
    file.contracts.flatMap(({ rows: [contract] }) => {
      const history = historyFor(file, Number(contract.get(programYear)))?.rows[0];
      const explained =
        !history ||
        siteAfter(history, file.changes) !== history.key(SITE) ||
        file.changes.some((change) => change.peek(predecessor) === history.get(customerNumber)) ||
        ofKind(file.changes, "Merger").length > 0 ||
        coverageOf(file, contract).dissolved;
      if (explained) return [];
      const onFarm = new Row(undefined, history);
      onFarm.set(programYear, contract.get(programYear));
      return [{ contract: contract.key([operation, programYear]), onFarm, key: onFarm.key(farmProducers.key) }];
    }),
  );
  const keys = pluck(expected, "key");
  const found = await findRecords(db, farmProducers, "key", keys, { removedToo: true });
  const deleted = new Set(found.filter(({ removed }) => removed).map(({ key }) => key));
  const reasons = new Map(
    expected
      .filter(({ key }) => deleted.has(key))
      .map(({ contract, onFarm }) => [
        contract,
        `Producer ${onFarm.get(customerNumber)} has been deleted from farm ${onFarm.get(farmNumber)}.`,
      ]),
  );
  return (contract) => reasons.get(contract.key([operation, programYear]));
}

export async function compareWithFarms(tx: Tx, stamp: Stamp): Promise<void> {
  const deleted = tx.db
    .selectFrom("records")
    .select("producer")
    .where("register", "=", farmProducers.id)
    .where("removed", "=", 1);
  const histories = await tx.db
    .selectFrom("records")
    .select("content")
    .where("register", "=", dairyOperations.id)
    .where("producer", "in", deleted)
    .execute();
  const operations = histories.map((record) => rowOf(dairyOperations, record));
  await requireReview(tx, operations, await farmMismatches(tx.db, operations), stamp);
}
