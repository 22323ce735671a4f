import { stamp, SYSTEM, type WorkerServices } from "../services.js";
import { failureOf } from "../store/store.js";
import { claim } from "../work.js";
import { hooksOf, registerById } from "./catalog.js";

/** Does the next register's nightly work; a failure waits for the next night. Says whether there was any. */
export function tendNext({ store, clock, logFailure }: WorkerServices): Promise<boolean> {
  return store.transact(async (tx) => {
    const [work] = await claim(tx, "register", 1);
    const nightly = work && hooksOf(registerById(work.subject)).nightly;
    if (!nightly) return work !== undefined;
    await tx.lock(["registers"]);
    const failure = await failureOf(tx, () => nightly(tx, stamp(SYSTEM, clock)));
    if (failure) logFailure(failure);
    return true;
  });
}
