import { setTimeout as delay } from "node:timers/promises";

const cleanUps = [];

/** Runs when the current test ends. The latest runs first. */
export const afterTest = (work) => void cleanUps.push(work);

export async function cleanUp() {
  const failures = [];
  for (const work of cleanUps.splice(0).reverse()) await (async () => work())().catch((error) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

/** Sets a global for the length of the current test. */
export function setGlobal(name, value) {
  const before = Object.getOwnPropertyDescriptor(globalThis, name);
  Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
  afterTest(() => (before ? Object.defineProperty(globalThis, name, before) : delete globalThis[name]));
}

/** Like `expect`, but reads the value again until the matcher passes or the time is up. */
export function eventually(read, { timeout = Number(process.env.WAIT ?? 20_000), interval = 150 } = {}): any {
  const retried = (matcher) => async (expected) => {
    for (const deadline = Date.now() + timeout; ; await delay(interval)) {
      try {
        return expect(await read())[matcher](...(matcher === "toBeUndefined" ? [] : [expected]));
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  };
  return new Proxy({}, { get: (_, matcher) => retried(matcher) });
}
