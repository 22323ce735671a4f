import { DefaultButton, PrimaryButton } from "@fluentui/react";
import { useId, useRef, type ReactElement, type ReactNode } from "react";
import type { Pacing } from "../../../core/values/stepwise.js";
import { useObserved, useRuntime } from "./hooks.js";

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
  readonly help?: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

interface ControlProps {
  readonly id: string;
  readonly value: string;
  readonly "aria-describedby"?: string;
  onChange(event: { readonly target: { readonly value: string } }): void;
}

function Field({
  label,
  help,
  value,
  onChange,
  children: control,
}: FieldProps & { children(props: ControlProps): ReactElement }): ReactElement {
  const id = useId();
  const helpId = help && `${id}help`;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {control({ id, value, "aria-describedby": helpId, onChange: ({ target }) => onChange(target.value) })}
      {help && (
        <span id={helpId} className="quiet">
          {help}
        </span>
      )}
    </div>
  );
}

export function Select({ options, ...field }: FieldProps & { readonly options: readonly Option[] }): ReactElement {
  return (
    <Field {...field}>
      {(props) => (
        <select {...props}>
          {options.map(([own, text]) => (
            <option key={own} value={own}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function TextInput({
  type = "text",
  ...field
}: FieldProps & { readonly type?: "text" | "search" | "date" }): ReactElement {
  return <Field {...field}>{(props) => <input {...props} type={type} maxLength={300} />}</Field>;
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
