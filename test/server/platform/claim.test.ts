import { sql } from "kysely";
import { claim, enqueue } from "../../../src/server/platform/work.js";
import { describePostgres } from "../../support/stores.js";

describePostgres("the queue", (start) => {
  it("gives no more work than is asked for, when its statistics say that it is nearly empty", async () => {
    const { worker, services } = await start({ samples: false });
    await worker.drain().then(() => worker.stop());
    const queue = (...subjects) =>
      enqueue(
        services.store.db,
        "test",
        subjects.map((subject) => ({ year: 0, subject })),
      );
    await queue("first", ...Array.from({ length: 300 }, (_, at) => String(at)));
    await services.store.db.deleteFrom("work").where("subject", "!=", "first").execute();
    await sql`vacuum (truncate false) work`.execute(services.store.db);
    await queue("second", "third");
    for (const subject of ["first", "second", "third"])
      expect(await services.store.transact((tx) => claim(tx, "test", 1))).toEqual([{ year: 0, subject }]);
  });

  it("starts a second process halfway along, and leaves it nothing undone", async () => {
    const { worker, services } = await start({ samples: false });
    await worker.drain().then(() => worker.stop());
    const { store } = services;
    await enqueue(
      store.db,
      "test",
      Array.from({ length: 9 }, (_, at) => ({ year: 0, subject: String(at + 1) })),
    );
    const take = async (tx, most) => (await claim(tx, "test", most, "apart")).map(({ subject }) => subject).join();
    await store.transact(async (first) => {
      expect(await take(first, 2)).toBe("1,2");
      const second = (most) => store.transact((tx) => take(tx, most));
      expect([await second(2), await second(9)]).toEqual(["5,6", "7,8,9"]);
      expect([await second(9), await second(9), await second(9)]).toEqual(["3,4", "", ""]);
    });
  });
});
