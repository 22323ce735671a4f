import { type ReactElement, useCallback } from "react";
import { plural } from "../../../core/values/text.js";
import { AccountLink } from "./Payment.js";
import { TaskButton } from "./controls.js";
import { useLoad, useRole, useRuntime } from "./hooks.js";
import { List } from "./notices.js";
import { Section } from "./page.js";

/** After an upgrade: the payments that its rules would change, to be read before the change is let through. */
export function RuleChanges(): ReactElement | null {
  const { api } = useRuntime().session;
  const mayApply = useRole(["state", "national"]);
  const { data: changes = [], reload } = useLoad(useCallback(() => api("GET /rule-changes"), [api]));
  if (changes.length === 0) return null;
  const apply = async (): Promise<string> => {
    const { applied } = await api("POST /rule-changes", { body: { ids: changes.map(({ account }) => account.id) } });
    reload();
    return `The new rules now apply to ${plural(applied, "payment")}. Any difference goes to the worklist.`;
  };
  return (
    <Section title="Payments that the new rules change">
      <List items={changes}>
        {({ account, change }) => (
          <>
            <AccountLink account={account} />
            <p>{change.replace(/ A State or national user.*/, "")}</p>
          </>
        )}
      </List>
      {mayApply && (
        <TaskButton doing="Applying the rules" task={apply}>
          Apply the new rules to {plural(changes.length, "payment")}
        </TaskButton>
      )}
    </Section>
  );
}
