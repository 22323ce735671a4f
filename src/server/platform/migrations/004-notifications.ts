import type { Kysely } from "kysely";
import { numbered, required, type Engine } from "./tools.js";

export async function notifications(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await required(numbered(db, engine, "notifications"), {
    place: "text",
    register: "text",
    text: "text",
    at: "text",
    dismissed_by: "text",
  }).execute();
  await db.schema.createIndex("notifications_open").on("notifications").columns(["dismissed_by", "place"]).execute();
}
