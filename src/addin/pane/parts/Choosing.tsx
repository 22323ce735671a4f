import { Fragment, useState, type ReactElement, type ReactNode } from "react";
import { Check } from "./inputs.js";
import { List } from "./notices.js";

interface Props<T> {
  readonly items: readonly T[];
  idOf(item: T): string | number;
  /** Beside the box, and below it. */
  label(item: T): ReactNode;
  details(item: T): ReactNode;
  /** What can be done with those chosen. */
  actions(chosen: readonly T[]): ReactNode;
  /** Whether an item can be chosen, and whether with all the others or only by itself. */
  choice?(item: T): "with all" | "by itself" | "never";
  /** Just above the list. */
  readonly headings?: ReactNode;
  /** Select all is on at first. */
  readonly preselected?: boolean;
}

/** A list to choose from, one by one or all at once. */
export function Choosing<T>({
  items,
  idOf,
  label,
  details,
  actions,
  choice,
  headings,
  preselected,
}: Props<T>): ReactElement {
  const all = items.filter((item) => (choice?.(item) ?? "with all") === "with all");
  const [ids, setIds] = useState<ReadonlySet<string | number>>(new Set(preselected ? all.map(idOf) : []));
  const chosen = items.filter((item) => ids.has(idOf(item)) && choice?.(item) !== "never");
  const toggle = (some: readonly T[], on: boolean): void =>
    setIds(new Set([...chosen.filter((other) => !some.includes(other)), ...(on ? some : [])].map(idOf)));
  return (
    <>
      {all.length > 0 && (
        <Check checked={all.every((item) => ids.has(idOf(item)))} onChange={(on) => toggle(all, on)}>
          Select all {all.length.toLocaleString("en-US")}
          {all.length < items.length && " ordinary"}
        </Check>
      )}
      {actions(chosen)}
      {headings}
      <List items={items}>
        {(item) => (
          <Fragment key={idOf(item)}>
            {choice?.(item) === "never" ? (
              <div className="indented">{label(item)}</div>
            ) : (
              <Check checked={ids.has(idOf(item))} onChange={(on) => toggle([item], on)}>
                {label(item)}
              </Check>
            )}
            <div className="indented">{details(item)}</div>
          </Fragment>
        )}
      </List>
    </>
  );
}
