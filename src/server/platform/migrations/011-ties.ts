import { type Kysely, sql } from "kysely";
import type { Engine } from "./tools.js";

/** With no index of their own, PostgreSQL reads all of the nation's combinations to find those of a few producers. */
export async function ties(db: Kysely<unknown>, engine: Engine): Promise<void> {
  if (engine === "sqlite") return;
  for (const side of ["producer", "related"])
    await sql`create index ${sql.id(`records_ties_${side}`)} on records (${sql.id(side)}, year)
      where register in ('members', 'combinations')`.execute(db);
}
