import type { ReactElement } from "react";
import type { Account, Review } from "../../../api/routes/batches.js";
import type { Payment } from "../../../api/routes/payments.js";
import type { AccountKey } from "../../../core/calculation/amounts.js";
import { itemLabel } from "../../../core/calculation/program.js";
import { groupBy } from "../../../core/values/collections.js";
import { dayOf, formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import { listOf } from "../../../core/values/text.js";
import { programById } from "../../../programs/catalog.js";
import { LinkButton } from "./controls.js";
import { useRuntime } from "./hooks.js";
import { List } from "./notices.js";
import { Line } from "./page.js";

export function accountTitle({ program, year, unit }: AccountKey & { readonly program: string }): string {
  const { name, unit: column } = programById(program);
  return `${year} ${name} · ${column.label.replace(/ number$/, "")} ${unit}`;
}

/** What a certifier or signer needs to know besides the amount. */
export function PaymentDetails({ payment }: { readonly payment: Payment }): ReactElement {
  const { status, reason, due, interest = "0", interestNote, paidTo, owed, certifiedBy, closedBy } = payment;
  const lines = [
    reason && `${Number(payment.amount) < 0 ? "Cause" : "Reduced"}: ${reason}`,
    owed && `${owed.label} after this payment: ${formatMoney(owed.amount)}`,
    certifiedBy && `Certified by ${certifiedBy}`,
    status === "signed" && `Signed by ${closedBy}`,
    status === "pending" && `Goes to receivables on ${formatDate(due)}`,
    (status === "to-certify" || status === "to-sign") && `Due by ${formatDate(due)}`,
    Number(interest) > 0 && `Late: ${formatMoney(interest)} prompt payment interest`,
    interestNote,
  ];
  return (
    <>
      {payment.note && status === "to-certify" && <p className="problem warning">{payment.note}</p>}
      {paidTo.some(({ as }) => as !== "Producer") &&
        paidTo.map(({ to, as, amount }, index) => (
          <Line key={index} label={as === "Deduction" ? `Withheld: ${to}` : `Paid to ${to} (${as.toLowerCase()})`}>
            {formatMoney(amount)}
          </Line>
        ))}
      {lines.map(
        (line) =>
          line && (
            <p key={line} className="quiet">
              {line}
            </p>
          ),
      )}
    </>
  );
}

export function AccountLink({ account }: { readonly account: Account }): ReactElement {
  const runtime = useRuntime();
  return (
    <LinkButton onClick={() => runtime.show("account", { subject: String(account.id) })}>
      {account.name || account.customer}, {accountTitle(account)}
    </LinkButton>
  );
}

/** One line for each review, however many crops or periods it was of. */
export function reviewLines(reviews: readonly Review[], items: readonly string[]): string[] {
  return Array.from(groupBy(reviews, ({ by, at }) => by + dayOf(at)).values(), (own) => {
    const [{ by, at, own: isOwn }] = own;
    const part = items.every((item) => own.some((one) => one.item === item))
      ? ""
      : ` (${listOf(
          own.map(({ item }) => itemLabel(item)),
          "and",
        )} only)`;
    return `Reviewed by ${by}${isOwn ? ", who also entered it," : ""} on ${formatDate(dayOf(at))}${part}`;
  });
}

export function AccountList({ accounts }: { readonly accounts: readonly Account[] }): ReactElement {
  return (
    <List items={accounts}>
      {(account) => (
        <>
          <AccountLink account={account} />
          <p className="quiet">{account.status}</p>
        </>
      )}
    </List>
  );
}
