import { useEffect, useRef, type ReactElement } from "react";
import { InputError } from "../../core/values/problems.js";

export interface Said {
  readonly text: string;
  readonly failed?: boolean;
}

export function failure(error: unknown): Said {
  const text =
    error instanceof InputError ? `${error.message} ${error.remedy}` : "Something went wrong. Reload the page.";
  return { text, failed: true };
}

/** It takes the focus, since the button that was pressed may be gone. */
export function Outcome({ said }: { readonly said: Said }): ReactElement {
  const element = useRef<HTMLParagraphElement>(null);
  useEffect(() => element.current?.focus(), [said]);
  return (
    <p ref={element} className="outcome" tabIndex={-1} role={said.failed ? "alert" : "status"}>
      {said.text}
    </p>
  );
}
