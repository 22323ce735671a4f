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
});
