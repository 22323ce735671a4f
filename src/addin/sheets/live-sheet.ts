import { statesOf } from "../../core/calculation/program.js";
import { calculateReport } from "../../core/reports/intake.js";
import type { Grid } from "../../core/tables/grid.js";
import { bestFit } from "../../core/tables/recognition.js";
import type { Register } from "../../core/tables/register.js";
import { paced } from "../../core/values/stepwise.js";
import { REGISTERS } from "../../features/catalog.js";
import type { CellWrite, Selection, SheetGrid, SheetInfo, Workbook } from "../host/workbook.js";
import type { FigureLibrary } from "../state/figure-library.js";
import { Observable } from "../state/observable.js";
import { KnownPayments } from "./known-payments.js";
import { programOf, refuseDoubled, refuseRowsAbove } from "./layout.js";
import type { CheckedSheet } from "./marks.js";
import { readRegister, registerFit, type RegisterSheet, registerWritten } from "./register-sheet.js";
import { cellsToWrite, hasFormulas, needsRecalculating } from "./result-cells.js";
import { type ProgramSheet, type RowStatus, rowStatuses } from "./row-status.js";
import { rowsOnly } from "./worksheet-rows.js";

export type ActiveSheet =
  | {
      readonly kind: "program";
      readonly info: SheetInfo;
      readonly sheet: ProgramSheet;
      readonly rows: readonly RowStatus[];
    }
  | { readonly kind: "register"; readonly info: SheetInfo; readonly sheet: RegisterSheet }
  | { readonly kind: "other"; readonly info: SheetInfo }
  | { readonly kind: "unreadable"; readonly info?: SheetInfo; readonly error: unknown };

const QUIET_MS = 150;

function registerOf(grid: Grid): Register | undefined {
  return bestFit(REGISTERS, [grid], (one) => (registerWritten(one, grid) ? registerFit(one, grid) : 0))?.found;
}

function checked<S extends CheckedSheet>(sheet: S): S {
  refuseDoubled(sheet.table.grid, sheet.written, sheet.table.header.row);
  refuseRowsAbove(sheet.table);
  return sheet;
}

/**
 * Follows the active sheet for the pane. Events only make it read: a write would spoil the user's Undo, and co-authors'
 * panes would answer each other for ever. `update` and `write` are for commands.
 */
export class LiveSheet {
  readonly active: Observable<ActiveSheet | undefined> = new Observable<ActiveSheet | undefined>(undefined);
  readonly selection: Observable<Selection | undefined> = new Observable<Selection | undefined>(undefined);
  private last: Promise<unknown> = Promise.resolve();
  private next: Promise<ActiveSheet> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The active sheet as last read, if it is one of the add-in's. */
  private grid: { readonly id: string; readonly cells: SheetGrid } | undefined;
  /** What the next look at the sheet must ask the workbook for. */
  private readonly stale = { selection: true, cells: true };

  constructor(
    private readonly workbook: Workbook,
    private readonly known: KnownPayments,
    private readonly library: FigureLibrary,
  ) {}

  watch(): void {
    this.workbook.onEdit((sheetId, cause) => {
      if (sheetId !== this.selection.get()?.sheet.id || (cause === "calculation" && this.grid?.id !== sheetId)) return;
      this.stale.cells = true;
      this.lookSoon();
    });
    this.workbook.onSelect((cells) => {
      const { sheet } = this.selection.get() ?? {};
      if (cells && cells.sheetId === sheet?.id) this.selection.set({ ...cells, sheet });
      else void this.followSelection();
    });
    this.library.figures.subscribe(() => this.lookSoon());
    this.lookSoon();
  }

  /** Reads and calculates the active sheet as it is now. */
  refresh(): Promise<ActiveSheet> {
    Object.assign(this.stale, { selection: true, cells: true });
    return this.look();
  }

  /** Asks the server afresh about the sheet's payments. */
  async resync(): Promise<ActiveSheet> {
    const active = await this.refresh();
    this.known.forgetAsking();
    if (active.kind === "program") await this.consultServer(active.sheet);
    return this.look();
  }

  /** Brings the sheet's statuses and receipts up to date, and its results where they are values. */
  async update(): Promise<ActiveSheet> {
    return this.catchUp(await this.resync());
  }

  async write(sheetId: string, cells: readonly CellWrite[], deletedRows?: readonly number[]): Promise<void> {
    await this.workbook.write(sheetId, cells, deletedRows);
    const active = await this.refresh();
    if (active.kind === "program" && !hasFormulas(active.sheet)) await this.catchUp(active);
  }

  private async catchUp(active: ActiveSheet): Promise<ActiveSheet> {
    if (active.kind !== "program") return active;
    const [cells, recalculates] = [
      cellsToWrite(active.sheet, active.rows),
      needsRecalculating(active.sheet, active.rows),
    ];
    await this.workbook.write(active.info.id, cells);
    if (recalculates) await this.workbook.recalculate(active.info.id);
    return recalculates || cells.length > 0 ? this.refresh() : active;
  }

  private look(): Promise<ActiveSheet> {
    this.next ??= this.last.then(async () => {
      this.next = undefined;
      const active = await this.examine().catch(
        (error: unknown) => ({ kind: "unreadable", info: this.selection.get()?.sheet, error }) as const,
      );
      this.active.set(active);
      if (active.kind === "program") void this.consultServer(active.sheet);
      return active;
    });
    return (this.last = this.next);
  }

  private lookSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.look(), QUIET_MS);
  }

  private async followSelection(): Promise<void> {
    const selection = await this.workbook.selection().catch(() => undefined);
    if (!selection) return;
    this.selection.set(selection);
    if (selection.sheet.id === this.active.get()?.info?.id) return;
    this.stale.cells = true;
    this.lookSoon();
  }

  /** Of a sheet that is not the add-in's, only the first rows are ever read. */
  private async cellsOf(id: string, isStale: boolean): Promise<SheetGrid> {
    const before = this.grid?.id === id ? this.grid.cells : undefined;
    if (before && !isStale) return before;
    this.grid = undefined;
    const head = before ? undefined : rowsOnly(await this.workbook.read(id, { headOnly: true }));
    if (head && !registerOf(head) && !programOf(head)) return head;
    this.grid = { id, cells: rowsOnly(await this.workbook.read(id)) };
    return this.grid.cells;
  }

  private async examine(): Promise<ActiveSheet> {
    const stale = { ...this.stale };
    Object.assign(this.stale, { selection: false, cells: false });
    if (stale.selection || !this.selection.get()) this.selection.set(await this.workbook.selection());
    const { id } = (this.selection.get() as Selection).sheet;
    const grid = await this.cellsOf(id, stale.cells);
    const [info, figures] = [{ id, name: grid.name }, this.library.figures.get()];
    const register = registerOf(grid);
    const versioned = register && registerWritten(register, grid);
    if (register && versioned) {
      const read = await paced(readRegister(register, grid, figures));
      return { kind: "register", info, sheet: checked({ ...read, register, info, written: versioned }) };
    }
    const own = programOf(grid);
    if (!own) {
      this.grid = undefined;
      return { kind: "other", info };
    }
    const { program, written } = own;
    const options = { keepSteps: true, background: this.known.backgrounds.of(program) };
    const sheet = checked({
      ...(await paced(calculateReport(program, grid, figures, options))),
      info,
      written,
      formulas: grid.formulas,
    });
    return {
      kind: "program",
      info,
      sheet,
      rows: rowStatuses(sheet, this.known.accountsOf(program), this.known.userId),
    };
  }

  /** Apart from the calculation, so that a slow connection never delays a result. */
  private async consultServer(sheet: ProgramSheet): Promise<void> {
    if (!this.known.userId) return;
    await this.library.need(statesOf(sheet.program, sheet.table.rows));
    if (await this.known.lookUp(sheet)) this.lookSoon();
  }
}
