import { useCallback, useState, type ReactElement } from "react";
import type { HistoryEntry } from "../../../api/routes/payments.js";
import { formatMoney } from "../../../core/money.js";
import { placeName } from "../../../core/places.js";
import { formatDate } from "../../../core/dates.js";
import { PAYMENT_STATUSES } from "../../../payments/standing.js";
import type { View } from "../../runtime.js";
import { useLoad, useObserved, useRuntime } from "../hooks.js";
import { LinkButton } from "../parts/controls.js";
import { NetFold } from "../parts/Net.js";
import { List, Loaded, Notice } from "../parts/notices.js";
import { Facts, Fold, Line, Page, Section } from "../parts/page.js";
import { accountTitle, PaymentDetails } from "../parts/Payment.js";
import { Steps } from "../parts/Steps.js";

function Calculation({ entry }: { readonly entry: number }): ReactElement {
  const { session } = useRuntime();
  const loading = useLoad(
    useCallback(() => session.api("GET /entries/:id/calculation", { params: { id: entry } }), [session, entry]),
  );
  return (
    <Loaded loading={loading} label="Recalculating">
      {({ steps, inputs, note }) => (
        <>
          {note && <Notice tone="info">{note}</Notice>}
          <Fold title="Inputs as confirmed">
            <Facts facts={inputs.map(({ label, value }) => [label, value])} />
          </Fold>
          {steps.length > 0 && <p className="quiet">Under the figures in force when it was recorded:</p>}
          <Steps steps={steps} />
        </>
      )}
    </Loaded>
  );
}

function Entry({
  entry: { id, at, by, text, amount, explainable, settlement },
}: {
  readonly entry: HistoryEntry;
}): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      {settlement ? (
        <NetFold settlement={settlement} label={text} />
      ) : (
        <Line label={text}>{!text.startsWith("Held") && formatMoney(amount)}</Line>
      )}
      <p className="quiet">
        {by}, {new Date(at).toLocaleString("en-US")}
      </p>
      {explainable && (
        <LinkButton onClick={() => setOpen(!open)}>{open ? "Hide the calculation" : "Show the calculation"}</LinkButton>
      )}
      {open && <Calculation entry={id} />}
    </>
  );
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
            {!account.settlement.hold && (
              <NetFold open settlement={account.settlement} label="Net today" signed={account.signed} />
            )}
            {account.payments.length > 0 && (
              <Section title="Payments">
                <List items={account.payments}>
                  {(payment) => (
                    <>
                      <Line label={`${payment.id}: ${PAYMENT_STATUSES[payment.status]}`}>
                        {formatMoney(payment.amount)}
                      </Line>
                      <PaymentDetails payment={payment} />
                    </>
                  )}
                </List>
              </Section>
            )}
            <Section title="History">
              <List items={account.history}>{(entry) => <Entry entry={entry} />}</List>
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
