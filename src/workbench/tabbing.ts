import { KeyCode } from "@univerjs/preset-sheets-core";
import { Direction } from "@univerjs/presets";
import type { Position } from "../addin/host/workbook.js";
import type { Engine } from "./univer.js";

const MOVE = "sheet.command.move-selection-enter-tab";

/** Enter goes to the row below, where the tabbing began. Univer remembers a tab in any earlier row, and jumps back. */
export function enterAsExcelDoes({ api }: Engine): void {
  let began: Position | undefined;
  let below: Position | undefined;
  api.addEvent(api.Event.BeforeCommandExecute, ({ id, params }) => {
    if (id !== MOVE) return;
    const { keycode, direction } = params as { keycode: KeyCode; direction: Direction };
    const range = api.getActiveWorkbook()?.getActiveRange();
    below = undefined;
    if (!range || range.getHeight() * range.getWidth() > 1) return;
    const start = began?.row === range.getRow() ? began : { row: range.getRow(), column: range.getColumn() };
    began = keycode === KeyCode.TAB ? start : undefined;
    if (direction === Direction.DOWN) below = { row: start.row + 1, column: start.column };
  });
  api.addEvent(api.Event.CommandExecuted, ({ id }) => {
    const sheet = api.getActiveWorkbook()?.getActiveSheet();
    if (id !== MOVE || !below || !sheet || below.row >= sheet.getMaxRows()) return;
    // Under a filter, the next row in view is further down.
    while (sheet.getSheet().getRowFiltered(below.row)) below = { ...below, row: below.row + 1 };
    const landed = sheet.getActiveCell();
    if (landed?.getRow() !== below.row || landed.getColumn() !== below.column)
      sheet.getRange(below.row, below.column).activate();
  });
}
