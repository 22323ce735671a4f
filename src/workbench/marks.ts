import { FormulaDataModel, INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { InterceptorEffectEnum } from "@univerjs/presets";
import { MARKS, NOTE_HEADERS, SHEET_COLORS } from "../core/tables/sheet.js";
import type { Engine } from "./univer.js";

const HEADERS: readonly unknown[] = Object.values(NOTE_HEADERS);

/** Colours cells as they are drawn, by the rule of Excel's conditional formats. Univer's own would add a formula a cell. */
export function showMarks({ injector }: Engine): void {
  const formulas = injector.get(FormulaDataModel);
  injector.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
    effect: InterceptorEffectEnum.Style,
    handler(cell, { unitId, subUnitId, workbook, worksheet, row, col }, next) {
      if (worksheet.hasHiddenGridlines() && ["high", "low"].includes(String(worksheet.getCellRaw(row + 1, col)?.v)))
        return next({ ...cell, s: { ...workbook.getStyles().getStyleByCell(cell), st: { s: 1 } } });
      const headerRow = worksheet.getFreeze().ySplit - 1;
      if (headerRow < 0 || row <= headerRow) return next(cell);
      const spilled = formulas.getArrayFormulaCellData()[unitId]?.[subUnitId];
      const shown = (down: number, across: number): unknown =>
        spilled?.[down]?.[across]?.v ?? worksheet.getCellRaw(down, across)?.v;
      let notes = worksheet.getColumnCount() - 1;
      while (notes > col && !HEADERS.includes(shown(headerRow, notes))) notes--;
      const text = notes > col ? String(shown(row, notes) ?? "") : "";
      const tone = (["error", "warning"] as const).find((one) =>
        text.includes(`${MARKS[one]} ${String(shown(headerRow, col))}:`),
      );
      if (!tone) return next(cell);
      return next({ ...cell, s: { ...workbook.getStyles().getStyleByCell(cell), bg: { rgb: SHEET_COLORS[tone] } } });
    },
  });
}
