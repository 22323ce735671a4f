// Keeps the debt that another record causes in step with that record, however often it is corrected.
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { asCents, type Cents, toDollars } from "../../../core/values/money.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db } from "../../../server/platform/store.js";
import { standingEvents } from "../rules/balance.js";
import { debtPrincipal, debtReference } from "../rules/columns.js";
import { withdrawApproval } from "../rules/offsetting.js";
import { replaceLetter } from "./actions.js";
import { establishReceivables, type NewReceivable } from "./establish.js";
import { findReceivables, postEvents, type Receivable } from "./receivable.js";

type Named = Pick<NewReceivable, "county" | "reference">;

/** A cause's first debt has its reference. If the debtor is corrected, the next has that reference with -2, and so on. */
export function isNamed({ row }: Pick<Receivable, "row">, reference: string): boolean {
  return `${row.get(debtReference)}-`.startsWith(`${reference}-`);
}

export async function receivablesNamed(db: Db, { county, reference }: Named): Promise<Receivable[]> {
  const found: Receivable[] = [];
  for (;;) {
    const key = `${county.slice(0, 2)}|${county.slice(2)}|${nthReference(reference, found.length)}|`;
    const [next] = await findReceivables(db, "key", [key]);
    if (!next) return found;
    found.push(next);
  }
}

function nthReference(reference: string, earlier: number): string {
  return earlier > 0 ? `${reference}-${earlier + 1}` : reference;
}

/** Makes the debt as if it had always been for this amount, so that what was collected on it still counts. */
function restate(debt: Receivable, principal: Cents, note: string, date: IsoDate): void {
  const corrections = standingEvents(debt.events).filter(({ type, cents }) => type === "correction" && cents !== 0);
  for (const one of corrections) debt.add({ type: "correction", date, cents: asCents(-one.cents), note: one.note });
  debt.row.set(debtPrincipal, toDollars(principal));
  withdrawApproval(debt.row);
  replaceLetter(debt);
  debt.add({ type: "correction", date, note });
}

/** `owed` is what the cause now comes to, if anything. The caller holds the `registers` lock. */
export async function followCause(
  db: Db,
  named: Named,
  owed: Omit<NewReceivable, keyof Named> | undefined,
  note: string,
  stamp: Stamp,
): Promise<void> {
  const [debts, date] = [await receivablesNamed(db, named), dayOf(stamp.at)];
  const own = debts.find(({ record }) => record.producer === owed?.customer);
  for (const debt of debts) {
    const cents = debt.principal;
    if (!owed || debt !== own) {
      if (cents > 0) debt.add({ type: "correction", date, cents, note });
    } else if (cents !== owed.principal) restate(debt, owed.principal, note, date);
  }
  await postEvents(db, debts, stamp);
  if (owed && !own)
    await establishReceivables(
      { db },
      [{ ...owed, ...named, reference: nthReference(named.reference, debts.length) }],
      stamp,
    );
}
