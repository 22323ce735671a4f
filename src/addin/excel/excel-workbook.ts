import { columnIndex } from "../../core/tables/grid.js";
import type { SheetSpec } from "../../core/tables/sheet.js";
import { chunks } from "../../core/values/collections.js";
import { InputError } from "../../core/values/problems.js";
import type { Pacing } from "../../core/values/stepwise.js";
import type { StyledSheet } from "../../files/styled-workbook.js";
import { Listeners } from "../host/conventions.js";
import type {
  CellWrite,
  Position,
  Reading,
  Selection,
  SheetGrid,
  SheetInfo,
  Unsubscribe,
  Workbook,
} from "../host/workbook.js";
import { addSheet } from "./add-sheet.js";
import {
  codeOf,
  editableSheet,
  hasFunctions,
  ignoreRefusal,
  isDate1904,
  run,
  runCommand,
  withoutEvents,
} from "./batches.js";
import { deleteRows, growTable, writeCells } from "./edit.js";
import { functionCalls } from "./functions.js";
import { type Extent, readSheet } from "./read.js";

/** A workbook's settings hold 1 to 2 MB in all. */
const LONGEST_SETTING = 500_000;
const LARGE_WRITE = 1_000;
const CALCULATION_POLL_MS = 200;
const CALCULATION_POLLS = 300;

async function firstArea(context: Excel.RequestContext): Promise<Omit<Selection, "sheet">> {
  const area = context.workbook.getSelectedRanges().areas.getItemAt(0);
  area.load("rowIndex, columnIndex, rowCount");
  await context.sync();
  return { row: area.rowIndex, column: area.columnIndex, rowCount: area.rowCount };
}

/** The first area of an address such as `B4:C9,A1`, unless it is whole columns. */
function areaAt(address: string = ""): Omit<Selection, "sheet"> | undefined {
  const [, letters = "", top, bottom = top] = /^\$?([A-Z]*)\$?(\d+)(?::\$?[A-Z]*\$?(\d+))?(?:,|$)/.exec(address) ?? [];
  const column = Math.max(0, columnIndex(letters));
  return top ? { row: Number(top) - 1, column, rowCount: Number(bottom) - Number(top) + 1 } : undefined;
}

/** "Pending" is not waited for: Excel can stay in it for good. */
function isCalculating(): Promise<boolean> {
  return run(async (context) => {
    const { application } = context.workbook;
    application.load("calculationState");
    await context.sync();
    return application.calculationState === "Calculating";
  });
}

function base64(bytes: Uint8Array): string {
  return btoa(
    chunks([...bytes], 8192)
      .map((piece) => String.fromCharCode(...piece))
      .join(""),
  );
}

/** The workbook that the add-in is running in. Make it once Office is ready. */
export class ExcelWorkbook implements Workbook {
  private readonly edits = new Listeners<Parameters<Parameters<Workbook["onEdit"]>[0]>>();
  private readonly selections = new Listeners<Parameters<Parameters<Workbook["onSelect"]>[0]>>();
  private readonly extents = new Map<string, Extent>();
  /** Asked at the start and with each command, and never while reading, since asking would empty the undo list. */
  private date1904 = false;

  constructor() {
    const edited = async ({ worksheetId }: { worksheetId: string }): Promise<void> =>
      this.edits.tell(worksheetId, "edit");
    void run(async (context) => {
      const { worksheets } = context.workbook;
      worksheets.onChanged.add(edited);
      // Neither a sort nor a recalculation is reported as a change.
      worksheets.onRowSorted.add(edited);
      worksheets.onColumnSorted.add(edited);
      worksheets.onCalculated.add(async ({ worksheetId }) => this.edits.tell(worksheetId, "calculation"));
      worksheets.onSelectionChanged.add(async ({ worksheetId, address }) => {
        const area = areaAt(address);
        this.selections.tell(area && { ...area, sheetId: worksheetId });
      });
      worksheets.onActivated.add(async () => this.selections.tell());
      this.date1904 = await isDate1904(context);
    });
  }

  sheets(): Promise<SheetInfo[]> {
    return run(async (context) => {
      const { worksheets } = context.workbook;
      worksheets.load("items/id, items/name, items/visibility");
      await context.sync();
      return worksheets.items
        .filter(({ visibility }) => visibility === "Visible")
        .map(({ id, name }) => ({ id, name }));
    });
  }

  selection(): Promise<Selection> {
    return run(async (context) => {
      const active = (): Excel.Worksheet => context.workbook.worksheets.getActiveWorksheet().load("id, name");
      // One batch, so that the sheet and the area are of the same moment.
      let sheet = active();
      const area = await firstArea(context).catch(async (error: unknown) => {
        if (codeOf(error) !== "InvalidSelection") throw error;
        // A chart or a picture is selected, and a failed batch may have loaded nothing.
        sheet = active();
        await context.sync();
        return { row: 0, column: 0, rowCount: 1 };
      });
      return { sheet: { id: sheet.id, name: sheet.name }, ...area };
    });
  }

  read(sheetId: string, reading: Reading = {}): Promise<SheetGrid> {
    return run(async (context) => {
      const { extent, ...grid } = await readSheet(context, sheetId, this.date1904, reading, this.extents.get(sheetId));
      this.extents.set(sheetId, extent);
      return grid;
    });
  }

  async addSheet(spec: SheetSpec | StyledSheet, pacing?: Pacing): Promise<SheetInfo> {
    const added = await runCommand(async (context) => {
      this.date1904 = await isDate1904(context);
      return withoutEvents(context, () => addSheet(context, spec, this.date1904, pacing));
    });
    this.selections.tell();
    return added;
  }

  async write(sheetId: string, cells: readonly CellWrite[], deletedRows: readonly number[] = []): Promise<void> {
    const size = cells.length + deletedRows.length;
    if (size === 0) return;
    await runCommand(async (context) => {
      const sheet = await editableSheet(context, sheetId);
      const work = async (): Promise<void> => {
        await growTable(sheet, cells);
        if (cells.length > 0) await writeCells(sheet, cells);
        if (deletedRows.length > 0) await deleteRows(sheet, deletedRows);
      };
      await (size < LARGE_WRITE ? work() : withoutEvents(context, work));
    });
    // An edit that the user made meanwhile went unreported.
    if (size >= LARGE_WRITE) this.edits.tell(sheetId, "edit");
  }

  select(sheetId: string, { row, column }: Position): Promise<void> {
    return run(async (context) => {
      const sheet = context.workbook.worksheets.getItem(sheetId);
      const cell = sheet.getCell(row, column);
      cell.load("columnHidden");
      await context.sync();
      const target = sheet.getCell(row, column);
      if (cell.columnHidden) target.columnHidden = false;
      sheet.activate();
      target.select();
      await context.sync().catch(ignoreRefusal);
    });
  }

  onEdit(listener: Parameters<Workbook["onEdit"]>[0]): Unsubscribe {
    return this.edits.add(listener);
  }

  onSelect(listener: Parameters<Workbook["onSelect"]>[0]): Unsubscribe {
    return this.selections.add(listener);
  }

  getSetting(key: string): Promise<string | undefined> {
    return run(async (context) => {
      const setting = context.workbook.settings.getItemOrNullObject(key);
      setting.load("value");
      await context.sync();
      return setting.isNullObject ? undefined : String(setting.value);
    });
  }

  async setSetting(key: string, value: string | undefined): Promise<void> {
    if (value && value.length > LONGEST_SETTING)
      throw new InputError("It is too large to keep in the workbook.", "Split it.");
    return run(async (context) => {
      // Adding replaces, so this also gives something to delete where there was nothing.
      const setting = context.workbook.settings.add(key, value ?? "");
      if (value === undefined) setting.delete();
      await context.sync();
    });
  }

  hasFunctions(): boolean {
    return hasFunctions();
  }

  usesDate1904(): Promise<boolean> {
    return run(async () => this.date1904);
  }

  /**
   * Excel can report that it is done before custom functions have answered, so this also waits until it stops calling
   * them. It waits between runs and not inside one, since they may need the workbook in order to answer.
   */
  async recalculate(sheetId?: string): Promise<void> {
    await run(async (context) => {
      const { worksheets } = context.workbook;
      worksheets.load("items/id");
      this.date1904 = await isDate1904(context);
      // The application's own recalculation would cover every open workbook.
      for (const sheet of worksheets.items) if (!sheetId || sheet.id === sheetId) sheet.calculate(true);
    });
    for (let polls = 0; polls < CALCULATION_POLLS; polls++) {
      const before = functionCalls();
      await new Promise((resume) => setTimeout(resume, CALCULATION_POLL_MS));
      if (!(await isCalculating()) && functionCalls() === before) return;
    }
    throw new InputError("Excel is still calculating.", "Try again when it has finished.");
  }

  /** Excel names the new workbook itself. */
  offerWorkbook(_fileName: string, bytes: Uint8Array): Promise<void> {
    return run(() => Excel.createWorkbook(base64(bytes)));
  }
}
