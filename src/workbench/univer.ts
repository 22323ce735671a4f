import { UniverSheetsCorePreset, AFTER_CELL_EDIT, ILayoutService, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import coreWords from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDataValidationPreset } from "@univerjs/preset-sheets-data-validation";
import validationWords from "@univerjs/preset-sheets-data-validation/locales/en-US";
import { createUniver, LocaleType, mergeLocales, type FUniver, type Injector } from "@univerjs/presets";
import { formatKind } from "../core/grid.js";
import "@univerjs/preset-sheets-core/lib/index.css";
import "@univerjs/preset-sheets-data-validation/lib/index.css";

export interface Engine {
  readonly api: FUniver;
  readonly injector: Injector;
  focusGrid(): void;
}

export function startUniver(container: HTMLElement): Engine {
  const { univer, univerAPI } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: mergeLocales(coreWords as never, validationWords as never) },
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        disableAutoFocus: true,
        // Identifiers are digits kept as text on purpose.
        disableTextFormatAlert: true,
        disableTextFormatMark: true,
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
      }),
      UniverSheetsDataValidationPreset({ showEditOnDropdown: false }),
    ],
  });
  const injector = univer.__getInjector();
  return { api: univerAPI, injector, focusGrid: () => injector.get(ILayoutService).focus() };
}

/** As in Excel, 50 typed into a percent-formatted cell is 50%. Needs an open workbook. */
export function readTypedPercentages({ injector }: Engine): void {
  injector.get(SheetInterceptorService).writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: 1000,
    handler: (cell, { worksheet, row, col }, next) => {
      const format = worksheet.getComposedCellStyle(row, col).n?.pattern ?? "";
      const isBareNumber = typeof cell?.v === "string" && /^[-+]?(\d+\.?\d*|\.\d+)$/.test(cell.v.trim());
      return next(isBareNumber && formatKind(format) === "percent" ? { ...cell, v: `${String(cell.v).trim()}%` } : cell);
    },
  });
}
