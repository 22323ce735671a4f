import { type ReactElement, useCallback, useState } from "react";
import type { Account as AccountRecord } from "../../../api/routes/batches.js";
import type { HistoryEntry, Payment } from "../../../api/routes/payments.js";
import { placeName } from "../../../core/tables/places.js";
import { dayOf, formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import { producers } from "../../../payments/registers/producers.js";
import { isUnsigned, PAYMENT_STATUSES } from "../../../payments/statuses.js";
import type { View } from "../../sheets/runtime.js";
import { AccountReview } from "../parts/AccountReview.js";
import { RecordedCautions } from "../parts/Cautions.js";
import { NetFold } from "../parts/Net.js";
import { NoteForm } from "../parts/NoteForm.js";
import { accountTitle, PaymentDetails } from "../parts/Payment.js";
import { RecordedCalculation } from "../parts/RecordedCalculation.js";
import { ReturnForm } from "../parts/ReturnForm.js";
import { ReturnActions } from "../parts/Returns.js";
import { RecordedWorksheet } from "../parts/Worksheet.js";
import { TextInput } from "../parts/inputs.js";
import { Document } from "../parts/Document.js";
import { useLoad, useObserved, useRole, useRuntime } from "../parts/hooks.js";
import { List, Loaded } from "../parts/notices.js";
import { Facts, Line, Page, Section } from "../parts/page.js";

function Entry({
  entry: { id, at, by, text, amount, explainable, settlement },
}: {
  readonly entry: HistoryEntry;
}): ReactElement {
  return (
    <>
      {settlement ? (
        <NetFold settlement={settlement} label={text} />
      ) : (
        <Line label={text}>{!/^(Held|Answered|Approval date)/.test(text) && formatMoney(amount)}</Line>
      )}
      <p className="quiet">
        {by}, {new Date(at).toLocaleString("en-US")}
      </p>
      {explainable && <RecordedCalculation entry={id} withCautions />}
    </>
  );
}

function ApprovalDate({
  account,
  onCorrected,
}: {
  readonly account: AccountRecord;
  onCorrected(): void;
}): ReactElement | null {
  const { session } = useRuntime();
  const [date, setDate] = useState("");
  const correct = async (reason: string): Promise<string> => {
    const { status } = await session.api("POST /accounts/:id/approval-date", {
      params: { id: account.id },
      body: { date, reason },
    });
    onCorrected();
    return `The date is corrected. ${status}.`;
  };
  if (!useRole(["state"]) || !account.approvalDate) return null;
  const help = "The date sets the sequestration rate, so the net may change, even after signing.";
  return (
    <NoteForm
      opener="Correct the approval date"
      fields={<TextInput type="date" label="First approved on" help={help} value={date} onChange={setDate} />}
      incomplete={!date || date === account.approvalDate}
      label="Reason"
      button="Correct the date"
      task={correct}
    />
  );
}

function Returning({
  payments,
  onReturned,
}: {
  readonly payments: readonly Payment[];
  onReturned(): void;
}): ReactElement | null {
  const mayReturn = useRole(["certifier", "signer"]);
  const unsigned = payments.find(isUnsigned);
  if (!unsigned) return null;
  if (mayReturn) return <ReturnForm id={unsigned.id} to="whoever entered it" onReturned={onReturned} />;
  return <p className="quiet">If it is wrong, ask a certifier or signer to return it.</p>;
}

export function Account({ view: { subject } }: { readonly view: View }): ReactElement {
  const { session, library } = useRuntime();
  const figures = useObserved(library.figures);
  const loading = useLoad(
    useCallback(() => session.api("GET /accounts/:id", { params: { id: Number(subject) } }), [session, subject]),
  );
  return (
    <Page title={loading.data?.name || "Payment"}>
      <Loaded loading={loading} label="Getting the history">
        {(account) => (
          <>
            <Facts
              facts={[
                ["Payment", accountTitle(account)],
                ["County", placeName(account.county, figures)],
                ["Customer", account.customer],
                account.approvalDate && ["First approved", formatDate(account.approvalDate)],
                ["Status", account.status],
              ]}
            />
            {account.returned && <ReturnActions account={account} onAnswered={loading.reload} />}
            <RecordedCautions cautions={account.cautions} />
            <ApprovalDate account={account} onCorrected={loading.reload} />
            {!account.settlement.hold && (
              <NetFold open settlement={account.settlement} label="Net today" signed={account.signed} />
            )}
            <Section title="Worksheet">
              <RecordedWorksheet account={account.id} open />
            </Section>
            <Section title="Review">
              {account.pastReviews.map(({ by, at, clearedAt }) => (
                <p key={by + at} className="quiet">
                  A review by {by} on {formatDate(dayOf(at))} was cleared on {formatDate(dayOf(clearedAt))}.
                </p>
              ))}
              <AccountReview account={account} onMarked={loading.reload} />
              <Returning payments={account.payments} onReturned={loading.reload} />
            </Section>
            {account.payments.length > 0 && (
              <Section title="Payments">
                {account.returned && (
                  <p className="quiet">
                    Returning a payment cancels it. A new one is issued once it is corrected or answered.
                  </p>
                )}
                <List items={account.payments}>
                  {(payment) => (
                    <>
                      <Line label={`Payment ${payment.id}: ${PAYMENT_STATUSES[payment.status]}`}>
                        {formatMoney(payment.amount)}
                      </Line>
                      <PaymentDetails payment={payment} />
                    </>
                  )}
                </List>
              </Section>
            )}
            <Section title="What the producer has been paid and owes">
              {producers.documents?.map((document) => (
                <Document
                  key={document.id}
                  register={producers}
                  recordKey={`${account.customer}|`}
                  document={document}
                />
              ))}
            </Section>
            <Section title="History">
              <List items={account.history}>{(entry) => <Entry entry={entry} />}</List>
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
