import type { ReactElement } from "react";
import type { Batch, Expected, Line, Preview } from "../../../api/routes/batches.js";
import { accountId } from "../../../core/amounts.js";
import { distinctBy } from "../../../core/collections.js";
import { Decimal, total, ZERO } from "../../../core/decimal.js";
import { formatMoney } from "../../../core/money.js";
import { listOf, plural, sameName } from "../../../core/text.js";
import { mendAll, zeroingRows } from "../../sheets/mends.js";
import { useRuntime } from "../hooks.js";
import { TaskButton } from "../parts/controls.js";
import { sumOf } from "../parts/Net.js";
import { List, Notice } from "../parts/notices.js";
import { accountTitle } from "../parts/Payment.js";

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

/** What is allowed, but often a mistake. */
export function Cautions({ batch, preview: { expected }, changes }: Omit<Props, "recheck">): ReactElement {
  const overpaid = total(expected.map(overpaymentOf));
  const onFile = new Map(expected.map((one) => [accountId(one), one.nameOnFile]));
  const misnamed = distinctBy(changes, accountId).filter((line) => {
    const name = onFile.get(accountId(line));
    return name && line.name && !sameName(name, line.name);
  });
  const unseen = new Set(batch.rows.filter(({ seen }) => !seen).map(({ row }) => row));
  const replaced = changes.flatMap(({ row, previousReceipt }) => (unseen.has(row) && previousReceipt) || []);
  return (
    <>
      {misnamed.length > 0 && (
        <Notice tone="warning">
          <p>Check the customer number in {plural(misnamed.length, "row")}. The payment goes to the name on file.</p>
          <List items={misnamed}>
            {(line) => `Row ${line.row} says ${line.name}, but ${line.customer} is ${onFile.get(accountId(line))}.`}
          </List>
        </Notice>
      )}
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
export function TypedOver({ batch, preview: { leftBehind }, recheck }: Omit<Props, "changes">): ReactElement {
  const runtime = useRuntime();
  return (
    <>
      {" "}
      {leftBehind.length > 0 && (
        <Notice tone="warning">
          <p>
            A row that had a receipt is now for another payment. These have no row any more, and would still be paid:
          </p>
          <List items={leftBehind}>
            {(one) =>
              [
                one.name || one.customer,
                accountTitle({ ...one, program: batch.program }),
                one.item,
                formatMoney(one.gross),
              ]
                .filter(Boolean)
                .join(" · ")
            }
          </List>
          <TaskButton
            doing="Changing the sheet"
            task={() => mendAll(runtime, (sheet) => zeroingRows(sheet, leftBehind)).then(recheck)}
          >
            Add rows that set them to zero
          </TaskButton>
        </Notice>
      )}
    </>
  );
}
