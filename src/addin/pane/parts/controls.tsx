import { DefaultButton, PrimaryButton } from "@fluentui/react";
import { useId, useRef, type ReactElement, type ReactNode } from "react";
import type { Pacing } from "../../../core/stepwise.js";
import { useObserved, useRuntime } from "../hooks.js";

interface ButtonProps {
  readonly children: ReactNode;
  readonly primary?: boolean;
  readonly disabled?: boolean;
  readonly onClick: () => void;
}

export function Button({ children, primary, disabled, onClick }: ButtonProps): ReactElement {
  const Fluent = primary ? PrimaryButton : DefaultButton;
  // A disabled button keeps the focus, so that a keyboard user is not thrown back to the top.
  return (
    <Fluent className="button" disabled={disabled} allowDisabledFocus onClick={onClick}>
      {children}
    </Fluent>
  );
}

interface TaskButtonProps extends Omit<ButtonProps, "onClick"> {
  /** Shown while it runs. */
  readonly doing: string;
  readonly task: (pacing: Pacing) => Promise<string | void>;
}

/** A button whose work shows progress and errors, and cannot be started twice. */
export function TaskButton({ doing, task, disabled, ...button }: TaskButtonProps): ReactElement {
  const { tasks } = useRuntime();
  const busy = useObserved(tasks.state)?.kind === "running";
  return <Button {...button} disabled={disabled || busy} onClick={() => tasks.run(doing, task)} />;
}

export function LinkButton({ children, onClick }: Pick<ButtonProps, "children" | "onClick">): ReactElement {
  return (
    <button type="button" className="link" onClick={onClick}>
      {children}
    </button>
  );
}

export function FileButton({
  onFile,
  ...button
}: Omit<ButtonProps, "onClick"> & { readonly onFile: (file: File) => void }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          // So that choosing the same file again, once it is fixed, counts as a change.
          target.value = "";
          if (file) onFile(file);
        }}
      />
    </>
  );
}

export type Option = readonly [value: string, text: string];

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function Select({
  label,
  value,
  options,
  onChange,
}: FieldProps & { readonly options: readonly Option[] }): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value)}>
        {options.map(([own, text]) => (
          <option key={own} value={own}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function TextInput({
  label,
  value,
  type = "text",
  onChange,
}: FieldProps & { readonly type?: "text" | "search" | "date" }): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input id={id} type={type} value={value} maxLength={300} onChange={({ target }) => onChange(target.value)} />
    </div>
  );
}

export interface DateSpan {
  readonly from?: string;
  readonly to?: string;
}

export function SpanInput({
  label,
  span,
  onChange,
}: {
  readonly label: string;
  readonly span: DateSpan;
  onChange(span: DateSpan): void;
}): ReactElement {
  return (
    <div className="pair">
      {(["from", "to"] as const).map((end) => (
        <TextInput
          key={end}
          type="date"
          label={`${label} ${end}`}
          value={span[end] ?? ""}
          onChange={(date) => onChange({ ...span, [end]: date || undefined })}
        />
      ))}
    </div>
  );
}

export function Check({
  checked,
  onChange,
  children,
}: {
  readonly checked: boolean;
  readonly children: ReactNode;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

export function Actions({ children }: { readonly children: ReactNode }): ReactElement {
  return <div className="actions">{children}</div>;
}
