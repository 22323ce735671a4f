import type { Pacing } from "../../core/values/stepwise.js";
import { Observable } from "./observable.js";

export type TaskState =
  | { readonly kind: "running"; readonly label: string; readonly progress?: number; readonly cancel?: () => void }
  | { readonly kind: "failed"; readonly error: unknown }
  | { readonly kind: "done"; readonly message: string };

/** The one thing that the user has asked for and is waiting on, with its progress and outcome. */
export class Tasks {
  readonly state: Observable<TaskState | undefined> = new Observable<TaskState | undefined>(undefined);

  /** Work that takes the pacing can be cancelled. Text that it returns is shown as its outcome. */
  run(label: string, work: (pacing: Pacing) => Promise<string | void>): void {
    if (this.state.get()?.kind === "running") return;
    const stop = new AbortController();
    const cancel = work.length > 0 ? (): void => stop.abort() : undefined;
    this.state.set({ kind: "running", label, cancel });
    const onProgress = (progress: number): void => this.state.set({ kind: "running", label, progress, cancel });
    work({ signal: stop.signal, onProgress }).then(
      (message) => this.state.set(message ? { kind: "done", message } : undefined),
      (error: unknown) =>
        this.state.set(
          stop.signal.aborted
            ? { kind: "done", message: "Cancelled. Nothing was changed." }
            : { kind: "failed", error },
        ),
    );
  }

  dismiss(): void {
    if (this.state.get()?.kind !== "running") this.state.set(undefined);
  }
}
