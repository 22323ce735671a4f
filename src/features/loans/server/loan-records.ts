// A loan's records, held as revisions so that stored and unsaved ones are handled alike.
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import type { InputError } from "../../../core/values/problems.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { LOAN_KEY, loanNumber } from "../rules/columns.js";
import { loanName } from "../rules/note.js";
import { loans } from "../rules/registers.js";

export interface Outcome {
  readonly revisions: readonly Revision[];
  readonly faults: readonly InputError[];
}

export function refuse(...faults: InputError[]): Outcome {
  return { revisions: [], faults };
}

export function joined(outcomes: readonly Outcome[]): Outcome {
  return { revisions: outcomes.flatMap((one) => one.revisions), faults: outcomes.flatMap((one) => one.faults) };
}

export function loanKey({ row }: { readonly row: Row }): string {
  return row.key(LOAN_KEY);
}

/** With no action, which marks it as needing no saving. */
export function asStored(register: Register, before: RecordRow): Revision {
  return { register, before, row: rowOf(register, before), place: before.place, status: before.status, action: "" };
}

/** A register's stored records for these loans. */
export async function storedFor(
  db: Db,
  register: Register,
  rows: readonly { readonly row: Row }[],
): Promise<(of: { readonly row: Row }) => Revision[]> {
  const records = await findRecords(db, register, register === loans ? "key" : "together", new Set(rows.map(loanKey)));
  const byLoan = groupBy(
    records.sort((a, b) => a.id - b.id).map((record) => asStored(register, record)),
    loanKey,
  );
  return (of) => byLoan.get(loanKey(of)) ?? [];
}

/** Judges each loan's share of some check requests or transactions, beside its other stored ones. */
export async function byLoan(
  db: Db,
  register: Register,
  asked: readonly Revision[],
  judge: (loan: Revision, own: readonly [Revision, ...Revision[]], others: readonly Revision[]) => Outcome,
): Promise<Outcome> {
  const [loanOf, recordsOf] = [await storedFor(db, loans, asked), await storedFor(db, register, asked)];
  return joined(
    Array.from(groupBy(asked, loanKey).values(), (own) => {
      const [loan] = loanOf(own[0]);
      const others = recordsOf(own[0]).filter(({ before }) => !own.some((one) => one.before?.id === before?.id));
      if (loan) return judge(loan, own, others);
      const message = `This county has no loan ${loanName(own[0].row)}.`;
      return refuse(...own.map(({ row }) => row.error(loanNumber, message, "Check the fiscal year and number.")));
    }),
  );
}
