import { sql } from "kysely";
import { describeStores } from "../../support/stores.js";
import { amount, openOffice } from "../office.js";

const entry = (account, batch) => `(${account}, ${batch}, '', '', '', 'net', 0, '{}', '')`;
const entries = (...rows) =>
  `insert into entries (account_id, batch_id, at, by_id, by_name, type, cents, detail, hash) values ${rows}`;

const REFUSED = [
  entries(entry(99, null)),
  entries(entry(1, 99)),
  entries(entry(1, 1), entry(1, null), entry(99, 1), entry(1, 1)),
  `insert into payments (account_id, county, status, cents, lines, reason, created_at, due)
    values (99, '38998', 'to-certify', 1, '[]', '', '', '')`,
  "update accounts set id = 99",
  "delete from accounts where id = 1",
  "delete from payments where id = 1",
  "delete from records where id = 1",
  "update accounts set batch_id = 99",
  "update accounts set signed = -1",
  "update payments set account_id = 99",
  "update payments set status = 'to-sign'",
  "update payments set certified_by_id = null",
  "insert into holds values (99, 'typed', 'typed')",
  "insert into transactions (payment_id, account_id, county, item, cents, date) values (99, 1, '38998', 'x', 1, '')",
];

describeStores("the database's own guards", (start) => {
  it("refuse a row that points at nothing, and a payment that contradicts itself", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 1000)]);
    await office.pay();
    for (const statement of REFUSED) {
      const failure = await sql
        .raw(statement)
        .execute(office.services.store.db)
        .catch((error) => error);
      expect(failure.message, statement).toMatch(/(foreign key|check) constraint/i);
    }
    await sql.raw(entries(entry(1, 1), entry(1, null))).execute(office.services.store.db);
    await expect(sql`delete from batches`.execute(office.services.store.db)).rejects.toMatchObject({
      message: "The ledger only grows",
    });
    await expect(sql`delete from entries`.execute(office.services.store.db)).rejects.toMatchObject({
      message: "The ledger only grows",
    });
  });
});
