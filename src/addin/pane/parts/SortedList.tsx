import { DetailsList, DetailsListLayoutMode, type IColumn, SelectionMode } from "@fluentui/react";
import { type ReactElement, type ReactNode, useState } from "react";

export interface ListColumn<T> {
  readonly name: string;
  /** A column of numbers is set to the right. */
  value(item: T): string | number;
  show(item: T): ReactNode;
}

/** A table that the user sorts by choosing a header. */
export function SortedList<T>({
  label,
  items,
  columns,
}: {
  readonly label: string;
  readonly items: readonly T[];
  readonly columns: readonly ListColumn<T>[];
}): ReactElement {
  const [{ by, isDown }, setOrder] = useState({ by: 0, isDown: false });
  const valueOf = (item: T): string | number => columns[by]?.value(item) ?? "";
  const sorted = items.toSorted((a, b) =>
    valueOf(a) === valueOf(b) ? 0 : valueOf(a) > valueOf(b) === isDown ? -1 : 1,
  );
  const shown = columns.map(({ name, value, show }, at): IColumn => {
    const isNumber = items[0] !== undefined && typeof value(items[0]) === "number";
    return {
      ...{ key: name, name, minWidth: isNumber ? 84 : 70, isMultiline: true, onRender: show },
      ...{ isSorted: at === by, isSortedDescending: isDown, className: isNumber ? "figure" : undefined },
      styles: isNumber ? { cellTitle: { justifyContent: "flex-end" } } : undefined,
      flexGrow: isNumber ? undefined : 1,
      onColumnClick: () => setOrder({ by: at, isDown: at === by ? !isDown : isNumber }),
    };
  });
  return (
    <DetailsList
      compact
      ariaLabelForGrid={label}
      items={sorted}
      columns={shown}
      cellStyleProps={{ cellLeftPadding: 4, cellRightPadding: 4, cellExtraRightPadding: 0 }}
      selectionMode={SelectionMode.none}
      layoutMode={DetailsListLayoutMode.justified}
      onShouldVirtualize={() => false}
    />
  );
}
