import { AFTER_CELL_EDIT, SetRangeValuesCommand, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { DataValidatorRegistryService } from "@univerjs/preset-sheets-data-validation";
import { DataValidationType, type ICellData, type Worksheet } from "@univerjs/presets";
import { asShown, cellText, formatKind } from "../core/tables/grid.js";
import { fromUniverValue } from "./cells.js";
import { typedChoice } from "./from-univer.js";
import type { Engine } from "./univer.js";

function isPercent(sheet: Worksheet, row: number, column: number): boolean {
  return formatKind(sheet.getComposedCellStyle(row, column).n?.pattern ?? "") === "percent";
}

/** In a percent-formatted cell, 50 typed and "50%" picked from a drop-down are both 0.5. Needs an open workbook. */
export function treatPercentagesAsExcelDoes({ api, injector }: Engine): void {
  injector.get(SheetInterceptorService).writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: 1000,
    handler: (cell, { worksheet, row, col }, next) => {
      // An entry arrives as rich text when its characters differ in style, as pasted ones may.
      const typed = cell?.f || !(cell?.p || typeof cell?.v === "string") ? "" : cellText(fromUniverValue(cell));
      const isBare = /^[-+]?(\d+\.?\d*|\.\d+)$/.test(typed) && isPercent(worksheet, row, col);
      return next(isBare ? { ...cell, p: null, v: `${typed}%` } : cell);
    },
  });

  api.addEvent(api.Event.BeforeCommandExecute, ({ id, params }) => {
    if (id !== SetRangeValuesCommand.id) return;
    const { value, range } = params as { value?: ICellData; range?: { startRow: number; startColumn: number } };
    const sheet = api.getSheetCommandTarget(params)?.worksheet.getSheet();
    if (!sheet || !range || typeof value?.v !== "string" || value.t || !value.v.endsWith("%")) return;
    if (isPercent(sheet, range.startRow, range.startColumn)) value.v = typedChoice(value.v, undefined);
  });

  // Univer would compare 0.5 with the choice "50%", and flag the cell.
  const list = injector.get(DataValidatorRegistryService).getValidatorItem(DataValidationType.LIST);
  if (!list) return;
  const isListed = list.isValidType.bind(list);
  list.isValidType = async (cell, ...rule) =>
    (await isListed(cell, ...rule)) ||
    (typeof cell.value === "number" && isListed({ ...cell, value: asShown(cell.value, "percent", false) }, ...rule));
}
