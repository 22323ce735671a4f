// What shows above every view: the connection, the outbox, and the task in hand.
import type { ReactElement } from "react";
import { useObserved, useRuntime } from "./hooks.js";
import { Actions, Button, LinkButton, TaskButton } from "./controls.js";
import { ErrorNotice, Notice, Progress } from "./notices.js";

export function TaskBanner(): ReactElement | null {
  const { tasks } = useRuntime();
  const task = useObserved(tasks.state);
  if (!task) return null;
  const dismiss = <LinkButton onClick={() => tasks.dismiss()}>Dismiss</LinkButton>;
  if (task.kind === "failed") return <ErrorNotice error={task.error}>{dismiss}</ErrorNotice>;
  if (task.kind === "done") {
    return (
      <Notice tone="success">
        {task.message} {dismiss}
      </Notice>
    );
  }
  return (
    <div className="working">
      <Progress label={task.label} fraction={task.progress} />
      {task.cancel && <Button onClick={task.cancel}>Cancel</Button>}
    </div>
  );
}

function OutboxBanner(): ReactElement {
  const { outbox, session, tasks, view } = useRuntime();
  const [waiting, delivery, { user }] = [
    useObserved(outbox.waiting),
    useObserved(outbox.delivered),
    useObserved(session.connection),
  ];
  const [sending, confirming] = [useObserved(tasks.state)?.kind === "running", useObserved(view).name === "confirm"];
  const dismiss = <LinkButton onClick={() => outbox.delivered.set(undefined)}>Dismiss</LinkButton>;
  return (
    <>
      {(sending ? [] : waiting).map((pending) => (
        <Notice key={pending.key} tone="warning">
          <p>
            <strong>Waiting to send:</strong> {pending.title}.{" "}
            {pending.userId === user?.id
              ? "The batch is saved on this computer, and is sent again until the server answers."
              : `It is sent when ${pending.userName} signs in.`}
            {outbox.onlyHere.has(pending.key) &&
              " It is too large to travel in the workbook, or the workbook is read-only, so only this computer can send it."}
          </p>
          <Actions>
            {pending.userId === user?.id && (
              <TaskButton doing="Sending" task={() => outbox.flush()}>
                Send now
              </TaskButton>
            )}
            <TaskButton
              doing="Removing"
              task={() =>
                outbox
                  .discard(pending)
                  .then(
                    () =>
                      "The batch will not be sent again. The server may already have it, so check the sheet's Status column.",
                  )
              }
            >
              Stop sending
            </TaskButton>
          </Actions>
        </Notice>
      ))}
      {delivery && !confirming && "refusal" in delivery && (
        <ErrorNotice error={delivery.refusal}>
          {delivery.pending.title}. {dismiss}
        </ErrorNotice>
      )}
      {delivery && !confirming && "receipt" in delivery && (
        <Notice tone="success">
          {delivery.pending.title}: recorded{delivery.receipt.receipt ? ` as ${delivery.receipt.receipt}` : " already"}.{" "}
          {dismiss}
        </Notice>
      )}
    </>
  );
}

export function Banners(): ReactElement {
  const runtime = useRuntime();
  const { status } = useObserved(runtime.session.connection);
  return (
    <div className="banners">
      {status === "offline" && (
        <Notice tone="warning">
          The payment server cannot be reached. You can still import, calculate and review.{" "}
          <LinkButton onClick={() => runtime.tasks.run("Connecting", () => runtime.connect())}>Try again</LinkButton>
        </Notice>
      )}
      <OutboxBanner />
      <TaskBanner />
    </div>
  );
}
