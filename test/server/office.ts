// A county office on a test server: made-up producers, manual amounts, and a clock that the test sets.
import { allPages } from "../../src/api/client.js";
import { demoSignIn } from "../../src/main/demo-users.js";
import { ELIGIBLE, number, PERSON } from "../payments/records.js";
import { batchFor, confirm, inputsFor } from "../support/server.js";

export const HOME = { state_code: "28", county_code: "027" };
export const AWAY = { state_code: "55", county_code: "065" };

const user = (id, roles, places = [""]) => ({ id, name: id, roles, places });
export const signIn = demoSignIn([
  user("demo-county", ["county"]),
  user("demo-national", ["national"]),
  user("state", ["state"]),
  user("home", ["county", "certifier"], ["28027"]),
  user("away", ["county", "certifier"], ["55065"]),
  user("certifier", ["certifier", "signer"]),
  user("signer", ["signer"]),
]);

/** A manual amount, approved in fiscal 2016 and so sequestered at 6.8%. */
export const amount = (customer, farm, dollars, more = {}) => ({
  program_year: "2016",
  ...HOME,
  farm_number: String(farm),
  customer_number: number(customer),
  producer_name: `Producer ${customer}`,
  crop: "Wheat",
  original_approval_date: "2016-06-15",
  stated_amount: String(dollars),
  manual_reason: "Worked by hand",
  ...more,
});

export const pushOf = (rows) => ({ rows: rows.map((values, index) => ({ row: index + 1, values })) });

export function actionsOn(server) {
  const { county, national, worker } = server;
  const settled = async (request) => {
    const answer = await request;
    await worker.drain();
    return answer;
  };
  const save = (register, rows, client = county) =>
    settled(client("POST /:register", { params: { register }, body: pushOf(rows) }));
  const payments = (status) => allPages((after) => county("GET /payments", { query: { status, after } }));
  const step = (name, ids, who) => settled(server.as(who)(`POST /payments/${name}`, { body: { ids } }));
  const stepAll = async (name, status, who) => {
    const ids = (await payments(status)).map(({ id }) => id);
    return ids.length > 0 ? step(name, ids, who) : undefined;
  };
  const producer = (customer, more = {}) => ({
    customer_number: number(customer),
    producer_name: `Producer ${customer}`,
    ...HOME,
    ...PERSON,
    ...more,
  });
  const eligibility = (customer, more = {}) => ({
    program_year: "2016",
    customer_number: number(customer),
    ...ELIGIBLE,
    ...more,
  });
  const actions = {
    ...server,
    ...{ save, payments, step, producer, eligibility },
    record: (rows, program = "plc") => settled(confirm(county, batchFor(program, rows))),
    async enrol(customers, business = {}, year = "2016") {
      await save(
        "producers",
        customers.map((one) => producer(one, business[one])),
      );
      await save(
        "eligibility",
        customers.map((one) => eligibility(one, { program_year: year })),
      );
    },
    determine: (customer, values) => save("eligibility", [eligibility(customer, values)]),
    allot: (dollars, more = {}) =>
      save("allotments", [{ program: "plc", program_year: "2016", allotment: String(dollars), ...more }], national),
    /** Takes every open review of a death through county and State, as earned before death. */
    async reviewDeaths() {
      const params = { register: "deceased-reviews" };
      for (const [status, action, who] of [
        ["To review", "county-review", county],
        ["County reviewed", "state-review", server.as("state")],
      ]) {
        const { items } = await county("GET /:register", { params, query: { status } });
        const body = {
          action,
          inputs: inputsFor(params.register, action, { reason_code: "30" }),
          records: items.map(({ key, version }) => ({ key, version })),
        };
        if (items.length > 0) await settled(who("POST /:register/actions", { params, body }));
      }
    },
    certify: () => stepAll("certify", "to-certify", "certifier"),
    sign: () => stepAll("sign", "to-sign", "signer"),
    send: () => stepAll("send", "pending", "signer"),
    pay: () => actions.certify().then(actions.sign),
    run: () => settled(county("POST /runs", { body: {} })),
    amounts: async (status) => (await payments(status)).map((one) => one.amount),
    accounts: () => allPages((after) => county("GET /accounts", { query: { after } })),
    statuses: async () => (await actions.accounts()).map(({ status }) => status),
    report: (report, query = {}) =>
      allPages((after) => county("GET /reports/:report", { params: { report }, query: { ...query, after } })),
    table: (name) => server.services.store.db.selectFrom(name).selectAll().orderBy("id").execute(),
    snapshot: () => Promise.all(["accounts", "payments", "entries", "transactions"].map(actions.table)),
  };
  return actions;
}

/** Producers 1 to 3 are eligible persons, and PLC has funds. It is Monday, May 1, 2017. */
export async function openOffice(start, { bare = false } = {}) {
  let now = "2017-05-01";
  const clock = () => new Date(`${now}T15:00:00Z`);
  const office = actionsOn(await start({ samples: false, signIn, clock }));
  if (!bare) await office.enrol([1, 2, 3]).then(() => office.allot(9_000_000));
  return { ...office, clock, setDate: (date) => void (now = date) };
}
