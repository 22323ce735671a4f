import { ApiError } from "../../api/client.js";
import type { Environment } from "../../core/calculation/functions.js";
import type { Grid } from "../../core/tables/grid.js";
import type { Workbook } from "../host/workbook.js";
import { FigureLibrary } from "../state/figure-library.js";
import { browserStore, type LocalStore } from "../state/local-store.js";
import { Observable } from "../state/observable.js";
import { Outbox } from "../state/outbox.js";
import { Session } from "../state/session.js";
import { Tasks } from "../state/tasks.js";
import { KnownPayments } from "./known-payments.js";
import { LiveSheet } from "./live-sheet.js";
import { RecordedTotals } from "./recorded-totals.js";

export type ViewName =
  | "home"
  | "import"
  | "review"
  | "confirm"
  | "figures"
  | "worklist"
  | "reports"
  | "account"
  | "records"
  | "save"
  | "counties"
  | "checklist"
  | "reviews";

/** A file, or a sheet of the user's own, that is being imported. */
export interface Upload {
  readonly name: string;
  readonly grids: readonly Grid[];
  readonly bytes?: Uint8Array;
}

export interface View {
  readonly name: ViewName;
  /** Counts up, so that showing a view again starts it afresh. */
  readonly visit: number;
  readonly upload?: Upload;
  /** What the view opens on, such as a load or an account. */
  readonly subject?: string;
}

/** Everything that the pane and the custom functions share. It runs whether or not the pane is showing. */
export interface Runtime {
  readonly workbook: Workbook;
  readonly localStore: LocalStore;
  readonly session: Session;
  readonly library: FigureLibrary;
  readonly live: LiveSheet;
  readonly outbox: Outbox;
  readonly tasks: Tasks;
  readonly view: Observable<View>;
  /** The register sheet that a receipt's checklist opened, so that saving it can go on to the next item. */
  readonly fromChecklist: Observable<{ readonly receipt: string; readonly sheetId: string } | undefined>;
  /** Resolves once what this computer has kept is read; it waits for no server. */
  readonly ready: Promise<void>;
  environment(): Environment;
  show(name: ViewName, details?: Omit<View, "name" | "visit">): void;
  /** Signs in, as a given demo user or as before, and catches up with the server. */
  connect(demoUserId?: string): Promise<void>;
}

const RECONNECT_MS = 30_000;

export function startRuntime(workbook: Workbook, origin: string = "", localStore: LocalStore = browserStore): Runtime {
  const session = new Session(origin, localStore);
  const library = new FigureLibrary(session.api, localStore);
  const known = new KnownPayments(session);
  const recorded = new RecordedTotals(session);
  const live = new LiveSheet(workbook, known, library);
  const outbox = new Outbox(session, workbook, localStore);
  const tasks = new Tasks();
  const view = new Observable<View>({ name: "home", visit: 0 });
  let date1904 = false;
  let sheetId: string | undefined;

  const connect = async (demoUserId?: string): Promise<void> => {
    await session.connect(demoUserId);
    if (recorded.forget()) void workbook.recalculate().catch(() => undefined);
    if (!session.user) return;
    await library.refresh();
    await library.need([session.scope.get().state]);
    await outbox.flush();
    await live.resync();
  };
  const tryToConnect = (): void =>
    void connect().catch((error: unknown) => {
      if (!(error instanceof ApiError)) throw error;
    });
  /** In the workbench, another sheet may mean another workbook. */
  const readWorkbook = async (): Promise<void> => {
    date1904 = await workbook.usesDate1904();
    await outbox.restore();
  };

  const ready = Promise.allSettled([session.restore(), library.restore(), readWorkbook()]).then(() => {
    live.watch();
    library.figures.subscribe(() => void workbook.recalculate().catch(() => undefined));
    session.scope.subscribe(() => void library.need([session.scope.get().state]));
    // A receipt completes the user's Confirm. Where the sheet takes no writes, the pane offers to update it later.
    outbox.delivered.subscribe(() => outbox.delivered.get() && void live.update().catch(() => undefined));
    live.selection.subscribe(() => {
      if (sheetId === (sheetId = live.selection.get()?.sheet.id)) return;
      void readWorkbook().then(
        () => outbox.flush(),
        () => undefined,
      );
    });
    setInterval(() => session.connection.get().status === "offline" && tryToConnect(), RECONNECT_MS);
    tryToConnect();
  });

  return {
    ...{ workbook, localStore, session, library, live, outbox, tasks, view, ready, connect },
    fromChecklist: new Observable<{ receipt: string; sheetId: string } | undefined>(undefined),
    environment: () => ({ figures: library.figures.get(), date1904, known, recorded }),
    show(name, details) {
      tasks.dismiss();
      // Payments move on while the user is elsewhere, so coming back to the sheet updates its statuses.
      if (name === "review" && view.get().name !== "review") void live.update().catch(() => undefined);
      view.set({ name, visit: view.get().visit + 1, ...details });
    },
  };
}
