import { get, update } from "idb-keyval";

/** What the add-in remembers on this computer. */
export interface LocalStore {
  get<T>(key: string): Promise<T | undefined>;
  /** Atomic, since several workbooks' panes share it. Rejects where the browser refuses storage. */
  update<T>(key: string, change: (value: T | undefined) => T): Promise<void>;
}

export const browserStore: LocalStore = {
  async get<T>(key: string): Promise<T | undefined> {
    try {
      return await get<T>(key);
    } catch {
      return undefined;
    }
  },
  update: async (key, change) => update(key, change),
};

/** For a convenience, which is simply forgotten where it cannot be stored. */
export function remember(localStore: LocalStore, key: string, value: unknown): Promise<void> {
  return localStore.update(key, () => value).catch(() => undefined);
}
