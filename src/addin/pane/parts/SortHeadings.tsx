import { ActionButton } from "@fluentui/react";
import type { ReactElement } from "react";

export interface Order {
  readonly by: string;
  readonly isDown: boolean;
}

export interface Heading<T> {
  compare(a: T, b: T): number;
  /** The first choice of it puts the largest first. */
  readonly startsDown?: boolean;
}

type Headings<T> = Readonly<Record<string, Heading<T>>>;

export function inOrder<T>(items: readonly T[], headings: Headings<T>, { by, isDown }: Order): T[] {
  return items.toSorted((a, b) => (isDown ? -1 : 1) * (headings[by]?.compare(a, b) ?? 0));
}

/** Headings that sort as a `SortedList`'s do, for a list whose rows hold forms and tables, which a grid's cells cannot. */
export function SortHeadings<T>({
  headings,
  order: { by, isDown },
  onChange,
}: {
  readonly headings: Headings<T>;
  readonly order: Order;
  onChange(order: Order): void;
}): ReactElement {
  return (
    <div className="headings" role="group" aria-label="Sort by">
      <span className="quiet">Sort by</span>
      {Object.entries(headings).map(([name, { startsDown = false }]) => (
        <ActionButton
          key={name}
          text={name}
          toggle
          checked={name === by}
          ariaLabel={name === by ? `${name}, ${isDown ? "descending" : "ascending"}` : name}
          iconProps={name === by ? { iconName: isDown ? "SortDown" : "SortUp" } : undefined}
          styles={{
            root: { height: 32, padding: 0 },
            label: { margin: 0, fontSize: 13, fontWeight: 600 },
            icon: { margin: "0 2px 0 0", fontSize: 12 },
          }}
          onClick={() => onChange({ by: name, isDown: name === by ? !isDown : startsDown })}
        />
      ))}
    </div>
  );
}
