import fc from "fast-check";
import { Decimal } from "../../../src/core/values/decimal.js";
import { centsText, toCents } from "../../../src/core/values/money.js";
import { inserting } from "../../../src/server/platform/store.js";
import { describeStores } from "../../support/stores.js";
import { amount, openOffice } from "../office.js";

const AWKWARD = ['"', "\\", "\n", "\t", "\u0001", "{", "}", ",", " ", "'", "n", "u0041", "NULL", "null", "é", "🌽"];

describeStores("a statement of many rows", (start) => {
  it("stores any text as it is, in order, and tells null from the word", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 1000)]);
    const { db } = office.services.store;
    const text = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 3 });
    const entry = fc.record({ detail: text, item: fc.option(text), cents: fc.maxSafeInteger() });
    const rest = { account_id: 1, at: "", by_id: "", by_name: "", type: "", hash: "" };
    await fc.assert(
      fc.asyncProperty(fc.array(entry, { minLength: 1, maxLength: 3 }), fc.boolean(), async (given, twice) => {
        // A column that is the same in every row is sent another way.
        const rows = (twice ? [...given, ...given] : given).map((one) => ({ ...rest, ...one }));
        const stored = await inserting(db, "entries", rows).returningAll().execute();
        expect(stored.sort((a, b) => a.id - b.id)).toMatchObject(rows);
        const longList = [rows[0].detail, ...Array.from({ length: 10 }, (_, at) => `other ${at}`)];
        const own = db.selectFrom("entries").select("detail").where("id", "=", stored[0].id);
        expect(await own.where("detail", "in", longList).execute()).toEqual([{ detail: rows[0].detail }]);
      }),
    );
  });
});

it("writes and reads stored cents as decimal.js does", () => {
  fc.assert(
    fc.property(fc.oneof(fc.integer({ min: -200, max: 200 }), fc.maxSafeInteger()), (cents) => {
      const text = new Decimal(cents).div(100).toFixed(2);
      expect([centsText(cents), toCents(text)]).toEqual([text, cents]);
    }),
  );
  expect(toCents("-0.00")).toBe(0);
  expect(() => toCents("90071992547409.93")).toThrow(RangeError);
});
