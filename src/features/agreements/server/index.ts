import { approvalDate } from "../../../core/calculation/program.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { programById } from "../../../programs/catalog.js";
import { amountsOf } from "../../../server/ledger/accounts.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { FeatureHooks, PendingChange, Task } from "../../../server/platform/feature.js";
import type { Db } from "../../../server/platform/store.js";
import type { Work } from "../../../server/platform/work.js";
import { checkContractConflicts } from "./check.js";
import { conflictProblems, holdConflicting, releaseCorrected } from "./conflicts.js";
import { documentsOf } from "./documents.js";
import { countiesWithDocuments, newlyDue } from "./newly-due.js";
import { queuePayment, rejectedWaiting, retryObligations } from "./obligations.js";
import { payNow } from "./pay.js";
import { producerHandlers } from "./producer-handlers.js";
import { type PaymentSource, sourceOf, sourcesOf } from "./source.js";

/** The documents that queued work names, by their kind. */
function documentsNamed(db: Db, work: readonly Work[]): { source: PaymentSource; keys: string[] }[] {
  return sourcesOf(db).map((source) => {
    const prefix = `${source.agreement.id} `;
    return {
      source,
      keys: work.flatMap(({ subject }) => (subject.startsWith(prefix) ? subject.slice(prefix.length) : [])),
    };
  });
}

const payDocuments: Task = {
  kind: "agreement",
  async run(tx, work, { at }) {
    await tx.lock(["figures", "registers"], "shared");
    for (const { source, keys } of documentsNamed(tx.db, [work]))
      for (const key of keys) await payNow(tx, source, key, at);
  },
};

export const hooks: FeatureHooks = {
  handlers: producerHandlers,
  tasks: [payDocuments],
  checkBatch: conflictProblems,
  confirmed: releaseCorrected,
  retry: (db, cause) => retryObligations(db, cause === "claim" ? "Rejected" : undefined),
  countiesWithDocuments,
  newlyDue,
  waiting: rejectedWaiting,
  upgrade: holdConflicting,
  recalculated: holdConflicting,
  checks: [checkContractConflicts],

  async approvalDates(db, accounts) {
    const dates: [number, IsoDate][] = [];
    for (const account of accounts.filter(({ approval_date }) => !approval_date)) {
      const [program, keys] = [
        programById(account.program),
        amountsOf(account).flatMap(({ document }) => document ?? []),
      ];
      const source = keys.length > 0 && program.columns.includes(approvalDate) && sourceOf(db, program);
      const date = source && (await documentsOf(db, source.agreement, keys))[0]?.rows[0].peek(approvalDate);
      if (date) dates.push([account.id, date]);
    }
    return dates;
  },

  async pendingChanges(db, work) {
    const changes: PendingChange[] = [];
    for (const { source, keys } of documentsNamed(db, work))
      for (const document of await documentsOf(db, source.agreement, keys))
        changes.push({
          ...source.scope(document),
          programs: source.programsCovered,
          customers: document.rows.map((row) => row.get(source.agreement.rules.producer)),
          apply: (tx, at) => payNow(tx, source, document.key, at),
        });
    return changes;
  },

  async recordsBehind(db, program, keys) {
    const source = sourceOf(db, program);
    if (!source) return [];
    const own = await findRecords(db, source.agreement, "together", keys);
    const rows = own.map((record) => rowOf(source.agreement, record));
    return [...own, ...((await source.inputRecords?.(db, rows)) ?? [])];
  },

  async recalculate(db, { program, year }, keys) {
    const source = sourceOf(db, programById(program));
    if (source)
      await queuePayment(
        db,
        source.agreement,
        keys.map((key) => ({ key, year })),
      );
  },
};
