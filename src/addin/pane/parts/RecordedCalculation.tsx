import { type ReactElement, useCallback } from "react";
import { useLoad, useRuntime } from "./hooks.js";
import { RecordedCautions } from "./Cautions.js";
import { Steps } from "./Steps.js";
import { Reveal } from "./controls.js";
import { Loaded, Notice } from "./notices.js";
import { Facts, Fold } from "./page.js";

interface Props {
  readonly entry: number;
  readonly withCautions?: boolean;
}

function Calculation({ entry, withCautions }: Props): ReactElement {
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
          {steps.length > 0 && <p className="quiet">These steps use the figures that applied when it was recorded.</p>}
          <Steps steps={steps} />
        </>
      )}
    </Loaded>
  );
}

/** A link that opens a recorded amount's inputs and steps in place. */
export function RecordedCalculation({ of, ...props }: Props & { readonly of?: string }): ReactElement {
  return (
    <Reveal what={of ? `every step of ${of}` : "every step"}>
      <Calculation {...props} />
    </Reveal>
  );
}
