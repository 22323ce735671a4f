import type { ReactElement } from "react";
import type { Batch, Expected, Line, Preview } from "../../../api/routes/batches.js";
import { Decimal, total, ZERO } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { listOf, plural } from "../../../core/values/text.js";
import { applyQuickFixes, zeroingRows } from "../../sheets/quick-fixes.js";
import { useRuntime } from "../parts/hooks.js";
import { sumOf } from "../parts/Net.js";
import { accountTitle } from "../parts/Payment.js";
import { TaskButton } from "../parts/controls.js";
import { List, Notice } from "../parts/notices.js";

/** How much of what was signed the account would no longer be owed. */
export function overpaymentOf({ settlement: { hold, items }, signed }: Expected): Decimal {
  return hold ? ZERO : Decimal.max(ZERO, new Decimal(signed).minus(sumOf(items, "net")));
}

interface Props {
  readonly batch: Batch;
  readonly preview: Preview;
  readonly changes: readonly Line[];
  recheck(): void;
}

/** What confirming would do besides recording the amounts. */
export function Consequences({ batch, preview: { expected }, changes }: Omit<Props, "recheck">): ReactElement {
  const overpaid = total(expected.map(overpaymentOf));
  const unseen = new Set(batch.rows.filter(({ seen }) => !seen).map(({ row }) => row));
  const replaced = changes.flatMap(({ row, previousReceipt }) => (unseen.has(row) && previousReceipt) || []);
  return (
    <>
      {replaced.length > 0 && (
        <Notice tone="warning">
          This sheet replaces {plural(replaced.length, "amount")} recorded from another one, under{" "}
          {listOf([...new Set(replaced)].sort(), "and")}. Check that it is the newer of the two.
        </Notice>
      )}
      {overpaid.gt(0) && (
        <Notice tone="warning">
          {formatMoney(overpaid)} that is already signed will become an overpayment. It is taken from the producer’s
          next payment, or else sent to receivables.
        </Notice>
      )}
    </>
  );
}

/** Shown beside any problems too, since the old payment is often what a new one is refused for. */
export function TypedOver({ batch, preview: { leftBehind }, recheck }: Omit<Props, "changes">): ReactElement | null {
  const runtime = useRuntime();
  if (leftBehind.length === 0) return null;
  return (
    <Notice tone="warning">
      <p>You typed another payment over a row that had a receipt. These recorded payments would still be paid:</p>
      <List items={leftBehind}>
        {(one) =>
          [one.name || one.customer, accountTitle({ ...one, program: batch.program }), one.item, formatMoney(one.gross)]
            .filter(Boolean)
            .join(" · ")
        }
      </List>
      <TaskButton
        doing="Changing the sheet"
        task={() => applyQuickFixes(runtime, (sheet) => zeroingRows(sheet, leftBehind)).then(recheck)}
      >
        Add rows that set them to zero
      </TaskButton>
    </Notice>
  );
}
