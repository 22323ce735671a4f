import type { ReactElement } from "react";
import type { PaymentToCheck } from "../../../api/routes/payments.js";
import { itemLabel } from "../../../core/calculation/program.js";
import { groupBy } from "../../../core/values/collections.js";
import { formatMoney } from "../../../core/values/money.js";
import { listOf } from "../../../core/values/text.js";
import { isUnsigned } from "../../../payments/statuses.js";
import { RecordedCautions } from "../parts/Cautions.js";
import { accountTitle, PaymentDetails, reviewLines } from "../parts/Payment.js";
import { RecordedCalculation } from "../parts/RecordedCalculation.js";
import { ReturnForm } from "../parts/ReturnForm.js";
import { RecordedWorksheet } from "../parts/Worksheet.js";
import { LinkButton } from "../parts/controls.js";
import { useRole, useRuntime } from "../parts/hooks.js";
import { Flag, Fold } from "../parts/page.js";

/** All that a certifier or signer should see of a payment before choosing it. */
export function WorklistPayment({
  payment,
  onReturned,
}: {
  readonly payment: PaymentToCheck;
  onReturned(): void;
}): ReactElement {
  const runtime = useRuntime();
  const { id, account, barred, cautions, manual, changes, enteredBy, reviews, calculations } = payment;
  const mayReturn = useRole(["certifier", "signer"]) && isUnsigned(payment);
  const reviewed =
    reviewLines(
      reviews,
      calculations.map(({ item }) => item),
    ).join(". ") || "Not reviewed";
  return (
    <>
      <LinkButton onClick={() => runtime.show("account", { subject: String(account) })}>
        {accountTitle(payment)}
      </LinkButton>
      {barred && <p>{barred}</p>}
      <RecordedCautions cautions={cautions} />
      {Array.from(
        groupBy(manual, ({ reason }) => reason),
        ([reason, own]) => (
          <Flag key={reason} title="Manual amount">
            {own.map(({ item, gross, calculated }) => (
              <p key={item}>
                {itemLabel(item)} is entered as {formatMoney(gross)}
                {calculated
                  ? `, but the inputs give ${formatMoney(calculated)}.`
                  : ", with nothing calculated to check it against."}
              </p>
            ))}
            <p>Reason given: {reason}</p>
          </Flag>
        ),
      )}
      {changes.length > 0 && (
        <Flag title="What has changed">
          {changes.map((text, index) => (
            <p key={index}>{text}</p>
          ))}
        </Flag>
      )}
      <PaymentDetails payment={payment} />
      {isUnsigned(payment) && (
        <p className="quiet">
          {enteredBy.length > 0 && `Entered by ${listOf(enteredBy, "and")}. `}
          {reviewed}.
        </p>
      )}
      <Fold title={mayReturn ? "See the calculation, or return it" : "Calculation"} open={payment.unusual}>
        <RecordedWorksheet account={account} />
        {calculations.map(({ item, entry }) => (
          <RecordedCalculation key={entry} entry={entry} of={calculations.length > 1 ? itemLabel(item) : undefined} />
        ))}
        {mayReturn && <ReturnForm id={id} to={listOf(enteredBy, "and") || "its county"} onReturned={onReturned} />}
      </Fold>
    </>
  );
}
