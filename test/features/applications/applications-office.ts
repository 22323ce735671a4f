// One server for a whole file. Each case takes a producer of its own, whose application has the same number.
import { createClient } from "../../../src/api/client.js";
import { demoSignIn } from "../../../src/main/demo-users.js";
import { startServer } from "../../../src/main/server.js";
import { number } from "../../payments/records.js";
import { actionsOn, HOME } from "../../server/office.js";
import { WEB_DIR } from "../../support/server.js";

export const params = { register: "applications" };
export const SIGNED = { signature_type: "Mailed", signature_date: "2022-04-01" };
export const DECIDED = { decision_date: "2022-05-02" };
/** 1,200 head at $54 is $64,800. */
export const HOGS = { program: "SMHPP", head: "1200", citizenship: "Yes", excluded_applicant: "No" };

const PRODUCERS = Array.from({ length: 140 }, (_, index) => index + 1);
const staff = (id, role, place = "", name = id) => ({ id, name, roles: [role], places: [place] });
const signIn = demoSignIn([
  staff("demo-county", "county"),
  staff("demo-national", "national"),
  staff("state", "state"),
  staff("home", "county", "28027"),
  staff("away", "county", "55065", "Away\r\nBcc: other@example.test"),
  staff("certifier", "certifier"),
  staff("signer", "signer"),
  ...PRODUCERS.map((one) => ({
    id: `p${one}`,
    name: `Producer ${one}`,
    roles: ["producer" as const],
    places: [],
    customer: number(one),
  })),
]);

export function useApplications(options: () => object = () => ({})) {
  let [now, last] = ["2022-05-02", 0];
  const office: any = {};
  beforeAll(async () => {
    const clock = () => new Date(`${now}T15:00:00Z`);
    const logs = { level: "silent", stream: process.stderr } as const;
    const server = await startServer({ port: 0, webRoot: WEB_DIR, samples: false, signIn, clock, logs, ...options() });
    const as = (token) => createClient({ origin: server.url, token: () => token });
    Object.assign(office, actionsOn({ ...server, as, county: as("demo-county"), national: as("demo-national") }));
    await office.enrol(PRODUCERS, {}, "2020");
    await office.allot(90_000_000, { program: "smhpp", program_year: "2020" });
  });
  afterAll(() => office.close());
  office.setDate = (date) => void (now = date);
  office.application = (customer = ++last, id = customer) => {
    const base = { program_year: "2020", ...HOME, application_number: String(id), customer_number: number(customer) };
    const list = async (query = {}) =>
      (await office.county("GET /:register", { params, query })).items.filter(
        ({ values }) => values.application_number === String(id),
      );
    const settled = (request) => request.then((answer) => office.worker.drain().then(() => answer));
    const push = (rows, who, more = {}) =>
      settled(
        office.as(who)("POST /:register", {
          params,
          body: { nationwide: true, rows: rows.map((one, at) => ({ row: at + 1, ...one })), ...more },
        }),
      );
    return {
      customer,
      list,
      state: async () => (await list()).map(({ status, values }) => ({ status, ...values }))[0],
      enter: (rows, who = "demo-county") =>
        push(
          [rows].flat().map((values) => ({ values: { ...base, ...values } })),
          who,
        ),
      async change(changes, who = "demo-county") {
        const [{ values, version }] = await list();
        const key = { ...base, program: values.program };
        return push([{ version, values: { ...key, ...changes } }], who, {
          columns: Object.keys({ ...key, ...changes }),
        });
      },
      async act(action, inputs = {}, who = "demo-county") {
        const records = (await list()).slice(0, 1).map(({ key, version }) => ({ key, version }));
        return settled(
          office.as(who)("POST /:register/actions", { params, body: { action, inputs, records, nationwide: true } }),
        );
      },
      gross: async () =>
        (await office.table("accounts")).filter(({ unit }) => unit === String(id)).map(({ gross }) => gross),
    };
  };
  return office;
}
