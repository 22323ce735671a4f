import { createHash } from "node:crypto";
import { receiptOf } from "../../core/changes.js";
import { InputError } from "../../core/problems.js";
import { checkReceivables } from "../receivables/check.js";
import type { Db } from "../store/store.js";
import { checkAccounts } from "./checks/accounts.js";
import { checkBatches } from "./checks/batches.js";
import { checkFunds } from "./checks/funds.js";
import { checkLimits } from "./checks/limits.js";
import { checkRecords } from "./checks/records.js";
import { PAGE, pagesOf, parentsExist, SMALL_PAGE, type Check, type Finding } from "./checks/tools.js";
import type { Connection } from "./connection.js";
import { checkClaims } from "./checks/claims.js";
import { checkGrounds } from "./checks/grounds.js";
import { checkSignings } from "./checks/signings.js";

/** Another ledger adds its checks here, and its tables that only grow to `DIGESTED`. */
const CHECKS: readonly Check[] = [
  checkAccounts,
  checkBatches,
  checkFunds,
  checkLimits,
  checkRecords,
  checkReceivables,
  checkClaims,
  checkGrounds,
  checkSignings,
  parentsExist("debt_events", "record_id", "records", (id) => `Record ${id}`),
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
  debt_events: ["at", "id", "record_id", "type", "date", "cents", "receipt", "note", "payment_id", "by_id", "by_name"],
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
  for (const check of CHECKS)
    for await (const finding of check(db, migrations)) if ((finding.signedOn ?? since) >= since) yield finding;
}

/** One hash of all history, or of that before a day (UTC), which no later work changes. Both databases give the same. */
export async function digestOf(db: Db, before?: string): Promise<string> {
  const hash = createHash("sha256");
  for (const table of Object.keys(DIGESTED) as (keyof typeof DIGESTED)[]) {
    for await (const rows of pagesOf(db, table, "id", table === "batches" ? SMALL_PAGE : PAGE)) {
      for (const row of rows as Record<string, unknown>[]) {
        const values = DIGESTED[table].map((column) => row[column]);
        if (!before || String(values[0]) < before) hash.update(`${JSON.stringify([table, ...values])}\n`);
      }
    }
  }
  return hash.digest("hex");
}
