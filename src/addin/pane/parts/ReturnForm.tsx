import type { ReactElement } from "react";
import { InputError } from "../../../core/values/problems.js";
import { NoteForm } from "./NoteForm.js";
import { useRuntime } from "./hooks.js";

/** Sends an unsigned payment back to whoever entered it. `to` names them. */
export function ReturnForm({
  id,
  to,
  onReturned,
}: {
  readonly id: number;
  readonly to: string;
  onReturned(): void;
}): ReactElement {
  const { session } = useRuntime();
  const sendBack = async (note: string): Promise<string> => {
    const [refused] = (await session.api("POST /payments/return", { body: { ids: [id], note } })).refused;
    onReturned();
    if (refused) throw new InputError(`Payment ${id} was not returned.`, refused.reason);
    return `Payment ${id} is returned to ${to}.`;
  };
  return (
    <NoteForm
      opener="Return"
      label="What to check or correct"
      help="It goes to whoever entered the payment."
      button="Return it"
      task={sendBack}
    />
  );
}
