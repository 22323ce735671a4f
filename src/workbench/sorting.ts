import type { IRange } from "@univerjs/presets";
import type { Engine } from "./univer.js";

const SORT = "sheet.command.sort-range";
const FILTER = "sheet.command.set-filter-range";

/** Univer takes in every filled row that touches the selection. Frozen rows are headings, and the last is the header. */
export function spareFrozenRows({ api }: Engine): void {
  api.addEvent(api.Event.BeforeCommandExecute, ({ id, params }) => {
    if (id !== SORT && id !== FILTER) return;
    const asked = params as { range: IRange; hasTitle?: boolean };
    const frozen = api.getSheetCommandTarget(params)?.worksheet.getFrozenRows() ?? 0;
    const startRow = id === FILTER || asked.hasTitle ? frozen - 1 : frozen;
    if (asked.range.startRow < startRow && startRow <= asked.range.endRow) asked.range = { ...asked.range, startRow };
  });
}
