import { receiptOf } from "../../../core/calculation/changes.js";
import { batchHash } from "../../confirm/record.js";
import type { Finding } from "../../platform/feature.js";
import type { Db } from "../../platform/store.js";
import { pagesOf, SMALL_PAGE } from "./tools.js";

export async function* checkBatches(db: Db): AsyncGenerator<Finding> {
  // Entries have no index by batch, so they are counted in one pass.
  const counted = await db
    .selectFrom("entries")
    .select((select) => ["batch_id", select.fn.countAll<number>().as("count")])
    .where("batch_id", "is not", null)
    .groupBy("batch_id")
    .execute();
  const counts = new Map(counted.map(({ batch_id, count }) => [batch_id, count]));
  const receipts = new Set<string>();
  for await (const batches of pagesOf(db, "batches", "id", SMALL_PAGE)) {
    for (const batch of batches) {
      const [about, count] = [{ check: "batches", subject: `Batch ${receiptOf(batch.id)}` }, counts.get(batch.id) ?? 0];
      receipts.add(receiptOf(batch.id));
      if (batchHash(batch) !== batch.hash) yield { ...about, problem: "It was altered." };
      if (count !== batch.entry_count)
        yield { ...about, problem: `The ledger has ${count} of its entries, but it made ${batch.entry_count}.` };
    }
  }
  for await (const requests of pagesOf(db, "requests", "key", SMALL_PAGE)) {
    for (const { answer } of requests) {
      const receipt = /^\{"receipt":"(R-\d+)"/.exec(answer)?.[1];
      if (receipt && !receipts.has(receipt))
        yield { check: "batches", subject: `Batch ${receipt}`, problem: "It is missing, but its receipt was given." };
    }
  }
}
