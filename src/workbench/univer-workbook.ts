import {
  FormulaCalculationSessionService,
  type FWorkbook,
  type FWorksheet,
  SetRangeValuesMutation,
  SetRangeValuesUndoMutationFactory,
} from "@univerjs/preset-sheets-core";
import { AddDataValidationMutation } from "@univerjs/preset-sheets-data-validation";
import {
  CommandType,
  DateSystem,
  generateRandomId,
  type ICellData,
  type IStyleData,
  IUndoRedoService,
  LocaleType,
  ObjectMatrix,
  Styles,
} from "@univerjs/presets";
import { Listeners, runsOf, sheetGone, sheetProtected } from "../addin/host/conventions.js";
import type {
  CellWrite,
  Position,
  Reading,
  Selection,
  SheetGrid,
  SheetInfo,
  Unsubscribe,
  Workbook,
} from "../addin/host/workbook.js";
import { saveFile } from "../addin/state/save-file.js";
import { shapeSheet } from "../core/tables/sheet-formulas.js";
import type { SheetSpec } from "../core/tables/sheet.js";
import { paced, type Pacing } from "../core/values/stepwise.js";
import { layOut } from "../files/sheet-layout.js";
import { freeSheetName } from "../files/sheet-style.js";
import type { StyledSheet, StyledWorkbook } from "../files/styled-workbook.js";
import { toUniverValue } from "./cells.js";
import { fromUniverSheet, shownCells } from "./from-univer.js";
import { ROOM, toUniverRules, toUniverSheet } from "./to-univer.js";
import type { Engine } from "./univer.js";

/** Other settings may name a sheet by its id, so ids must outlive saving. */
const SHEET_IDS = "workbench.sheetIds";
const ACTIVE_SHEET = "workbench.activeSheet";
/** A workbook is Chinese unless told otherwise, and then reads 10/05/2016 as May 10. */
const LOCALE = { locale: LocaleType.EN_US };
/** Univer starts to calculate 10 ms after an edit; if it has not by now, nothing needs it. */
const START_WAIT_MS = 40;
const EDITS = /^sheet\.mutation\.(set-range-values|(insert|remove|move)-(row|col|range)|reorder-range|set\.numfmt)/;
const SELECTIONS = /^sheet\.(operation\.set-(selections|worksheet-active)|mutation\.set-worksheet-name)$/;

function infoOf(sheet: FWorksheet): SheetInfo {
  return { id: sheet.getSheetId(), name: sheet.getSheetName() };
}

function part(from: number, to: number, { signal, onProgress }: Pacing = {}): Pacing {
  return { signal, onProgress: (fraction) => onProgress?.(from + fraction * (to - from)) };
}

/** The workbook open in the workbench. It stays the same object when another file is opened. */
export class UniverWorkbook implements Workbook {
  /** After any change that saving would keep. */
  readonly changes: Listeners = new Listeners();
  private readonly edits = new Listeners<[sheetId: string, cause: "edit" | "calculation"]>();
  private readonly selections = new Listeners();
  private settings = new Map<string, string>();
  private book: FWorkbook;

  constructor(private readonly engine: Engine) {
    const sheet = { id: generateRandomId(), name: "Sheet1", rowCount: ROOM.rows, columnCount: 26 };
    this.book = engine.api.createWorkbook({ ...LOCALE, sheetOrder: [sheet.id], sheets: { [sheet.id]: sheet } });
    engine.api.addEvent(engine.api.Event.CommandExecuted, ({ id, type, params, options }) => {
      const { unitId, subUnitId, from } = (params ?? {}) as Record<string, string> & { from?: { subUnitId: string } };
      if (unitId !== this.book.getId()) return;
      // Listeners run once Univer has finished the command.
      if (SELECTIONS.test(id)) queueMicrotask(() => this.selections.tell());
      if (type !== CommandType.MUTATION || options?.onlyLocal || id.startsWith("formula.")) return;
      this.changes.tell();
      const sheetId = subUnitId ?? from?.subUnitId;
      if (EDITS.test(id) && sheetId) queueMicrotask(() => this.edits.tell(sheetId, "edit"));
    });
    engine.api
      .getFormula()
      .calculationResultApplied(() => this.edits.tell(this.book.getActiveSheet().getSheetId(), "calculation"));
  }

  /** Replaces the open workbook, unless the work is cancelled or fails first. */
  async open({ sheets, settings, date1904, names = {} }: StyledWorkbook, pacing?: Pacing): Promise<void> {
    const { [SHEET_IDS]: savedIds = "", [ACTIVE_SHEET]: active = "", ...rest } = settings;
    const ids = new URLSearchParams(savedIds);
    const styles = new Styles();
    const register = (style: IStyleData): string => styles.setValue(style) as string;
    const made = [];
    for (const sheet of sheets) {
      const data = await paced(toUniverSheet(sheet, register), pacing);
      made.push({ sheet, data: { ...data, id: ids.get(sheet.name) ?? generateRandomId() } });
    }
    this.engine.api.disposeUnit(this.book.getId());
    this.settings = new Map(Object.entries(rest));
    this.book = this.engine.api.createWorkbook({
      ...LOCALE,
      styles: styles.toJSON(),
      dateSystem: date1904 ? DateSystem.Date1904 : DateSystem.Date1900,
      sheetOrder: made.map(({ data }) => data.id),
      sheets: Object.fromEntries(made.map(({ data }) => [data.id, data])),
    });
    for (const { sheet, data } of made) this.addDropDowns(data.id, sheet);
    for (const [name, range] of Object.entries(names)) this.book.insertDefinedName(name, range);
    this.book.getSheetByName(active)?.activate();
    this.selections.tell();
    await this.recalculate();
  }

  async contents(): Promise<StyledWorkbook> {
    await this.calculated();
    const all = this.book.getSheets();
    const sheets = [];
    for (const sheet of all) sheets.push(await paced(fromUniverSheet(this.engine, sheet)));
    const ids = new URLSearchParams(all.map((sheet) => [sheet.getSheetName(), sheet.getSheetId()]));
    return {
      sheets,
      date1904: await this.usesDate1904(),
      names: Object.fromEntries(this.book.getDefinedNames().map((one) => [one.getName(), one.getFormulaOrRefString()])),
      settings: {
        ...Object.fromEntries(this.settings),
        [SHEET_IDS]: ids.toString(),
        [ACTIVE_SHEET]: this.book.getActiveSheet().getSheetName(),
      },
    };
  }

  /** Enters what the user is typing in a cell. */
  async finishTyping(): Promise<void> {
    if (this.book.isCellEditing()) await this.book.endEditingAsync(true);
  }

  async sheets(): Promise<SheetInfo[]> {
    return this.book.getSheets().flatMap((sheet) => (sheet.isSheetHidden() ? [] : infoOf(sheet)));
  }

  async selection(): Promise<Selection> {
    const sheet = this.book.getActiveSheet();
    const area = sheet.getSelection()?.getActiveRangeList()[0];
    const [row, column, rowCount] = [area?.getRow() ?? 0, area?.getColumn() ?? 0, area?.getHeight() ?? 1];
    return { sheet: infoOf(sheet), row, column, rowCount };
  }

  async read(sheetId: string, reading: Reading = {}): Promise<SheetGrid> {
    reading.signal?.throwIfAborted();
    await this.calculated();
    const sheet = this.sheet(sheetId);
    const date1904 = await this.usesDate1904();
    return {
      name: sheet.getSheetName(),
      date1904,
      ...(await paced(shownCells(this.engine, sheet, date1904, reading), reading)),
    };
  }

  async addSheet(spec: SheetSpec | StyledSheet, pacing?: Pacing): Promise<SheetInfo> {
    pacing?.signal?.throwIfAborted();
    const { book } = this;
    const styles = book.getWorkbook().getStyles();
    const styled =
      "title" in spec
        ? await paced(layOut(shapeSheet(spec, { functions: true }), await this.usesDate1904()), part(0, 0.3, pacing))
        : spec;
    const converting = toUniverSheet(styled, (style) => styles.setValue(style) as string);
    const data = await paced(converting, part(0.3, 0.9, pacing));
    const taken = book.getSheets().map((sheet) => sheet.getSheetName());
    const name = freeSheetName(spec.name, taken);
    const sheet = book.insertSheet(name, { sheet: { ...data, name } });
    this.addDropDowns(sheet.getSheetId(), styled);
    return infoOf(sheet);
  }

  async write(sheetId: string, cells: readonly CellWrite[], deletedRows: readonly number[] = []): Promise<void> {
    if (cells.length + deletedRows.length === 0) return;
    const sheet = this.editable(sheetId);
    const oneStep = this.engine.injector.get(IUndoRedoService).__tempBatchingUndoRedo(this.book.getId());
    try {
      if (cells.length > 0) this.setValues(sheet, cells);
      const inside = deletedRows.filter((row) => row < sheet.getMaxRows());
      for (const { first, count } of runsOf(inside).reverse()) sheet.deleteRows(first, count);
    } finally {
      oneStep.dispose();
    }
  }

  async select(sheetId: string, { row, column }: Position): Promise<void> {
    const sheet = this.sheet(sheetId);
    this.makeRoom(sheet, row, column);
    if (sheet.isSheetHidden()) sheet.showSheet();
    if (!sheet.getSheet().getColVisible(column)) sheet.showColumns(column, 1);
    sheet.activate().getRange(row, column).activate();
    const seen = sheet.getVisibleRange();
    const isSeen = seen && row >= seen.startRow && row < seen.endRow;
    if (isSeen && column >= seen.startColumn && column < seen.endColumn) return;
    sheet.scrollToCell(Math.max(0, row - 2), Math.max(0, column - 2));
  }

  onEdit(listener: Parameters<Workbook["onEdit"]>[0]): Unsubscribe {
    return this.edits.add(listener);
  }

  onSelect(listener: () => void): Unsubscribe {
    return this.selections.add(listener);
  }

  async getSetting(key: string): Promise<string | undefined> {
    return this.settings.get(key);
  }

  async setSetting(key: string, value: string | undefined): Promise<void> {
    if (this.settings.get(key) === value) return;
    if (value === undefined) this.settings.delete(key);
    else this.settings.set(key, value);
    this.changes.tell();
  }

  hasFunctions(): boolean {
    return true;
  }

  async usesDate1904(): Promise<boolean> {
    return this.book.getWorkbook().getDateSystem() === DateSystem.Date1904;
  }

  async recalculate(): Promise<void> {
    this.engine.api.getFormula().executeCalculation();
    await this.calculated();
  }

  async offerWorkbook(fileName: string, bytes: Uint8Array): Promise<void> {
    const type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    saveFile(fileName, new Blob([new Uint8Array(bytes)], { type }));
  }

  private calculated(): Promise<void> {
    return this.engine.injector.get(FormulaCalculationSessionService).waitForLatestApplied(undefined, START_WAIT_MS);
  }

  private sheet(sheetId: string): FWorksheet {
    const sheet = this.book.getSheetBySheetId(sheetId);
    if (!sheet) throw sheetGone();
    return sheet;
  }

  private editable(sheetId: string): FWorksheet {
    const sheet = this.sheet(sheetId);
    if (sheet.getWorksheetPermission().isProtected()) throw sheetProtected(sheet.getSheetName());
    return sheet;
  }

  private makeRoom(sheet: FWorksheet, row: number, column: number): void {
    if (row >= sheet.getMaxRows()) sheet.setRowCount(row + ROOM.rows);
    if (column >= sheet.getMaxColumns()) sheet.setColumnCount(column + ROOM.columns);
  }

  /** Univer's own command would read text such as `01001` as a number, so the change and its undoing are made here. */
  private setValues(sheet: FWorksheet, cells: readonly CellWrite[]): void {
    const matrix = new ObjectMatrix<ICellData>();
    for (const { row, column, value } of cells)
      matrix.setValue(row, column, { v: null, f: null, si: null, p: null, ...toUniverValue(value) });
    const { endRow, endColumn } = matrix.getDataRange();
    this.makeRoom(sheet, endRow, endColumn);
    const [{ api, injector }, { id }] = [this.engine, SetRangeValuesMutation];
    const params = { unitId: this.book.getId(), subUnitId: sheet.getSheetId(), cellValue: matrix.getMatrix() };
    const undoMutations = [{ id, params: SetRangeValuesUndoMutationFactory(injector, params) }];
    api.syncExecuteCommand(id, params);
    injector
      .get(IUndoRedoService)
      .pushUndoRedo({ unitID: params.unitId, undoMutations, redoMutations: [{ id, params }] });
  }

  private addDropDowns(sheetId: string, sheet: StyledSheet): void {
    for (const rule of toUniverRules(sheet)) {
      // From any other source, Univer would measure every row that the rule covers.
      const params = { unitId: this.book.getId(), subUnitId: sheetId, rule, source: "patched" };
      this.engine.api.syncExecuteCommand(AddDataValidationMutation.id, params);
    }
  }
}
