import { useState, type ReactElement, type ReactNode } from "react";
import type { RegisterFilter } from "../../../api/routes/registers.js";
import type { Column } from "../../../core/tables/columns.js";
import { countiesOf, STATES, type NamedCode } from "../../../core/tables/places.js";
import { useObserved, useRuntime, useScope } from "./hooks.js";
import { Select, type Option } from "./controls.js";
import { TextInput } from "./inputs.js";
import { Fold } from "./page.js";

function choices(places: readonly NamedCode[]): Option[] {
  return [["", "Choose…"], ...places.map(({ code, name }) => [code, `${name} (${code})`] as const)];
}

/** Asks for one unit in any county, and then shows what can be done with it. */
export function Nationwide({
  unit,
  children,
}: {
  readonly unit: Column<string>;
  children(filter: RegisterFilter): ReactNode;
}): ReactElement {
  const { year } = useScope();
  const figures = useObserved(useRuntime().library.figures);
  const [{ state, county }, setPlace] = useState({ state: "", county: "" });
  const [typed, setTyped] = useState("");
  return (
    <Fold title="Serve another county's producer">
      <p className="quiet">
        You can enter shares and record signatures here. The producer’s own county is notified, and it enrolls and
        approves the contract.
      </p>
      <Select
        label="Their State"
        value={state}
        options={choices(STATES)}
        onChange={(chosen) => setPlace({ state: chosen, county: "" })}
      />
      <Select
        label="Their county"
        value={county}
        options={choices(state ? countiesOf(state, figures) : [])}
        onChange={(chosen) => setPlace({ state, county: chosen })}
      />
      <TextInput label={unit.label} value={typed} onChange={setTyped} />
      {county && /^\d{1,9}$/.test(typed.trim()) && children({ year, place: state + county, unit: typed.trim() })}
    </Fold>
  );
}
