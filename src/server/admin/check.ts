import { createHash } from "node:crypto";
import { receiptOf } from "../../core/calculation/changes.js";
import { InputError } from "../../core/values/problems.js";
import type { Check, Finding } from "../platform/feature.js";
import type { Db } from "../platform/store.js";
import { checkAccounts, checkReplacedRows } from "./checks/accounts.js";
import { checkBatches } from "./checks/batches.js";
import { checkClaims } from "./checks/claims.js";
import { checkFunds } from "./checks/funds.js";
import { checkLimits } from "./checks/limits.js";
import { checkRecords } from "./checks/records.js";
import { checkSignings } from "./checks/signings.js";
import { checkStatements } from "./checks/statements.js";
import { type Numbered, PAGE, pagesOf, parentsExist, SMALL_PAGE } from "./checks/tools.js";
import type { Connection } from "./connection.js";

const CHECKS: readonly Check[] = [
  checkAccounts,
  checkBatches,
  checkFunds,
  checkLimits,
  checkRecords,
  checkClaims,
  checkReplacedRows,
  checkSignings,
  checkStatements,

  parentsExist("entries", "account_id", "accounts", (id) => `Account ${id}`),
  parentsExist("payments", "account_id", "accounts", (id) => `Account ${id}`),
  parentsExist("entries", "batch_id", "batches", (id) => `Batch ${receiptOf(id)}`),
  parentsExist("transactions", "payment_id", "payments", (id) => `Payment ${id}`),
  parentsExist("record_versions", "record_id", "records", (id) => `Record ${id}`),
];

/** Each table's date, then its other columns. Operators keep digests, so a released list never changes. */
const DIGESTED = {
  batches: ["at", "id", "hash"],
  entries: ["at", "id", "hash"],
  transactions: ["date", "id", "payment_id", "account_id", "county", "item", "cents"],
  record_versions: ["at", "id", "record_id", "version", "action", "status", "content", "by_id", "by_name"],
} as const;

/** The last migration of the first release. Its ledgers are checked as they are, before any upgrade. */
const OLDEST_CHECKED = "005-receivables";

/** `since` leaves out what was wrong with signings before that day. */
export async function* findingsIn({ db, migrations }: Connection, since: string = ""): AsyncGenerator<Finding> {
  if (!migrations.includes(OLDEST_CHECKED)) {
    throw new InputError(
      "The database was written by an older release, and has not been touched.",
      "Check it with that release, or back it up and start this release's server on it.",
    );
  }
  for (const check of [...CHECKS, ...db.features.flatMap(({ checks = [] }) => checks)])
    for await (const finding of check(db, migrations)) if ((finding.signedOn ?? since) >= since) yield finding;
}

/** One hash of all history, or of that before a day (UTC), which no later work changes. Both databases give the same. */
export async function digestOf(db: Db, before?: string): Promise<string> {
  const hash = createHash("sha256");
  const tables = [DIGESTED, ...db.features.map(({ digested = {} }) => digested)];
  for (const [table, columns] of tables.flatMap((own) => Object.entries(own) as [Numbered, readonly string[]][])) {
    for await (const rows of pagesOf(db, table, "id", table === "batches" ? SMALL_PAGE : PAGE)) {
      for (const row of rows as Record<string, unknown>[]) {
        const values = columns.map((column) => row[column]);
        if (!before || String(values[0]) < before) hash.update(`${JSON.stringify([table, ...values])}\n`);
      }
    }
  }
  return hash.digest("hex");
}
