import { useCallback, useState, type ReactElement } from "react";
import type { Column } from "../../../core/tables/columns.js";
import { columnLetters } from "../../../core/tables/grid.js";
import { headerKey, type Header, type Matching } from "../../../core/tables/headers.js";
import { remember } from "../../state/local-store.js";
import { useLoad, useRuntime } from "./hooks.js";
import { Select } from "./controls.js";
import { Fold } from "./page.js";

const KEY = "column matching";

/** What the user has said that headers mean, remembered on this computer. Nothing until it has been read. */
export function useMatching(): [Matching | undefined, (matching: Matching) => void] {
  const { localStore } = useRuntime();
  const kept = useLoad(useCallback(async () => (await localStore.get<Matching>(KEY)) ?? {}, [localStore]));
  const [changed, setChanged] = useState<Matching>();
  const change = (matching: Matching): void => {
    setChanged(matching);
    void remember(localStore, KEY, matching);
  };
  return [changed ?? kept.data, change];
}

interface Props {
  /** As found with and without the user's matching. */
  readonly header: Header;
  readonly unaided: Header;
  readonly columns: readonly Column[];
  readonly matching: Matching;
  onChange(matching: Matching): void;
}

/** Lets the user say what each unknown header means. It stays open until each has an answer. */
export function Matcher({ header, unaided, columns, matching, onChange }: Props): ReactElement | null {
  const unknown = (unaided.row === header.row ? unaided : header).unknown;
  const [open] = useState(header.unknown.length > 0);
  if (unknown.length === 0) return null;
  return (
    <Fold
      open={open}
      title={
        header.unknown.length > 0
          ? `Match columns (${header.unknown.length} not recognized)`
          : "Columns matched as you chose"
      }
    >
      <p className="quiet">Say what each header means. Your choices are remembered.</p>
      {unknown.map(({ position, text }) => {
        const chosen = matching[headerKey(text)];
        const free = columns.filter(({ name }) => !header.positions.has(name) || name === chosen);
        return (
          <Select
            key={position}
            label={`Column ${columnLetters(position)}: ${text}`}
            value={chosen === "" || free.some(({ name }) => name === chosen) ? (chosen ?? "?") : "?"}
            options={[["?", "Choose…"], ["", "Not needed"], ...free.map(({ name, label }) => [name, label] as const)]}
            onChange={(name) =>
              onChange(
                Object.fromEntries(
                  Object.entries({ ...matching, [headerKey(text)]: name }).filter(([, to]) => to !== "?"),
                ),
              )
            }
          />
        );
      })}
    </Fold>
  );
}
