// SQLite by way of libSQL, whose binaries come as npm packages, so that installing needs no compiler.
import { pathToFileURL } from "node:url";
import type { SqliteDatabase, SqliteStatement } from "kysely";
import Database from "libsql";

export interface Sqlite extends SqliteDatabase {
  exec(statements: string): void;
}

const BUSY_MS = 30_000;
/** A statement's memory is freed only when it is collected, so those that recur are kept and used again. */
const STATEMENTS_KEPT = 300;

/** `path` may be `:memory:`, or empty for a temporary file. */
export function openSqlite(path: string, isReadOnly: boolean = false): Sqlite {
  // libSQL ignores its own option for this.
  const database = new Database(isReadOnly ? `${pathToFileURL(path).href}?mode=ro` : path);
  database.exec(`pragma busy_timeout = ${BUSY_MS}`);
  const statements = new Map<string, SqliteStatement>();
  const prepared = (text: string): SqliteStatement => {
    const statement = database.prepare(text) as unknown as SqliteStatement;
    // libSQL would ask the native library again at every use.
    return Object.defineProperty(statement, "reader", { value: statement.reader });
  };
  return {
    get inTransaction() {
      return database.inTransaction;
    },
    exec: (text) => void database.exec(text),
    prepare(text) {
      const statement = statements.get(text) ?? prepared(text);
      statements.delete(text);
      // A kept statement remembers its columns, which a change of schema may alter.
      if (/^\s*(create|alter|drop|pragma)\b/i.test(text)) statements.clear();
      else statements.set(text, statement);
      if (statements.size > STATEMENTS_KEPT) statements.delete(statements.keys().next().value as string);
      return statement;
    },
    close() {
      // The file stays open until the last statement is collected, so it is left unlocked and whole.
      if (database.inTransaction) database.exec("rollback");
      if (!isReadOnly) database.exec("pragma busy_timeout = 0; pragma wal_checkpoint(truncate)");
      statements.clear();
      database.close();
    },
  };
}
