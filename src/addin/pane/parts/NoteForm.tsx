import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { Actions, Button, TaskButton } from "./controls.js";
import { TextInput } from "./inputs.js";

interface Props {
  /** The button that opens the form. */
  readonly opener: string;
  readonly label: string;
  readonly help?: string;
  readonly button: string;
  task(note: string): Promise<string | void>;
  /** Further fields, and whether they are still to be filled in. */
  readonly fields?: ReactNode;
  readonly incomplete?: boolean;
  /** Other buttons, beside the opener. */
  readonly children?: ReactNode;
}

/** A button that first asks for a few words. */
export function NoteForm({ opener, label, help, button, task, fields, incomplete, children }: Props): ReactElement {
  const [note, setNote] = useState<string>();
  const form = useRef<HTMLDivElement>(null);
  const isOpen = note !== undefined;
  useEffect(() => form.current?.querySelector("input")?.focus(), [isOpen]);
  if (!isOpen) {
    return (
      <Actions>
        {children}
        <Button onClick={() => setNote("")}>{opener}…</Button>
      </Actions>
    );
  }
  const send = async (): Promise<string | void> => {
    const outcome = await task(note.trim());
    setNote(undefined);
    return outcome;
  };
  return (
    <div ref={form}>
      {fields}
      <TextInput label={label} help={help} value={note} onChange={setNote} />
      <Actions>
        <TaskButton primary disabled={!note.trim() || incomplete} doing="Saving" task={send}>
          {button}
        </TaskButton>
        <Button onClick={() => setNote(undefined)}>Cancel</Button>
      </Actions>
    </div>
  );
}
