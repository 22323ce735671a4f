import type { Kysely } from "kysely";
import { appendOnly, numbered, required, type Engine } from "./tools.js";

export async function receivables(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await required(numbered(db, engine, "debt_events"), {
    record_id: "bigint",
    type: "text",
    date: "text",
    cents: "bigint",
    receipt: "text",
    note: "text",
    by_id: "text",
    by_name: "text",
    at: "text",
  })
    .addColumn("payment_id", "bigint")
    .execute();
  await db.schema.createIndex("debt_events_record").on("debt_events").column("record_id").execute();
  await appendOnly(db, engine, "debt_events");
}
