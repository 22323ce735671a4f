import { useCallback, type ReactElement } from "react";
import { plural } from "../../../core/values/text.js";
import { useLoad, useRole, useRuntime, useScope } from "./hooks.js";
import { Actions, LinkButton, TaskButton } from "./controls.js";
import { List } from "./notices.js";
import { Section } from "./page.js";

/** What producers and other counties have done here. Nothing is shown where there is none. */
export function Notifications(): ReactElement | undefined {
  const runtime = useRuntime();
  const { api } = runtime.session;
  const [{ place }, inCounty] = [useScope(), useRole(["county"])];
  const { data = [], reload } = useLoad(
    useCallback(async () => (inCounty ? api("GET /notifications", { query: { place } }) : []), [api, place, inCounty]),
  );
  if (data.length === 0) return undefined;
  const dismiss = async (ids: number[]): Promise<string> => {
    await api("POST /notifications/dismiss", { body: { ids } });
    reload();
    return `${plural(ids.length, "notification")} dismissed.`;
  };
  return (
    <Section title="Notifications">
      <List items={data}>
        {({ id, register, text, at }) => (
          <>
            <p>{text}</p>
            <span className="quiet">{new Date(at).toLocaleString("en-US")} · </span>
            <LinkButton onClick={() => runtime.show("records", { subject: register })}>Open</LinkButton>
            <span className="quiet"> · </span>
            <LinkButton onClick={() => runtime.tasks.run("Dismissing", () => dismiss([id]))}>Dismiss</LinkButton>
          </>
        )}
      </List>
      {data.length > 1 && (
        <Actions>
          <TaskButton doing="Dismissing" task={() => dismiss(data.map(({ id }) => id))}>
            Dismiss all {data.length}
          </TaskButton>
        </Actions>
      )}
    </Section>
  );
}
