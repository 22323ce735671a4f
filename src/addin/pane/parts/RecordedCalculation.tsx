import { type ReactElement, useCallback, useState } from "react";
import { useLoad, useRuntime } from "./hooks.js";
import { RecordedCautions } from "./Cautions.js";
import { Steps } from "./Steps.js";
import { LinkButton } from "./controls.js";
import { Loaded, Notice } from "./notices.js";
import { Facts, Fold } from "./page.js";

function Calculation({
  entry,
  withCautions,
}: {
  readonly entry: number;
  readonly withCautions?: boolean;
}): ReactElement {
  const { session } = useRuntime();
  const loading = useLoad(
    useCallback(() => session.api("GET /entries/:id/calculation", { params: { id: entry } }), [session, entry]),
  );
  return (
    <Loaded loading={loading} label="Recalculating">
      {({ steps, inputs, cautions, note }) => (
        <>
          {note && <Notice tone="info">{note}</Notice>}
          {withCautions && <RecordedCautions cautions={cautions} />}
          <Fold title="Inputs as confirmed">
            <Facts facts={inputs.map(({ label, value }) => [label, value])} />
          </Fold>
          {steps.length > 0 && <p className="quiet">Under the figures in force when it was recorded:</p>}
          <Steps steps={steps} />
        </>
      )}
    </Loaded>
  );
}

/** A link that opens a recorded amount's inputs and steps in place. */
export function RecordedCalculation({
  of = "",
  ...props
}: Parameters<typeof Calculation>[0] & { readonly of?: string }): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <div>
      <LinkButton
        onClick={() => setOpen(!open)}
      >{`${open ? "Hide" : "Show"} every step${of && ` of ${of}`}`}</LinkButton>
      {open && <Calculation {...props} />}
    </div>
  );
}
