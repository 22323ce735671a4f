import { sql, type Kysely } from "kysely";
import { appendOnly, numbered, required, type Engine } from "./tools.js";

export async function payments(db: Kysely<unknown>, engine: Engine): Promise<void> {
  const added = {
    standing: "queued",
    settlement: "",
    reduction: 0,
    sequestration: 0,
    net: 0,
    signed: 0,
    signed_items: "[]",
  };
  for (const [name, first] of Object.entries(added)) {
    await db.schema
      .alterTable("accounts")
      .addColumn(name, first === 0 ? "bigint" : "text", (column) => column.notNull().defaultTo(first))
      .execute();
  }

  await required(numbered(db, engine, "payments"), {
    ...{ account_id: "integer", county: "text", status: "text", cents: "bigint", lines: "text" },
    ...{ reason: "text", created_at: "text", due: "text" },
  })
    .addColumn("certified_by_id", "text")
    .addColumn("certified_by", "text")
    .addColumn("closed_by", "text")
    .addColumn("closed_at", "text")
    .addColumn("interest", "bigint")
    .addColumn("paid_to", "text")
    .execute();
  await db.schema.createIndex("payments_account").on("payments").column("account_id").execute();
  await db.schema.createIndex("payments_worklist").on("payments").columns(["status", "county", "id"]).execute();
  await sql`create unique index payments_one_open on payments (account_id) where closed_at is null`.execute(db);

  await required(numbered(db, engine, "transactions"), {
    payment_id: "integer",
    account_id: "integer",
    county: "text",
    item: "text",
    cents: "bigint",
    date: "text",
  })
    .addUniqueConstraint("transactions_once", ["payment_id", "item"])
    .execute();
  await db.schema.createIndex("transactions_county").on("transactions").columns(["county", "id"]).execute();
  await appendOnly(db, engine, "transactions");

  await required(db.schema.createTable("funds"), {
    program: "text",
    year: "integer",
    county: "text",
    committed: "bigint",
  })
    .addPrimaryKeyConstraint("funds_key", ["program", "year", "county"])
    .addCheckConstraint("funds_committed", sql`committed >= 0`)
    .execute();

  await required(numbered(db, engine, "records"), {
    ...{
      register: "text",
      key: "text",
      year: "integer",
      place: "text",
      producer: "text",
      related: "text",
      together: "text",
    },
    ...{ status: "text", version: "integer", removed: "integer", content: "text", search: "text" },
    ...{ entered_by_id: "text", changed_by: "text", changed_at: "text" },
  })
    .addUniqueConstraint("records_key", ["register", "key"])
    .execute();
  for (const column of ["producer", "related", "together", "place"]) {
    await db.schema.createIndex(`records_${column}`).on("records").columns(["register", column, "year"]).execute();
  }
  await required(numbered(db, engine, "record_versions"), {
    ...{ record_id: "integer", version: "integer", action: "text", status: "text", content: "text" },
    ...{ by_id: "text", by_name: "text", at: "text" },
  })
    .addUniqueConstraint("record_versions_key", ["record_id", "version"])
    .execute();
  await appendOnly(db, engine, "record_versions");
  await db.schema.createIndex("work_kind").on("work").columns(["kind", "id"]).execute();
  await db.schema.createIndex("work_subject").on("work").column("subject").execute();
}
