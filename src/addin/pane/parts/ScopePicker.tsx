import { type ReactElement, useState } from "react";
import { range } from "../../../core/values/collections.js";
import { countiesOf, placeName, STATES } from "../../../core/tables/places.js";
import { visibleWithin } from "../../../core/values/users.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import { useObserved, useRuntime, useScope, useUser } from "./hooks.js";
import { Select, type Option } from "./controls.js";
import { Fold } from "./page.js";

const YEARS = range(
  Math.min(...PROGRAMS.map(({ years }) => years[0])),
  Math.max(...PROGRAMS.map(({ years }) => years[1])),
);

/** Year, State and county, among those that the user may see. */
export function ScopePicker({ wholeState }: { readonly wholeState?: boolean }): ReactElement {
  const { session, library } = useRuntime();
  const [scope, figures, user] = [useObserved(session.scope), useObserved(library.figures), useUser()];
  const offered = (prefix: string, all: string, places: readonly { code: string; name: string }[]): Option[] => [
    ["", all],
    ...places
      .filter(({ code }) => !user || visibleWithin(user, prefix + code).length > 0)
      .map(({ code, name }) => [code, `${name} (${code})`] as const),
  ];
  const counties = scope.state ? countiesOf(scope.state, figures) : [];
  return (
    <div className="scope">
      <Select
        label="Year"
        value={String(scope.year)}
        options={YEARS.map(String)}
        onChange={(year) => session.choose({ ...scope, year: Number(year) })}
      />
      <Select
        label="State"
        value={scope.state}
        options={offered("", "All States", STATES)}
        onChange={(state) => session.choose({ ...scope, state, county: "" })}
      />
      {!wholeState && (
        <Select
          label="County"
          value={scope.county}
          options={offered(scope.state, "All counties", counties)}
          onChange={(county) => session.choose({ ...scope, county })}
        />
      )}
    </div>
  );
}

/** The same, folded into a line. */
export function ScopeLine({
  allYears,
  wholeState,
  open,
}: {
  readonly allYears?: boolean;
  readonly wholeState?: boolean;
  readonly open?: boolean;
}): ReactElement {
  const { year, place, state } = useScope();
  // It stays open, so that the focus is not lost as a choice is made.
  const [wasOpened, setOpened] = useState(false);
  if (open && !wasOpened) setOpened(true);
  const figures = useObserved(useRuntime().library.figures);
  return (
    <Fold
      open={wasOpened}
      title={`${allYears ? "All years" : year}, ${placeName(wholeState ? state : place, figures)}`}
    >
      <ScopePicker wholeState={wholeState} />
    </Fold>
  );
}
