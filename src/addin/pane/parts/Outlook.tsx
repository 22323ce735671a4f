import { type ReactElement, useMemo } from "react";
import { figureGaps, type Gap } from "../../../core/reports/outlook.js";
import { stateCounty } from "../../../core/tables/places.js";
import { dayOf, formatDate } from "../../../core/values/dates.js";
import { listOf, plural } from "../../../core/values/text.js";
import { FIGURE_TABLES } from "../../../features/catalog.js";
import { LinkButton } from "./controls.js";
import { useObserved, useRuntime, useScope } from "./hooks.js";
import { Fold, Line, Section } from "./page.js";

const KEYS_NAMED = 3;

function GapItem({ gap: { table, keys, from, isLacking } }: { readonly gap: Gap }): ReactElement {
  const runtime = useRuntime();
  const shown = keys.map((key) => key.replace(/\d{4}-\d\d-\d\d/, formatDate));
  const named =
    shown.length > KEYS_NAMED ? [...shown.slice(0, KEYS_NAMED - 1), `${shown.length - KEYS_NAMED + 1} more`] : shown;
  return (
    <Fold
      title={
        <Line label={`${table.title}: ${listOf(named, "and")}`}>
          {isLacking ? <strong>Needed&nbsp;now</strong> : formatDate(from)}
        </Line>
      }
    >
      <p>{table.renewal?.waits}</p>
      <p className="quiet">{table.renewal?.published}</p>
      <LinkButton onClick={() => runtime.show("figures")}>Load it under Figures</LinkButton>
    </Fold>
  );
}

/** The figures that are not loaded, by the day on which each is first needed. */
export function Outlook(): ReactElement {
  const [figures, { state }] = [useObserved(useRuntime().library.figures), useScope()];
  const gaps = useMemo(() => {
    // County figures are fetched a State at a time.
    const tables = FIGURE_TABLES.filter(({ keys }) => state || !keys.includes(stateCounty));
    return figureGaps(tables, figures, dayOf(new Date()), state);
  }, [figures, state]);
  const later = gaps.filter(({ isLacking }) => !isLacking);
  const items = (some: readonly Gap[]): ReactElement[] =>
    some.map((gap) => <GapItem key={gap.table.id + gap.from} gap={gap} />);
  return (
    <Section title="Figures that need to be loaded">
      {gaps.length === 0 && <p className="quiet">Every figure for the coming year is loaded.</p>}
      {items(gaps.filter(({ isLacking }) => isLacking))}
      {later.length > 0 && (
        <Fold title={`${plural(later.length, "table is", "tables are")} needed later, by these dates`}>
          {items(later)}
        </Fold>
      )}
    </Section>
  );
}
