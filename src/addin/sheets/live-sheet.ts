import { ApiError } from "../../api/client.js";
import type { Account } from "../../api/routes/batches.js";
import { accountId, isRecordable } from "../../core/calculation/amounts.js";
import { statesOf } from "../../core/calculation/program.js";
import { calculateReport } from "../../core/reports/intake.js";
import type { Grid } from "../../core/tables/grid.js";
import { bestFit } from "../../core/tables/recognition.js";
import { chunks, distinctBy } from "../../core/values/collections.js";
import { InputError } from "../../core/values/problems.js";
import { paced } from "../../core/values/stepwise.js";
import { covers } from "../../core/values/users.js";
import { REGISTERS } from "../../features/catalog.js";
import type { CellWrite, Selection, SheetInfo, Workbook } from "../host/workbook.js";
import type { FigureLibrary } from "../state/figure-library.js";
import { Observable } from "../state/observable.js";
import type { Session } from "../state/session.js";
import { Backgrounds } from "./backgrounds.js";
import { programOf, refuseDoubled, refuseRowsAbove } from "./layout.js";
import { type CheckedSheet, marksOf } from "./marks.js";
import { readRegister, registerFit, type RegisterSheet, registerWritten } from "./register-sheet.js";
import { cellsToWrite, type ProgramSheet, type RowStatus, rowStatuses } from "./row-status.js";

export type ActiveSheet =
  | {
      readonly kind: "program";
      readonly info: SheetInfo;
      readonly sheet: ProgramSheet;
      readonly rows: readonly RowStatus[];
      readonly unwritable?: InputError;
    }
  | {
      readonly kind: "register";
      readonly info: SheetInfo;
      readonly sheet: RegisterSheet;
      readonly unwritable?: InputError;
    }
  | { readonly kind: "other"; readonly info: SheetInfo; readonly grid: Grid }
  | { readonly kind: "unreadable"; readonly info?: SheetInfo; readonly error: unknown };

const QUIET_MS = 150;
const KEYS_A_REQUEST = 2000;

/** Keeps the active sheet calculated: after each edit it reads the inputs, and writes results, statuses and marks. */
export class LiveSheet {
  readonly active: Observable<ActiveSheet | undefined> = new Observable<ActiveSheet | undefined>(undefined);
  readonly selection: Observable<Selection | undefined> = new Observable<Selection | undefined>(undefined);
  private known = new Map<string, Map<string, Account | null>>();
  private readonly backgrounds = new Backgrounds();
  private readonly asked = new Set<string>();
  private last: Promise<unknown> = Promise.resolve();
  private next: Promise<ActiveSheet> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private marked = "";

  constructor(
    private readonly workbook: Workbook,
    private readonly session: Session,
    private readonly library: FigureLibrary,
  ) {}

  watch(): void {
    this.workbook.onEdit((sheetId) => sheetId === this.selection.get()?.sheet.id && this.refreshSoon());
    this.workbook.onSelect(() => void this.followSelection());
    this.library.figures.subscribe(() => this.refreshSoon());
    this.refreshSoon();
  }

  /** Reads and calculates the active sheet as it is now. */
  refresh(): Promise<ActiveSheet> {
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

  /** Asks the server afresh about the sheet's payments, as after a confirmation. */
  async resync(): Promise<ActiveSheet> {
    this.asked.clear();
    const active = this.active.get();
    if (active?.kind === "program") await this.consultServer(active.sheet);
    return this.refresh();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), QUIET_MS);
  }

  private async followSelection(): Promise<void> {
    const selection = await this.workbook.selection().catch(() => undefined);
    if (!selection) return;
    this.selection.set(selection);
    if (selection.sheet.id !== this.active.get()?.info?.id) this.refreshSoon();
  }

  private async examine(): Promise<ActiveSheet> {
    const selection = await this.workbook.selection();
    this.selection.set(selection);
    const info = selection.sheet;
    const grid = await this.workbook.read(info.id);
    const register = bestFit(REGISTERS, [grid], (one) =>
      registerWritten(one, grid) ? registerFit(one, grid) : 0,
    )?.found;
    const versioned = register && registerWritten(register, grid);
    if (register && versioned) {
      const sheet = {
        ...(await paced(readRegister(register, grid, this.library.figures.get()))),
        register,
        info,
        written: versioned,
      };
      return { kind: "register", info, sheet, unwritable: await this.writeBack(sheet, []) };
    }
    const own = programOf(grid);
    if (!own) return { kind: "other", info, grid };
    const { program, written } = own;
    const sheet = {
      ...(await paced(
        calculateReport(program, grid, this.library.figures.get(), {
          keepSteps: true,
          background: this.backgrounds.of(program),
        }),
      )),
      info,
      written,
    };
    const rows = rowStatuses(sheet, this.known.get(program.id) ?? new Map(), this.session.user?.id ?? "");
    return { kind: "program", info, sheet, rows, unwritable: await this.writeBack(sheet, cellsToWrite(sheet, rows)) };
  }

  /** Gives the reason where the sheet takes no writes; its calculation still shows in the pane. */
  private async writeBack(sheet: CheckedSheet, cells: readonly CellWrite[]): Promise<InputError | undefined> {
    refuseDoubled(sheet.table.grid, sheet.written, sheet.table.header.row);
    refuseRowsAbove(sheet.table);
    const [{ id }, marks] = [sheet.info, marksOf(sheet)];
    try {
      if (cells.length > 0) await this.workbook.write(id, cells);
      // Every write by an add-in empties Excel's undo list, so nothing is written twice.
      const marked = JSON.stringify([id, marks]);
      if (marked !== this.marked || cells.length > 0) await this.workbook.mark(id, marks);
      this.marked = marked;
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  /** Apart from the calculation, so that a slow connection never delays a result. */
  private async consultServer({ program, table, amounts }: ProgramSheet): Promise<void> {
    const { user } = this.session;
    if (!user) return;
    const askedKey = (id: string): string => `${user.id}|${program.id}|${id}`;
    const keys = distinctBy(amounts.filter(isRecordable), accountId)
      .filter((amount) => covers(user, amount.county) && !this.asked.has(askedKey(accountId(amount))))
      .map(({ year, county, unit, customer }) => ({ year, county, unit, customer }));
    await this.library.need(statesOf(program, table.rows));
    const known = this.known.get(program.id) ?? new Map<string, Account | null>();
    this.known.set(program.id, known);
    try {
      for (const some of chunks(keys, KEYS_A_REQUEST)) {
        const body = { program: program.id, keys: some };
        const [accounts, background] = await Promise.all([
          this.session.api("POST /accounts/look-up", { body }),
          this.session.api("POST /accounts/background", { body }),
        ]);
        this.backgrounds.update(program, some, background);
        const found = new Map(accounts.map((account) => [accountId(account), account]));
        for (const id of some.map(accountId)) {
          known.set(id, found.get(id) ?? null);
          this.asked.add(askedKey(id));
        }
        this.refreshSoon();
      }
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
    }
  }
}
