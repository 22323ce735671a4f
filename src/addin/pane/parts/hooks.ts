import { createContext, useCallback, useContext, useEffect, useState, useSyncExternalStore, type Context } from "react";
import { invariant } from "../../../core/values/problems.js";
import type { Pacing } from "../../../core/values/stepwise.js";
import { hasRole, type Role, type User } from "../../../core/values/users.js";
import type { Observable } from "../../state/observable.js";
import type { Runtime } from "../../sheets/runtime.js";
import type { Scope } from "../../state/session.js";

export const RuntimeContext: Context<Runtime | undefined> = createContext<Runtime | undefined>(undefined);

export function useRuntime(): Runtime {
  const runtime = useContext(RuntimeContext);
  invariant(runtime, "the pane is mounted with a runtime");
  return runtime;
}

export function useObserved<T>(observable: Observable<T>): T {
  return useSyncExternalStore(observable.subscribe, observable.get);
}

export function useUser(): User | undefined {
  return useObserved(useRuntime().session.connection).user;
}

export function useRole(roles: readonly Role[]): boolean {
  const user = useUser();
  return user !== undefined && hasRole(user, roles);
}

export function useScope(): Scope & { readonly place: string } {
  const scope = useObserved(useRuntime().session.scope);
  return { ...scope, place: scope.state + scope.county };
}

export interface Loading<T> {
  readonly data?: T;
  readonly error?: unknown;
  readonly progress?: number;
  reload(): void;
}

/** Loads whenever `load` changes (so wrap it in `useCallback`) or another user signs in. Leaving the view cancels it. */
export function useLoad<T>(load: (pacing: Pacing) => Promise<T>): Loading<T> {
  const [outcome, setOutcome] = useState<Omit<Loading<T>, "reload"> & { readonly of?: unknown }>({});
  const [round, setRound] = useState(0);
  const userId = useUser()?.id;
  useEffect(() => {
    const stop = new AbortController();
    const report = (update: Omit<Loading<T>, "reload">): void =>
      void (stop.signal.aborted || setOutcome({ ...update, of: load }));
    load({ signal: stop.signal, onProgress: (progress) => report({ progress }) }).then(
      (data) => report({ data }),
      (error: unknown) => report({ error }),
    );
    return () => stop.abort();
  }, [load, round, userId]);
  const reload = useCallback(() => setRound((count) => count + 1), []);
  return outcome.of === load ? { ...outcome, reload } : { reload };
}

const TYPING_PAUSE_MS = 300;

/** A value once it has stopped changing, so that a search is not sent for every letter. */
export function useDebounced<T>(value: T): T {
  const [latest, setLatest] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setLatest(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return latest;
}
