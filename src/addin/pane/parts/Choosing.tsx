import { useState, type ReactElement, type ReactNode } from "react";
import { Check } from "./controls.js";
import { List } from "./notices.js";

interface Props<T> {
  readonly items: readonly T[];
  idOf(item: T): string | number;
  /** Beside the box, and below it. */
  label(item: T): ReactNode;
  details(item: T): ReactNode;
  /** What can be done with those chosen. */
  actions(chosen: readonly T[]): ReactNode;
}

/** A list to choose from, one by one or all at once. */
export function Choosing<T>({ items, idOf, label, details, actions }: Props<T>): ReactElement {
  const [ids, setIds] = useState<ReadonlySet<string | number>>(new Set());
  const chosen = items.filter((item) => ids.has(idOf(item)));
  const toggle = (item: T, on: boolean): void =>
    setIds(new Set([...chosen.filter((other) => other !== item), ...(on ? [item] : [])].map(idOf)));
  return (
    <>
      <Check checked={chosen.length === items.length} onChange={(on) => setIds(new Set(on ? items.map(idOf) : []))}>
        Select all {items.length.toLocaleString("en-US")}
      </Check>
      {actions(chosen)}
      <List items={items}>
        {(item) => (
          <>
            <Check checked={ids.has(idOf(item))} onChange={(on) => toggle(item, on)}>
              {label(item)}
            </Check>
            <div className="indented">{details(item)}</div>
          </>
        )}
      </List>
    </>
  );
}
