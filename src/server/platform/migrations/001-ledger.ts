import { sql, type Kysely } from "kysely";
import { appendOnly, numbered, required, type Engine } from "./tools.js";

export async function ledger(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await required(db.schema.createTable("requests"), { key: "text", content_hash: "text", answer: "text", at: "text" })
    .addPrimaryKeyConstraint("requests_key", ["key"])
    .execute();

  await required(numbered(db, engine, "batches"), {
    program: "text",
    by_id: "text",
    by_name: "text",
    at: "text",
    rules_version: "text",
    rows: "text",
    figures: "text",
    entry_count: "integer",
    hash: "text",
  }).execute();

  await required(numbered(db, engine, "accounts"), {
    program: "text",
    year: "integer",
    county: "text",
    unit: "text",
    customer: "text",
    name: "text",
    amounts: "text",
    gross: "bigint",
    batch_id: "integer",
    changed_by: "text",
    changed_at: "text",
    head: "text",
  })
    .addColumn("approval_date", "text")
    .addUniqueConstraint("accounts_key", ["county", "year", "unit", "program", "customer"])
    .addCheckConstraint("accounts_gross", sql`gross >= 0`)
    .execute();
  await db.schema.createIndex("accounts_customer").on("accounts").columns(["customer", "year"]).execute();

  await required(numbered(db, engine, "entries"), {
    account_id: "integer",
    at: "text",
    by_id: "text",
    by_name: "text",
    type: "text",
    cents: "bigint",
    detail: "text",
    hash: "text",
  })
    .addColumn("item", "text")
    .addColumn("batch_id", "integer")
    .execute();
  await db.schema.createIndex("entries_account").on("entries").columns(["account_id", "id"]).execute();
  await appendOnly(db, engine, "entries");
  await appendOnly(db, engine, "batches");

  await required(numbered(db, engine, "figure_loads"), {
    title: "text",
    file_name: "text",
    content_hash: "text",
    status: "text",
    proposed_by_id: "text",
    proposed_by: "text",
    proposed_at: "text",
    counts: "text",
    problems: "text",
  })
    .addColumn("version", "integer", (column) => column.unique())
    .addColumn("decided_by", "text")
    .addColumn("decided_at", "text")
    .execute();
  await required(numbered(db, engine, "figure_rows"), {
    load_id: "integer",
    state: "text",
    year: "integer",
    status: "text",
    figures: "text",
  }).execute();
  await db.schema.createIndex("figure_rows_place").on("figure_rows").columns(["state", "year"]).execute();
  await db.schema.createIndex("figure_rows_load").on("figure_rows").columns(["load_id", "status"]).execute();

  await required(numbered(db, engine, "work"), { kind: "text", year: "integer", subject: "text" }).execute();
}
