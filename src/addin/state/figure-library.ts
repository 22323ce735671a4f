import { ApiError, type Client } from "../../api/client.js";
import { Figures, type FigureRow } from "../../core/tables/figures.js";
import { SAMPLE_FIGURES } from "../../programs/crops/sample.js";
import { remember, type LocalStore } from "./local-store.js";
import { Observable } from "./observable.js";

export interface LocalLoad {
  readonly title: string;
  readonly fileName: string;
  readonly rows: readonly FigureRow[];
}

/** By State; the national figures are under empty text. */
type Approved = Readonly<Record<string, { readonly version: number; readonly rows: readonly FigureRow[] }>>;

/** The figures that this computer calculates with. The server's lie over any file loaded here, since only they can pay. */
export class FigureLibrary {
  readonly figures: Observable<Figures> = new Observable(new Figures(SAMPLE_FIGURES));
  readonly local: Observable<readonly LocalLoad[]> = new Observable<readonly LocalLoad[]>([]);
  private approved: Approved = {};
  private readonly checked = new Set<string>();

  constructor(
    private readonly api: Client,
    private readonly localStore: LocalStore,
  ) {}

  async restore(): Promise<void> {
    this.approved = (await this.localStore.get<Approved>("approved figures")) ?? {};
    this.local.set((await this.localStore.get<LocalLoad[]>("local figures")) ?? []);
    this.rebuild();
  }

  /** Fetches States that have not been fetched since the pane opened; without a connection, what is kept stands. */
  async need(states: readonly string[]): Promise<void> {
    const before = this.approved;
    try {
      for (const state of new Set(["", ...states])) {
        if (this.checked.has(state)) continue;
        const { version, rows } = await this.api("GET /figures", {
          query: { state: state || undefined, known: this.approved[state]?.version },
        });
        this.checked.add(state);
        if (rows) this.approved = { ...this.approved, [state]: { version, rows } };
      }
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
    }
    if (this.approved === before) return;
    this.rebuild();
    await remember(this.localStore, "approved figures", this.approved);
  }

  /** Asks the server again about every State in use. */
  refresh(): Promise<void> {
    const states = [...this.checked, ...Object.keys(this.approved)];
    this.checked.clear();
    return this.need(states);
  }

  async keepLocally(loads: readonly LocalLoad[]): Promise<void> {
    this.local.set(loads);
    this.rebuild();
    await remember(this.localStore, "local figures", loads);
  }

  private rebuild(): void {
    this.figures.set(
      new Figures(
        [SAMPLE_FIGURES, ...[...this.local.get(), ...Object.values(this.approved)].map(({ rows }) => rows)].flat(),
      ),
    );
  }
}
