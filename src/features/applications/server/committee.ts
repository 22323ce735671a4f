// PLIP's committee figure replaces two of the producer's, and may stand on another row than they do.
import { groupBy } from "../../../core/values/collections.js";
import { isCommittees } from "../../../programs/pandemic/columns.js";
import { findRecords, rowOf, TYPED } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { FILING, formOf } from "../rules/forms.js";
import { applications } from "../rules/register.js";

/** Clears a committee's total for the whole application when a figure that it replaced changes, so that it is asked again. */
export async function withoutStaleTotals(db: Db, asked: readonly Revision[]): Promise<Revision[]> {
  const revisions = [...asked];
  const typed = asked.filter(({ action, removed }) => removed || TYPED.includes(action));
  for (const [key, own] of groupBy(typed, ({ row }) => row.key(FILING))) {
    const whole = (formOf(own[0].row).program.facts ?? []).flatMap(({ columns }) => columns);
    const total = whole.find((one) => isCommittees(one) && !whole.some(({ name }) => `coc_${name}` === one.name));
    if (!total) continue;
    const stored = (await findRecords(db, applications, "together", [key])).map((before): Revision => {
      const { place, status } = before;
      return {
        register: applications,
        before,
        row: rowOf(applications, before),
        place,
        status,
        action: "Another row changed",
      };
    });
    const others = stored.filter(({ before }) => !own.some((one) => one.before?.id === before?.id));
    const kept = [...own.filter(({ removed }) => !removed), ...others];
    const changed = whole.filter((column) => {
      const [was, is] = [stored, kept].map((some) => some.find(({ row }) => row.isFilled(column))?.row.text(column));
      return was !== is;
    });
    if (changed.length === 0 || changed.includes(total)) continue;
    revisions.push(...others.filter(({ row }) => row.isFilled(total)));
    for (const { row } of kept) row.set(total, undefined);
  }
  return revisions;
}
