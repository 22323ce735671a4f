import { MessageBar, MessageBarType, ProgressIndicator } from "@fluentui/react";
import { useState, type ReactElement, type ReactNode } from "react";
import { ApiError } from "../../../api/client.js";
import { InputError } from "../../../core/values/problems.js";
import { locate } from "../../../core/tables/table.js";
import type { Loading } from "./hooks.js";
import { Button, LinkButton } from "./controls.js";

export function Notice({
  tone,
  children,
}: {
  readonly tone: "error" | "warning" | "success" | "info";
  readonly children: ReactNode;
}): ReactElement {
  return (
    <MessageBar
      className={`notice ${tone}`}
      messageBarType={MessageBarType[tone]}
      role={tone === "error" ? "alert" : "status"}
      delayedRender={false}
      styles={{ innerText: { flex: 1, minWidth: 0, fontSize: 14, lineHeight: "1.4" } }}
    >
      {children}
    </MessageBar>
  );
}

const AT_A_TIME = 25;

/** A long list is shown a part at a time. */
export function List<T>({
  items,
  children,
}: {
  readonly items: readonly T[];
  readonly children: (item: T) => ReactNode;
}): ReactElement {
  const [count, setCount] = useState(AT_A_TIME);
  const left = items.length - count;
  return (
    <>
      <ul className="list">
        {items.slice(0, count).map((item, index) => (
          <li key={index}>{children(item)}</li>
        ))}
      </ul>
      {left > 0 && (
        <LinkButton onClick={() => setCount(count * 4)}>Show more ({left.toLocaleString("en-US")} left)</LinkButton>
      )}
    </>
  );
}

export function ErrorNotice({
  error,
  children,
}: {
  readonly error: unknown;
  readonly children?: ReactNode;
}): ReactElement {
  const known = error instanceof InputError;
  const where = known && locate(error.toProblem());
  return (
    <Notice tone={error instanceof ApiError && error.waiting ? "warning" : "error"}>
      <p>
        {where && `At ${where}: `}
        {known
          ? `${error.message} ${error.remedy}`
          : `Something went wrong: ${String(error)}. Try again; if it happens again, report it.`}
      </p>
      {error instanceof ApiError && error.problems.length > 0 && (
        <List items={error.problems}>
          {(problem) => [locate(problem), `${problem.message} ${problem.remedy}`].filter(Boolean).join(": ")}
        </List>
      )}
      {children}
    </Notice>
  );
}

export function Progress({ label, fraction }: { readonly label: string; readonly fraction?: number }): ReactElement {
  return (
    <div role="status">
      <ProgressIndicator label={label} ariaLabel={label} percentComplete={fraction} />
    </div>
  );
}

interface LoadedProps<T> {
  readonly loading: Loading<T>;
  readonly label: string;
  readonly children: (data: T) => ReactNode;
}

/** The waiting, failed and finished states of anything that is loaded. */
export function Loaded<T>({
  loading: { data, error, progress, reload },
  label,
  children,
}: LoadedProps<T>): ReactElement {
  if (data !== undefined) return <>{children(data)}</>;
  if (error === undefined) return <Progress label={label} fraction={progress} />;
  return (
    <ErrorNotice error={error}>
      <Button onClick={reload}>Try again</Button>
    </ErrorNotice>
  );
}
