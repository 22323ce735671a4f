import { Kysely } from "kysely";
import { type Engine, numbered, required } from "./tools.js";

export async function reviews(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await required(numbered(db, engine, "reviews"), {
    program: "text",
    year: "integer",
    county: "text",
    unit: "text",
    customer: "text",
    item: "text",
    inputs: "text",
    gross: "bigint",
    by_id: "text",
    by_name: "text",
    at: "text",
  })
    .addColumn("cleared_at", "text")
    .execute();
  await db.schema.createIndex("reviews_unit").on("reviews").columns(["county", "year", "unit"]).execute();
  for (const [table, name, type, first] of [
    ["accounts", "stake", "bigint", 0],
    ["accounts", "reviewed", "integer", 0],
    ["accounts", "reviews", "text", "[]"],
    ["payments", "unusual", "integer", 0],
  ] as const)
    await db.schema
      .alterTable(table)
      .addColumn(name, type, (column) => column.notNull().defaultTo(first))
      .execute();
}
