import { lazy } from "../values/collections.js";
import { column, type Column } from "./columns.js";
import { figureTable, type Figures, type FigureTable } from "./figures.js";
import { code, textKind, year } from "./kinds.js";
import { PLACES } from "./places.data.js";
import { InputError } from "../values/problems.js";
import { quoted, squashed } from "../values/text.js";

export interface NamedCode {
  readonly code: string;
  readonly name: string;
}

// Not by `localeCompare`, which would load the locale's data for every command.
export const STATES: readonly NamedCode[] = Object.entries(PLACES)
  .map(([state, [name]]) => ({ code: state, name }))
  .sort((a, b) => (a.name < b.name ? -1 : 1));

const builtInCounties = lazy(
  () =>
    new Map(
      Object.entries(PLACES).flatMap(([state, [, counties]]) =>
        counties.split("|").map((county) => [state + county.slice(0, 3), county.slice(3)]),
      ),
    ),
);

const twoDigitCode = code(2);
const stateKind = textKind((text) => {
  const state = /^'?\d/.test(text)
    ? twoDigitCode.parse(text, {})
    : STATES.find(({ name }) => squashed(name) === squashed(text))?.code;
  if (!state || !PLACES[state])
    throw new InputError(`${quoted(text)} is not a State.`, "Enter the two-digit code, such as 27 for Minnesota.");
  return state;
});

export const programYear: Column<string> = column(
  "program_year",
  "Program year",
  year,
  "The program year, such as 2016.",
  {
    need: "key",
    aliases: ["year", "crop year", "coverage year"],
    width: 9,
  },
);
export const stateCode: Column<string> = column(
  "state_code",
  "State code",
  stateKind,
  "The administrative State's two-digit code.",
  {
    need: "key",
    aliases: ["state", "st", "st code", "admin state", "administrative state", "state fsa code"],
    width: 7,
  },
);
export const countyCode: Column<string> = column(
  "county_code",
  "County code",
  code(3),
  "The administrative county's three-digit FSA code.",
  {
    need: "key",
    aliases: ["county", "cty", "cty code", "admin county", "administrative county", "county fsa code"],
    width: 8,
  },
);
export const stateCounty: Column<string> = column(
  "st_cty",
  "State and county",
  code(5),
  "FSA's five-digit State and county code, such as 27111.",
  {
    need: "key",
    aliases: ["state county", "st cty code", "state and county code"],
  },
);

/** Counties that a loaded county file adds to the built-in list; each row's value is its `name`. */
export const countyNames: FigureTable = figureTable({
  id: "counties",
  title: "Counties",
  keys: [stateCounty],
  values: [],
});

export function countyName(county: string, figures?: Figures): string | undefined {
  return builtInCounties().get(county) ?? figures?.row(countyNames, [county])?.values.name;
}

export function countiesOf(state: string, figures: Figures): NamedCode[] {
  const loaded = figures.loadedRows.filter((row) => row.table === countyNames.id).map((row) => row.key);
  return [...new Set([...builtInCounties().keys(), ...loaded])]
    .filter((county) => county.startsWith(state))
    .map((county) => ({ code: county.slice(2), name: countyName(county, figures) ?? county }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

/** Names a five-digit county, a two-digit State or, for empty text, the nation. */
export function placeName(place: string, figures?: Figures): string {
  if (place === "") return "All States";
  const state = PLACES[place.slice(0, 2)]?.[0] ?? `State ${place.slice(0, 2)}`;
  return place.length === 2 ? state : `${countyName(place, figures) ?? `County ${place.slice(2)}`}, ${state}`;
}

export function unknownCounty(county: string): InputError {
  return new InputError(
    `${placeName(county.slice(0, 2))} has no county ${county.slice(2)}.`,
    "Use FSA's county code, or load a county file that lists it.",
  );
}
