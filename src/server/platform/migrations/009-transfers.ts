import { type Kysely, sql } from "kysely";

export async function transfers(db: Kysely<unknown>): Promise<void> {
  await db.schema
    .alterTable("payments")
    .addColumn("transferred", "bigint", (column) => column.notNull().defaultTo(0))
    .execute();

  // Dairies and ARC-IC farms have wider identities, so the server finds their claims again before it answers any request.
  for (const table of ["claims", "rights"]) await sql`delete from ${sql.table(table)}`.execute(db);
  await sql`insert into work (kind, year, subject)
    select 'upgrade', year, county || ' claims' from accounts
    where not exists (select 1 from work where kind = 'upgrade' and work.year = accounts.year and subject = county)
    group by year, county order by year, county`.execute(db);
}
