import { sql, type Kysely } from "kysely";
import { numbered, required, type Engine } from "./tools.js";

export async function paidOnce(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await required(db.schema.createTable("claims"), {
    account_id: "bigint",
    item: "text",
    right_key: "text",
    holder: "text",
    share: "bigint",
    disputed: "integer",
  })
    .addPrimaryKeyConstraint("claims_key", ["account_id", "item", "right_key"])
    .execute();
  await db.schema.createIndex("claims_right").on("claims").column("right_key").execute();

  await required(db.schema.createTable("rights"), { key: "text", holder: "text", share: "bigint" })
    .addPrimaryKeyConstraint("rights_one_holder", ["key"])
    .addCheckConstraint("rights_whole_share", sql`share <= 1000000000`)
    .execute();

  await required(db.schema.createTable("holds"), { account_id: "bigint", cause: "text", reason: "text" })
    .addPrimaryKeyConstraint("holds_key", ["account_id", "cause"])
    .execute();

  for (const column of ["certified_terms", "note"])
    await db.schema.alterTable("payments").addColumn(column, "text").execute();

  await required(numbered(db, engine, "change_requests"), {
    content_hash: "text",
    request: "text",
    requester: "text",
    customers: "text",
    status: "text",
  }).execute();
  await db.schema.createIndex("change_requests_status").on("change_requests").column("status").execute();

  // Finding an amount's claims needs the programs, so the server does it before it answers any request.
  await sql`insert into work (kind, year, subject)
    select 'upgrade', year, county from accounts group by year, county order by year, county`.execute(db);
}
