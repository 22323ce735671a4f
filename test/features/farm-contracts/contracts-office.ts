// A county office's farms and contracts, on a test server.
import { allPages } from "../../../src/api/client.js";
import { number } from "../../payments/records.js";
import { HOME, openOffice } from "../../server/office.js";
import { refusalOf, testServer, inputsFor } from "../../support/server.js";

export const PAPER = { signature_type: "Paper", signature_date: "2016-03-01" };
export const INPUTS = {
  ...PAPER,
  enrollment_date: "2016-03-02",
  decision_date: "2016-06-15",
  cancel_reason: "Entered in Error",
};
export const YIELDS = Object.fromEntries([1, 2, 3, 4, 5].map((year) => [`yield_${year}`, "50"]));
export const WHEAT = { crop: "Wheat", base_acres: "1000", plc_yield: "40", election: "PLC" };

/** The words of a refusal, with its status and the columns that it marks. */
export const refusal = async (request) => {
  const { status, message, problems = [] } = await refusalOf(request);
  return [status, message, ...problems.map((one) => `${one.column ?? ""}: ${one.message}`)].join(" | ");
};

export async function contractsOffice(start = testServer) {
  const office = await openOffice(start);
  let last = 0;
  /** A new farm. Producer 1 operates it and producer 2 owns it, unless `people` says otherwise. */
  const farm = async (lines = [WHEAT], { people = { 1: "OP", 2: "OW" }, ...own } = {}) => {
    const key = { program_year: "2016", ...HOME, farm_number: String(++last), ...own };
    const row = (customer, values) => ({ ...key, customer_number: number(customer), ...values });
    const list = (register = "contracts", query = {}) =>
      allPages((after) =>
        office.county("GET /:register", {
          params: { register },
          query: { year: Number(key.program_year), ...query, after },
        }),
      ).then((all) => all.filter(({ values }) => values.farm_number === key.farm_number));
    const tracts = (some) =>
      office.save(
        "farms",
        some.map((line) => ({ ...key, tract_number: "1", cropland_reported: "Yes", ...line })),
      );
    const person = (customer, values) => office.save("farm-producers", [row(customer, values)]);
    const push = async (rows, user = "demo-county", more = {}) => {
      const versions = await list();
      const body = rows.map(([customer, { version, ...values }], index) => {
        const all = row(customer, { form: "CCC-861", crop: "Wheat", ...values });
        const saved = versions.find((one) =>
          ["customer_number", "form", "crop"].every((name) => (one.values[name] ?? "") === all[name]),
        );
        return { row: index + 1, values: all, version: version === null ? undefined : (version ?? saved?.version) };
      });
      const outcome = await office.as(user)("POST /:register", {
        params: { register: "contracts" },
        body: { rows: body, ...more },
      });
      await office.worker.drain();
      return outcome;
    };
    /** On one producer's first row. */
    const act = async (action, { user = "demo-county", customer = 1, inputs = {}, ...more } = {}) => {
      const record = (await list()).find(({ values }) => values.customer_number === number(customer));
      const body = {
        action,
        records: [record],
        inputs: { ...inputsFor("contracts", action, INPUTS), ...inputs },
        ...more,
      };
      const done = await office.as(user)("POST /:register/actions", { params: { register: "contracts" }, body });
      await office.worker.drain();
      return done;
    };
    const column = async (name) => (await list()).map(({ values }) => values[name]);
    await tracts(lines);
    await office.save(
      "farm-producers",
      Object.entries(people).map(([customer, type]) => row(customer, { producer_type: type })),
    );
    return {
      ...{ key, list, tracts, person, push, act, column },
      plant: (rows) =>
        office.save(
          "plantings",
          rows.map(([customer, values]) => row(customer, values)),
        ),
      status: async () => [...new Set((await list()).map(({ status }) => status))].join(),
      gross: async () => (await column("obligated_amount")).map(Number),
      /** 60% and 40% of the wheat, signed. */
      enroll: () =>
        push([
          [1, { share_percent: "60%", ...PAPER }],
          [2, { share_percent: "40%", ...PAPER }],
        ]),
    };
  };
  return { ...office, farm };
}
