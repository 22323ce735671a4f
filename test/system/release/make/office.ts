// An office on a released checkout's own server. The tests' helpers cannot serve here, since they import today's code.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ELIGIBLE, number, PERSON } from "../../../payments/records.js";
import { timeOn } from "../files.js";

export const TODAY = "2024-03-04";
export const HOME = { state_code: "28", county_code: "027" };
export const AWAY = { state_code: "55", county_code: "065" };
/** The made-up county, which alone has ARC-CO figures. */
export const SAMPLE = { state_code: "38", county_code: "998" };

const user = (id, roles, places = [""]) => ({ id, name: id, roles, places });
export const USERS = [
  user("demo-county", ["county"]),
  user("demo-national", ["national"]),
  user("state", ["state"]),
  user("home", ["county"], ["28027"]),
  user("away", ["county"], ["55065"]),
  user("certifier", ["certifier"]),
  user("signer", ["signer"]),
  user("county-signer", ["county", "signer"]),
];

export const who = (customer) => ({ customer_number: number(customer), producer_name: `Producer ${customer}` });
export const paper = (year) => ({ signature_type: "Paper", signature_date: `${year}-01-05` });

const cropRow = (customer, farm) => ({
  ...{ program_year: "2016", ...HOME, farm_number: String(farm), ...who(customer) },
  ...{ crop: "Wheat", original_approval_date: "2016-06-15" },
});
/** Under PLC this is $17,243 gross. */
export const wheat = (customer, farm, more = {}) => ({
  ...{ ...cropRow(customer, farm), share_percent: "100%", base_acres: "300", plc_yield: "42", ...more },
});
export const manual = (customer, farm, dollars, more = {}) => ({
  ...{ ...cropRow(customer, farm), stated_amount: String(dollars), manual_reason: "Worked by hand", ...more },
});

export async function loadRelease(root) {
  const modules = [
    ...["index", "api/index", "server/server", "server/demo-users", "server/run/queue"],
    ...["payments/registers/catalog", "programs/crops/sample"],
  ];
  const code = Object.assign({}, ...(await Promise.all(modules.map((one) => import(join(root, "dist", `${one}.js`))))));
  const cli = join(root, "dist/cli/main.js");
  const fsaPay = (...args) => {
    const env = { ...process.env, DATABASE_URL: "" };
    const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], { encoding: "utf8", env });
    if (status !== 0) throw new Error(`fsa-pay ${args[0]} failed: ${stdout}${stderr}`);
    return stderr;
  };
  return { ...code, root, cli, fsaPay };
}

const HOUR = 3_600_000;

export async function openOffice(release, directory, today = TODAY) {
  // The clock ticks, since a check of the mistakes tells what came first by its time.
  let ticks = 0;
  const clock = () => new Date(timeOn(today).getTime() - HOUR + ticks++);
  const server = await release.startServer({
    ...{ port: 0, directory, clock, samples: false, signIn: release.demoSignIn(USERS) },
    webRoot: join(release.root, "dist/web"),
    figures: [{ title: "Sample County (made up)", fileName: "", rows: release.SAMPLE_FIGURES }],
  });
  await server.worker.drain();
  let keys = 0;
  const call = async (userId, route, request = {}) => {
    const answer = await release
      .createClient({ origin: server.url, token: () => userId })(route, request)
      .catch(({ message, problems }) => {
        throw new Error(`${route} ${JSON.stringify(request)}\n${message} ${JSON.stringify(problems)}`);
      });
    await server.worker.drain();
    return answer;
  };
  const all = (route, { query = {}, ...request } = {}) =>
    release.allPages((after) => call("demo-county", route, { ...request, query: { ...query, after } }));
  const office = {
    ...{ ...server, call, all },
    /** Moves to a later day, by way of its nightly run. */
    async setDate(date) {
      today = date;
      await release.queueNightly(server.services.store, clock);
      await server.worker.drain();
    },
    save: (register, rows, userId = "demo-county", more = {}) =>
      call(userId, "POST /:register", {
        params: { register },
        body: { rows: rows.map((values, at) => ({ row: at + 1, values })), ...more },
      }),
    /** Applies an action to the records that hold the values in `where`. */
    async act(register, where, action, inputs = {}, userId = "demo-county") {
      const params = { register };
      const records = (await all("GET /:register", { params }))
        .filter(({ values }) => Object.entries(where).every(([name, value]) => values[name] === String(value)))
        .map(({ key, version }) => ({ key, version }));
      return call(userId, "POST /:register/actions", { params, body: { action, inputs, records } });
    },
    async enrol(customers, year = "2016", more = {}) {
      await office.save(
        "producers",
        customers.map((one) => ({ ...who(one), ...HOME, ...PERSON, ...more })),
      );
      await office.save(
        "eligibility",
        customers.map((one) => ({ program_year: year, customer_number: number(one), ...ELIGIBLE })),
      );
    },
    allot: (pairs) =>
      office.save(
        "allotments",
        pairs.map(([program, program_year]) => ({ program, program_year, allotment: "9000000" })),
        "demo-national",
      ),
    /** The request that the pane would send. A row's `seen` is the receipt that it shows. */
    request(programId, values) {
      const program = release.programById(programId);
      const rows = values.map((one, at) => release.Row.of(release.inputColumns(program), one, at + 1));
      const calculation = release.calculate(program, rows, new release.Figures(release.SAMPLE_FIGURES));
      const body = release.batchOf(program, rows, calculation, (row) => values[row.number - 1].seen);
      return { body, key: `released-batch-${++keys}` };
    },
    record: (program, rows, userId = "demo-county") => call(userId, "POST /batches", office.request(program, rows)),
    /** Takes these producers' payments, or everyone's, one step along the worklist. */
    async step(name, customers = undefined, userId = name === "certify" ? "certifier" : "signer") {
      const status = { certify: "to-certify", sign: "to-sign", send: "pending" }[name];
      const ids = (await all("GET /payments", { query: { status } }))
        .filter(({ customer }) => customers?.includes(Number(customer)) ?? true)
        .map(({ id }) => id);
      const { refused } = await call(userId, `POST /payments/${name}`, { body: { ids } });
      if (refused.length > 0) throw new Error(JSON.stringify(refused));
    },
    pay: (customers = undefined) => office.step("certify", customers).then(() => office.step("sign", customers)),
    async loadFigures(fileName, lines) {
      const body = Buffer.from(`${lines.join("\n")}\n`);
      const { id } = await call("state", "POST /figure-loads", { query: { fileName }, body });
      await call("demo-national", "POST /figure-loads/:id/decision", {
        params: { id },
        body: { decision: "approved" },
      });
    },
    /** A 2016 wheat farm with one producer, and their signed contract. */
    async contract(customer, farm, election, place = HOME) {
      const key = { program_year: "2016", ...place, farm_number: String(farm) };
      const own = { ...key, customer_number: number(customer) };
      const base = { crop: "Wheat", base_acres: "300", plc_yield: "42", election, cropland_reported: "Yes" };
      const form =
        election === "ARC-IC" ? { form: "CCC-862" } : { form: "CCC-861", crop: "Wheat", share_percent: "100%" };
      await office.save("farms", [{ ...key, tract_number: "1", ...base }]);
      await office.save("farm-producers", [{ ...own, producer_type: "OO" }]);
      await office.save("contracts", [{ ...own, ...form, ...paper(2016) }]);
      return own;
    },
    decide: (farm, action) => office.act("contracts", { farm_number: farm }, action, { decision_date: "2016-06-15" }),
    async history(customer, operation, farm, tract, pounds) {
      const key = { operation_number: String(operation), ...HOME, tract_number: String(tract) };
      const facts = { first_year: "2019", history_method: "Carried over", stated_history_lb: String(pounds) };
      await office.save("dairy-operations", [
        { ...key, farm_number: String(farm), customer_number: number(customer), ...facts, ...paper(2023) },
      ]);
      await office.act("dairy-operations", { operation_number: operation }, "approve", { decision_date: "2023-01-06" });
      return key;
    },
    /** An approved history and 2023 contract. The bill is paid, so that it never becomes a debt. */
    async dairy(customer, operation, farm, tract, pounds) {
      const key = { ...(await office.history(customer, operation, farm, tract, pounds)), program_year: "2023" };
      const election = { share_percent: "100%", coverage_percent: "95%", coverage_level: "9.50" };
      await office.save("dairy-contracts", [
        { ...key, customer_number: number(customer), ...election, ...paper(2023) },
      ]);
      await office.act("dairy-contracts", { operation_number: operation }, "approve", { decision_date: "2023-01-06" });
      const contracts = await all("GET /:register", { params: { register: "dairy-contracts" } });
      const due = contracts.find(({ values }) => values.operation_number === key.operation_number).values.balance_due;
      const check = { remittance_type: "Personal check", item_number: String(operation), received_date: "2023-02-01" };
      await office.save("dairy-remittances", [{ ...key, ...check, remittance_amount: due, applied_amount: due }]);
    },
  };
  return office;
}

export const STATUSES = ["to-certify", "to-sign", "signed", "pending", "receivable", "cancelled"];

export const assignment = (customer, dollars) => ({
  ...{ program_year: "2016", customer_number: number(customer), payee_type: "Assignment" },
  ...{ payee_name: "Sample Bank", assigned_amount: String(dollars) },
});

export const typedDebt = (customer, dollars, established_on) => ({
  ...{ ...HOME, debt_reference: `CRP-${customer}`, customer_number: number(customer), debt_origin: "CRP" },
  ...{ debt_year: "2016", debt_cause: "Other", debt_principal: String(dollars), established_on },
});

/** A 2016 price that no payment in the fixtures rests on. */
export const BARLEY_PRICE = ["program_year,crop,mya_price,source", "2016,Barley,4.97,Made-up correction"];
