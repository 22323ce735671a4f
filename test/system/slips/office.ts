// The careless office's server, with what the stories of slips need besides. It is May 5, 2022 when a story begins.
import { randomUUID } from "node:crypto";
import { receiptOf } from "../../../src/core/calculation/changes.js";
import { InputError } from "../../../src/core/values/problems.js";
import { number, PERSON } from "../../payments/records.js";
import { batchFor } from "../../support/server.js";
import { AWAY, codesOf, eligibilityRow, furnish, HOME } from "../careless-office/cast.js";

export const [CLERK, COLLEAGUE, STATE] = ["home-1", "home-2", "state"];
export const HERE = codesOf(HOME);
/** Producer 4 was paid $9,320 at home and $4,660 away on May 2, and is the one who dies. */
export const DECEASED = 4;
export const personRow = (more = {}) => ({
  ...{ customer_number: number(DECEASED), producer_name: "Producer 4" },
  ...{ ...HERE, ...PERSON, ...more },
});

/** What a story's step throws when the record that it needs is not there. It counts as a refusal. */
export const missing = (what) => new InputError(`There is no ${what}.`, "");

export function officeOn(server) {
  const office = {
    ...server,
    list: async (register) => (await server.call(STATE, "GET /:register", { params: { register } })).items,

    /** The records of a register that hold the values in `key`. */
    on(register, key) {
      const records = () => server.records(register, key);
      const own = {
        records,
        first: async () => (await records())[0],
        status: async () => (await own.first())?.status,
        async act(action, inputs = {}, who = CLERK) {
          const first = await own.first();
          if (!first) throw missing(`such record in ${register}`);
          await server.act(who, register, action, [first], inputs);
        },
        async save(rows) {
          const saved = await records();
          const typed = [rows].flat().map((row, at) => ({ ...key, ...row, version: saved[at]?.version }));
          await server.save(CLERK, register, typed);
        },
        /** Previews, proposes and approves a correction, unless another has already made these entries right. */
        async correct(right) {
          const { key, version } = await own.first();
          const inputs = { ...right, correction_reason: "Typed wrongly" };
          const body = { action: "correct", inputs, records: [{ key, version }] };
          try {
            await server.call(CLERK, "POST /:register/actions/preview", { params: { register }, body });
          } catch (error) {
            if (error.problems?.[0].message.endsWith("Nothing would change.")) return;
            throw error;
          }
          await own.act("correct", inputs);
          await own.act("approve-correction", {}, STATE);
        },
      };
      return own;
    },

    async confirm(county, farm, dollars) {
      const recorded = server.from("accounts").where("county", "=", county).where("unit", "=", String(farm));
      const [account] = await recorded.where("customer", "=", number(DECEASED)).execute();
      const row = {
        ...(account && { seen: receiptOf(account.batch_id) }),
        ...{ program_year: "2016", ...codesOf(county), farm_number: String(farm), crop: "Wheat" },
        ...{ customer_number: number(DECEASED), original_approval_date: "2016-06-15" },
        ...{ stated_amount: String(dollars), manual_reason: "Worked by hand" },
      };
      await server.call("founder", "POST /batches", {
        body: batchFor("plc", [row]),
        key: randomUUID(),
      });
    },

    /** Takes a worklist step on every payment that waits for it. Gives how many there were. */
    async work(step) {
      const [status, who] = {
        certify: ["to-certify", "certifier"],
        sign: ["to-sign", "signer"],
        send: ["pending", "signer"],
      }[step];
      const ids = (await server.from("payments").where("status", "=", status).execute()).map(({ id }) => id);
      if (ids.length > 0) await server.call(who, `POST /payments/${step}`, { body: { ids } });
      await server.drain();
      return ids.length;
    },
    pay: async () => (await office.work("certify")) + (await office.work("sign")),
  };
  return office;
}

export async function prepare(office) {
  await furnish(office);
  await office.save("founder", "producers", [personRow()]);
  const years = [eligibilityRow(DECEASED), ...[1, 2].map((customer) => eligibilityRow(customer, "2021"))];
  await office.save("founder", "eligibility", years);
  await office.save("national", "allotments", [
    { program: "dmc", program_year: "2021", allotment: "9000000" },
    { program: "parp", program_year: "2020", allotment: "9000000" },
  ]);
  await office.confirm(HOME, 40, 10_000);
  await office.confirm(AWAY, 40, 5000);
  await office.drain();
  await office.pay();
}
