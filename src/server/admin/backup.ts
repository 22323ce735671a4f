import { invariant } from "../../core/values/problems.js";
import { plural } from "../../core/values/text.js";
import { type Part, writeArchive } from "./archive.js";
import type { Connection } from "./connection.js";
import { lastNumber, rowsIn, tablesOf } from "./tables.js";

/** What both databases store alike, and JSON carries exactly. */
function isPortable(value: unknown): boolean {
  return value === null || typeof value === "string" || Number.isSafeInteger(value);
}

/** Writes every table of a snapshot to a new file. Gives the number of rows. */
export async function backUp(snapshot: Connection, file: string): Promise<number> {
  let rows = 0;
  async function* parts(): AsyncGenerator<Part[]> {
    for (const table of await tablesOf(snapshot)) {
      yield [{ table: table.name, columns: table.columns, lastNumber: await lastNumber(snapshot, table) }];
      for await (const some of rowsIn(snapshot, table)) {
        invariant(
          some.every((values) => values.every(isPortable)),
          `${table.name} holds only text and whole numbers`,
        );
        rows += some.length;
        snapshot.db.onProgress?.(`Backing up ${table.name}: ${plural(rows, "row")} in all`);
        yield some;
      }
    }
  }
  await writeArchive(file, { at: new Date().toISOString(), migrations: snapshot.migrations }, parts());
  return rows;
}
