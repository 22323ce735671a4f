import { useCallback, type ReactElement } from "react";
import type { Summary } from "../../../api/routes/payments.js";
import { formatMoney } from "../../../core/values/money.js";
import type { ViewName } from "../../sheets/runtime.js";
import { useLoad, useRuntime, useScope, useUser } from "./hooks.js";
import { LinkButton } from "./controls.js";
import { Line, Section } from "./page.js";

/** Nothing until it is there: the home page works without the server. */
export function useSummary(): Summary | undefined {
  const { session } = useRuntime();
  const [{ year, place }, signedIn] = [useScope(), useUser() !== undefined];
  return useLoad(
    useCallback(
      async () => (signedIn ? session.api("GET /summary", { query: { year, place } }) : undefined),
      [session, year, place, signedIn],
    ),
  ).data;
}

export function Waiting({ summary: { waiting } }: { readonly summary: Summary }): ReactElement {
  const runtime = useRuntime();
  return (
    <Section title="Waiting for you">
      {waiting.length === 0 && (
        <p className="quiet">Nothing is waiting for you. You can start from a file or in a sheet.</p>
      )}
      {waiting.map(({ text, count, view, subject }) => (
        <Line
          key={text}
          label={<LinkButton onClick={() => runtime.show(view as ViewName, { subject })}>{text}</LinkButton>}
        >
          <strong>{count.toLocaleString("en-US")}</strong>
        </Line>
      ))}
    </Section>
  );
}

/** Each bar has its label and amount in text, so the chart needs neither colour nor sight. */
export function MoneyChart({ summary: { money } }: { readonly summary: Summary }): ReactElement {
  const { year } = useScope();
  const longest = Math.max(...money.map(({ amount }) => Number(amount)));
  return (
    <Section title={`${year} money by status`}>
      {money.length === 0 && <p className="quiet">Nothing is recorded here for {year}.</p>}
      {money.map(({ status, amount }) => (
        <div key={status}>
          <Line label={status}>{formatMoney(amount)}</Line>
          <svg className="bar" aria-hidden="true">
            <rect width={`${Math.max(0.5, (100 * Number(amount)) / longest)}%`} height="100%" />
          </svg>
        </div>
      ))}
    </Section>
  );
}
