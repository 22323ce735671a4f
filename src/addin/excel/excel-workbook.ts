import { chunks } from "../../core/values/collections.js";
import type { Grid } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import type { SheetSpec } from "../../core/tables/sheet.js";
import type { Pacing } from "../../core/values/stepwise.js";
import type { CellWrite, Mark, Position, Selection, SheetInfo, Unsubscribe, Workbook } from "../host/workbook.js";
import { addSheet } from "./add-sheet.js";
import { codeOf, editableSheet, isDate1904, run, withoutEvents } from "./batches.js";
import { Listeners } from "../host/conventions.js";
import { deleteRows, markCells, writeCells } from "./edit.js";
import { functionCalls } from "./functions.js";
import { readSheet } from "./read.js";

const LARGE_WRITE = 1_000;
const CALCULATION_POLL_MS = 200;
const CALCULATION_POLLS = 300;

async function firstArea(context: Excel.RequestContext): Promise<Omit<Selection, "sheet">> {
  const area = context.workbook.getSelectedRanges().areas.getItemAt(0);
  area.load("rowIndex, columnIndex, rowCount");
  await context.sync();
  return { row: area.rowIndex, column: area.columnIndex, rowCount: area.rowCount };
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
  private readonly edits = new Listeners<[sheetId: string]>();
  private readonly selections = new Listeners();

  constructor() {
    const edited = async ({ worksheetId }: { worksheetId: string }): Promise<void> => this.edits.tell(worksheetId);
    const selected = async (): Promise<void> => this.selections.tell();
    void run(async (context) => {
      const { worksheets } = context.workbook;
      worksheets.onChanged.add(edited);
      // A sort is not reported as a change.
      worksheets.onRowSorted.add(edited);
      worksheets.onColumnSorted.add(edited);
      worksheets.onSelectionChanged.add(selected);
      worksheets.onActivated.add(selected);
      await context.sync();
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

  read(sheetId: string, pacing?: Pacing): Promise<Grid> {
    return run((context) => readSheet(context, sheetId, pacing));
  }

  async addSheet(spec: SheetSpec, pacing?: Pacing): Promise<SheetInfo> {
    const added = await run((context) => withoutEvents(context, () => addSheet(context, spec, pacing)));
    this.selections.tell();
    return added;
  }

  async write(sheetId: string, cells: readonly CellWrite[]): Promise<void> {
    if (cells.length > 0) await this.change(sheetId, cells.length, (sheet) => writeCells(sheet, cells));
  }

  async deleteRows(sheetId: string, rows: readonly number[]): Promise<void> {
    if (rows.length > 0) await this.change(sheetId, rows.length, (sheet) => deleteRows(sheet, rows));
  }

  mark(sheetId: string, marks: readonly Mark[]): Promise<void> {
    return run((context) => markCells(context, sheetId, marks));
  }

  select(sheetId: string, { row, column }: Position): Promise<void> {
    return run(async (context) => {
      const sheet = context.workbook.worksheets.getItem(sheetId);
      sheet.activate();
      sheet.getCell(row, column).select();
      await context.sync();
    });
  }

  onEdit(listener: (sheetId: string) => void): Unsubscribe {
    return this.edits.add(listener);
  }

  onSelect(listener: () => void): Unsubscribe {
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

  setSetting(key: string, value: string | undefined): Promise<void> {
    return run(async (context) => {
      // Adding replaces, so this also gives something to delete where there was nothing.
      const setting = context.workbook.settings.add(key, value ?? "");
      if (value === undefined) setting.delete();
      await context.sync();
    });
  }

  usesDate1904(): Promise<boolean> {
    return run(isDate1904);
  }

  /**
   * Excel can report that it is done before custom functions have answered, so this also waits until it stops calling
   * them. It waits between runs and not inside one, since they may need the workbook in order to answer.
   */
  async recalculate(): Promise<void> {
    await run(async (context) => context.workbook.application.calculate("Full"));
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

  private async change(sheetId: string, size: number, work: (sheet: Excel.Worksheet) => Promise<void>): Promise<void> {
    await run(async (context) => {
      const sheet = await editableSheet(context, sheetId);
      await (size < LARGE_WRITE ? work(sheet) : withoutEvents(context, () => work(sheet)));
    });
    // An edit that the user made meanwhile went unreported.
    if (size >= LARGE_WRITE) this.edits.tell(sheetId);
  }
}
