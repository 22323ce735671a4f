import type { ReactElement } from "react";
import type { Answered } from "../../../api/contract.js";
import { waitingCorrection } from "../../../core/tables/corrections.js";
import { allColumns, type Register } from "../../../core/tables/register.js";
import { formatMoney } from "../../../core/values/money.js";
import { RecordChanges } from "./RecordChanges.js";
import { Notice } from "./notices.js";
import { Facts } from "./page.js";

export type Effect = Answered<"POST /:register/actions/preview", never>;

const RECORDS_SHOWN = 5;

export function ActionEffect({
  register,
  effect,
}: {
  readonly register: Register;
  readonly effect: Effect;
}): ReactElement {
  // A report's columns repeat what the others say.
  const columns = allColumns(register).filter((one) => one !== waitingCorrection && !one.name.startsWith("age_"));
  return (
    <Notice tone="info">
      <p>Nothing is saved yet. This is what would change.</p>
      {effect.records.slice(0, RECORDS_SHOWN).map(({ before, after }) => (
        <RecordChanges key={before.key} columns={columns} before={before.values} after={after.values} />
      ))}
      <p>{effect.totals.length > 0 ? "In the producer's statement:" : "The producer's statement stays the same."}</p>
      <Facts
        facts={effect.totals.map(({ name, before, after }) => [name, `${formatMoney(before)} → ${formatMoney(after)}`])}
      />
    </Notice>
  );
}
