import { spawn } from "node:child_process";
import { once } from "node:events";
import { queueAccounts } from "../../../src/server/ledger/queue.js";
import { openStore } from "../../support/database.js";
import { afterTest, eventually } from "../../support/lifecycle.js";
import { batchFor, confirm } from "../../support/server.js";
import { describePostgres, describeStores } from "../../support/stores.js";
import { amount, openOffice, signIn } from "../office.js";

/** Takes all the work there is, as a server would, and never commits. */
const TAKER = `
  const client = new (require("pg").Client)(process.argv[1]);
  client.connect().then(() => client.query("begin; delete from work")).then(() => console.log("taken"));`;

const soon = (read) => eventually(read, { timeout: 60_000 });
const jobsOf = (office) => office.services.store.db.selectFrom("pgboss.job").select("id").execute();

/** A server that takes requests and does none of their work. */
async function idleOffice(start) {
  const office = await openOffice(start);
  await office.worker.stop();
  const helper = () => start({ databaseUrl: office.databaseUrl, samples: false, signIn, clock: office.clock });
  return { ...office, helper };
}

describePostgres("work shared between processes", (start, cluster) => {
  it("is done by a process that did not receive the request, before and after the database restarts", async () => {
    const office = await idleOffice(start);
    await (await office.helper()).worker.drain();
    await soon(() => jobsOf(office)).toEqual([]);
    await office.record([amount(1, 1, 1000)]);
    await soon(() => office.amounts("to-certify")).toEqual(["932.00"]);

    await cluster.stop();
    await cluster.start();
    await office.record([amount(2, 2, 2000)]);
    await soon(() => office.amounts("to-certify")).toEqual(["932.00", "1864.00"]);
    await soon(() => jobsOf(office)).toEqual([]);
  });

  it("is taken over from a process that is killed", async () => {
    const office = await idleOffice(start);
    await office.record([amount(1, 1, 1000)]);
    const taker = spawn(process.execPath, ["-e", TAKER, office.databaseUrl]);
    afterTest(() => void taker.kill("SIGKILL"));
    await once(taker.stdout, "data");
    await (await office.helper()).worker.drain();
    // The helper has answered every call, found the work taken, and passed the call on.
    await soon(() => jobsOf(office)).toHaveLength(1);
    expect(await office.amounts("to-certify")).toEqual([]);

    taker.kill("SIGKILL");
    await soon(() => office.amounts("to-certify")).toEqual(["932.00"]);
  });

  it("has no job where its cause is undone", async () => {
    const office = await idleOffice(start);
    await office.record([amount(1, 1, 1000)]);
    const [store, before] = [await openStore(office), await jobsOf(office)];
    afterTest(() => store.close());
    const queue = ({ db }) => queueAccounts(db, { places: [""] });
    await expect(store.transact((tx) => queue(tx).then(() => Promise.reject(new Error("Undone"))))).rejects.toThrow(
      "Undone",
    );
    expect(await jobsOf(office)).toEqual(before);
    await store.transact(queue);
    expect(await jobsOf(office)).toHaveLength(before.length + 1);
  });
});

describeStores("work that is queued twice", (start) => {
  it("is taken by whichever run reaches the producer first, and nobody else's is", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 1000)]);
    await office.worker.stop();
    for (const row of [amount(1, 2, 2000), amount(1, 3, 3000), amount(2, 4, 4000)])
      await confirm(office.county, batchFor("plc", [row]));
    await office.certify();
    expect(await office.amounts("to-certify")).toEqual(["1864.00", "2796.00"]);
    expect(await office.table("work")).toHaveLength(1);
  });
});
