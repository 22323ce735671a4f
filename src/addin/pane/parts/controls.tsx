import { DefaultButton, Dropdown, Link, PrimaryButton, ResponsiveMode } from "@fluentui/react";
import { type KeyboardEvent as KeyEvent, useId, useRef, useState, type ReactElement, type ReactNode } from "react";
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
    <Link className="link" underline onClick={onClick}>
      {children}
    </Link>
  );
}

interface RevealProps {
  /** The link's words after Show or Hide. */
  readonly what: string;
  readonly open?: boolean;
  readonly children: ReactNode;
}

/** A link that opens something in place. Unlike a fold, it fetches nothing until then. */
export function Reveal({ what, open = false, children }: RevealProps): ReactElement {
  const [isOpen, setOpen] = useState(open);
  return (
    <div>
      <LinkButton onClick={() => setOpen(!isOpen)}>{`${isOpen ? "Hide" : "Show"} ${what}`}</LinkButton>
      {isOpen && children}
    </div>
  );
}

/** Text alone is its own value. */
export type Option = string | readonly [value: string, text: string];

export interface FieldProps {
  readonly label: string;
  readonly help?: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** Letters typed this close together spell the start of one option. */
const TYPING_MS = 1000;

export function Select({
  label,
  help,
  value,
  options,
  onChange,
}: FieldProps & { readonly options: readonly Option[] }): ReactElement {
  const [helpId, typed] = [useId(), useRef({ text: "", at: 0 })];
  const choices = options.map((one) =>
    typeof one === "string" ? { key: one, text: one } : { key: one[0], text: one[1] },
  );
  // Fluent's drop-down has no typing ahead, and a State may have 250 counties.
  const typeAhead = ({ key, timeStamp, ctrlKey, altKey, metaKey, target }: KeyEvent): void => {
    if (!/^\S$/.test(key) || ctrlKey || altKey || metaKey) return;
    const text = (timeStamp - typed.current.at < TYPING_MS ? typed.current.text : "") + key.toLowerCase();
    typed.current = { text, at: timeStamp };
    const at = choices.findIndex((one) => one.text.toLowerCase().startsWith(text));
    const list = (target as HTMLElement).closest("[role=listbox]");
    if (list) list.querySelector<HTMLElement>(`[data-index="${at}"]`)?.focus();
    else if (choices[at]) onChange(choices[at].key);
  };
  return (
    <div className="field" onKeyDown={typeAhead}>
      <Dropdown
        label={label}
        aria-describedby={help && helpId}
        selectedKey={value}
        options={choices}
        responsiveMode={ResponsiveMode.large}
        styles={{ dropdownItem: { height: "auto" }, dropdownItemSelected: { height: "auto" } }}
        onRenderOption={(option) => <span data-value={option?.key}>{option?.text}</span>}
        calloutProps={{ calloutMaxHeight: 360 }}
        onChange={(_, option) => onChange(String(option?.key))}
      />
      {help && (
        <span id={helpId} className="quiet">
          {help}
        </span>
      )}
    </div>
  );
}

export function Actions({ children }: { readonly children: ReactNode }): ReactElement {
  return <div className="actions">{children}</div>;
}
