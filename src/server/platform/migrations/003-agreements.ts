import type { Kysely } from "kysely";
import { required } from "./tools.js";

export async function agreements(db: Kysely<unknown>): Promise<void> {
  await required(db.schema.createTable("unmet_obligations"), {
    register: "text",
    document: "text",
    status: "text",
    note: "text",
  })
    .addPrimaryKeyConstraint("unmet_obligations_key", ["register", "document"])
    .execute();
}
