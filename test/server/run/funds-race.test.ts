import { runFor } from "../../../src/server/run/run.js";
import { number } from "../../payments/records.js";
import { batchFor, confirm } from "../../support/server.js";
import { describePostgres } from "../../support/stores.js";
import { amount, openOffice } from "../office.js";

describePostgres("two runs that draw on one allotment at once", (start) => {
  it("issue only the payment that it covers, although each first saw enough", async () => {
    const office = await openOffice(start);
    await office.allot(10_000);
    await office.worker.stop();
    await confirm(office.county, batchFor("plc", [amount(1, 1, 10_000), amount(2, 2, 10_000)]));
    const { store } = office.services;
    const run = (tx, customer) =>
      runFor(tx, [{ year: 2016, customer: number(customer) }], office.clock().toISOString());

    let tries = 0;
    await store.transact(async (tx) => {
      const isFirstTry = tries++ === 0;
      // The other run commits between this one's look at the allotment and its lock on it.
      const lock = async (names, mode) => {
        if (isFirstTry && names[0].startsWith("fund")) await store.transact((other) => run(other, 2));
        return tx.lock(names, mode);
      };
      await run({ ...tx, lock }, 1);
    });
    expect(tries).toBe(2);
    expect((await office.table("accounts")).map(({ standing }) => standing)).toEqual(["no-funds", "to-certify"]);
    expect(await store.db.selectFrom("funds").select("committed").execute()).toEqual([{ committed: 932_000 }]);
  });
});
