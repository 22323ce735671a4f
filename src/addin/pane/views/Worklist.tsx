import { type ReactElement, type ReactNode, useCallback, useState } from "react";
import type { Payment, PaymentToCheck } from "../../../api/routes/payments.js";
import { Decimal, total } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { listOf, plural } from "../../../core/values/text.js";
import { hasRole } from "../../../core/values/users.js";
import {
  PAYMENT_STATUSES,
  WORKLIST_STEP_NAMES,
  WORKLIST_STEPS,
  type WorklistStep,
} from "../../../payments/statuses.js";
import type { View } from "../../sheets/runtime.js";
import { useLoad, useRole, useRuntime, useScope, useUser } from "../parts/hooks.js";
import { Choosing } from "../parts/Choosing.js";
import { ScopeLine } from "../parts/ScopePicker.js";
import { type Heading, inOrder, type Order, SortHeadings } from "../parts/SortHeadings.js";
import { Actions, LinkButton, Select, TaskButton } from "../parts/controls.js";
import { List, Loaded, Notice } from "../parts/notices.js";
import { Line, Page, Section } from "../parts/page.js";
import { WorklistPayment } from "./WorklistPayment.js";

function sizeOf(payments: readonly Payment[]): string {
  return formatMoney(total(payments.map(({ amount }) => new Decimal(amount))).abs());
}

/** Any tie keeps the server's order. */
const HEADINGS: Readonly<Record<string, Heading<PaymentToCheck>>> = {
  Producer: { compare: (a, b) => (a.name || a.customer).localeCompare(b.name || b.customer, "en", { numeric: true }) },
  Unusual: { compare: (a, b) => Number(Boolean(a.unusual)) - Number(Boolean(b.unusual)), startsDown: true },
  "Due date": { compare: (a, b) => a.due.localeCompare(b.due) },
  Amount: { compare: (a, b) => new Decimal(a.amount).abs().comparedTo(new Decimal(b.amount).abs()), startsDown: true },
};

function Payments({
  step,
  payments,
  headings,
  preselected,
  onWorked,
}: {
  readonly step: WorklistStep;
  readonly payments: readonly PaymentToCheck[];
  readonly headings: ReactNode;
  readonly preselected: boolean;
  onWorked(refusals: string[]): void;
}): ReactElement {
  const runtime = useRuntime();
  const { label, roles, done } = WORKLIST_STEPS[step];
  const allowed = useRole(roles);
  const unusual = payments.filter((one) => one.unusual).length;
  const applyStep = async (chosen: readonly Payment[]): Promise<string | undefined> => {
    const versions = Object.fromEntries(chosen.flatMap(({ id, version }) => (version ? [[id, version]] : [])));
    const body = { ids: chosen.map(({ id }) => id), ...(step === "certify" && { versions }) };
    const outcome = await runtime.session.api(`POST /payments/${step}`, { body });
    onWorked(
      outcome.refused.map(({ id, reason }) => `${chosen.find((one) => one.id === id)?.name}, payment ${id}: ${reason}`),
    );
    const worked = chosen.filter(({ id }) => outcome.done.includes(id));
    return worked.length > 0
      ? `${plural(worked.length, step === "send" ? "overpayment" : "payment")} ${done}, ${sizeOf(worked)} in all.`
      : undefined;
  };
  return (
    <Choosing
      items={payments}
      idOf={({ id }) => id}
      label={(payment) => (
        <strong className="line">
          <Line label={payment.name || payment.customer}>{sizeOf([payment])}</Line>
        </strong>
      )}
      headings={headings}
      preselected={preselected}
      choice={({ barred, unusual }) => (barred || !allowed ? "never" : unusual ? "by itself" : "with all")}
      details={(payment) => <WorklistPayment payment={payment} onReturned={() => onWorked([])} />}
      actions={(chosen) =>
        allowed ? (
          <>
            {unusual > 0 && (
              <p className="quiet">
                {plural(unusual, "payment is", "payments are")} unusual. Read {unusual > 1 ? "each one" : "it"}, and
                then select it or return it.
              </p>
            )}
            <Actions>
              <TaskButton primary disabled={chosen.length === 0} doing={label} task={() => applyStep(chosen)}>
                {chosen.length > 0 ? `${label} ${chosen.length}, ${sizeOf(chosen)}` : label}
              </TaskButton>
            </Actions>
          </>
        ) : (
          <Notice tone="info">These payments are waiting for a user with the {listOf(roles, "or")} role.</Notice>
        )
      }
    />
  );
}

function RunNow({ onRun }: { onRun(): void }): ReactElement | null {
  const { session } = useRuntime();
  const { place } = useScope();
  const run = async (): Promise<string> => {
    const { producers, finished } = await session.api("POST /runs", { body: { place } });
    onRun();
    return `The payment process ${finished ? "ran" : "is running"} for ${plural(producers, "producer")}.`;
  };
  if (!useRole(["county", "certifier", "signer", "state", "national"])) return null;
  return (
    <Section title="Payment process">
      <p className="quiet">
        The payment process works out each net payment. It runs by itself after every change and each night, so you
        seldom need to start it.
      </p>
      <TaskButton doing="Running the payment process" task={run}>
        Run it now
      </TaskButton>
    </Section>
  );
}

/** The subject is a step, which may be followed by the receipt whose payments alone are shown. */
export function Worklist({ view: { subject = "" } }: { readonly view: View }): ReactElement {
  const runtime = useRuntime();
  const { session } = runtime;
  const [{ place }, user] = [useScope(), useUser()];
  const [opened, receipt] = subject.split(" ");
  const [chosen, setChosen] = useState<WorklistStep>();
  const [order, setOrder] = useState<Order>({ by: "Unusual", isDown: true });
  const [refusals, setRefusals] = useState<readonly string[]>([]);
  const own = WORKLIST_STEP_NAMES.filter((one) => user && hasRole(user, WORKLIST_STEPS[one].roles));
  const step = chosen ?? own.find((one) => one === opened) ?? own.find((one) => one !== "send") ?? "certify";
  const loading = useLoad(
    useCallback(
      () =>
        session.api("GET /payments", {
          query: { status: WORKLIST_STEPS[step].from, ...(receipt ? { receipt } : { place }) },
        }),
      [session, step, place, receipt],
    ),
  );
  const worked = (refused: string[]): void => {
    setRefusals(refused);
    loading.reload();
  };
  return (
    <Page title="Worklist">
      {receipt ? (
        <p>
          Only the payments of receipt {receipt} are shown.{" "}
          <LinkButton onClick={() => runtime.show("checklist", { subject: receipt })}>Back to its checklist</LinkButton>
        </p>
      ) : (
        <ScopeLine allYears />
      )}
      <LinkButton onClick={() => runtime.show("reviews")}>Payments to review</LinkButton>
      <Select
        label="Show"
        value={step}
        options={WORKLIST_STEP_NAMES.map((one) => [one, PAYMENT_STATUSES[WORKLIST_STEPS[one].from]])}
        onChange={(one) => setChosen(one as WorklistStep)}
      />
      {refusals.length > 0 && (
        <Notice tone="warning">
          {plural(refusals.length, "payment")} could not be {WORKLIST_STEPS[step].done}.
          <List items={refusals}>{(refusal) => refusal}</List>
        </Notice>
      )}
      <Loaded loading={loading} label="Getting the worklist">
        {({ items, next }) => (
          <>
            {next && <p className="quiet">These are the first {items.length}; the rest follow as you finish them.</p>}
            {items.length > 0 ? (
              <Payments
                step={step}
                payments={inOrder(items, HEADINGS, order)}
                headings={items.length > 1 && <SortHeadings headings={HEADINGS} order={order} onChange={setOrder} />}
                preselected={receipt !== undefined}
                onWorked={worked}
              />
            ) : (
              <p>
                No payments are on this list. If you expected one, look for it under Reports, on the Nonpayment or
                Insufficient Funds report.
              </p>
            )}
          </>
        )}
      </Loaded>
      <RunNow onRun={loading.reload} />
    </Page>
  );
}
