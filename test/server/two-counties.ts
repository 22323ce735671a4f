// The office that made release 1's fixtures, on today's server, with staff in two counties. It is March 4, 2024.
import { allPages, createClient } from "../../src/api/client.js";
import { Row } from "../../src/core/tables/row.js";
import { REGISTERS } from "../../src/features/catalog.js";
import { demoSignIn } from "../../src/main/demo-users.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { queueNightly } from "../../src/server/ledger/queue.js";
import { DECIDED, SIGNED } from "../features/applications/applications-office.js";
import { number } from "../payments/records.js";
import { batchFor, confirm, refusalOf } from "../support/server.js";
import { HOME, openOffice, USERS, who } from "../system/release/make/office.js";

const signIn = demoSignIn([
  ...USERS,
  { id: "home-2", name: "home-2", roles: ["county"], places: ["28027"] },
  { id: "away-2", name: "away-2", roles: ["county"], places: ["55065"] },
]);
const FUNDED = [
  ...["plc", "arc-co", "pilot-arc-co", "arc-ic"].map((program) => [program, "2016"]),
  ["smhpp", "2020"],
  ["dmc", "2023"],
];

export const ZERO = { action: "Set to zero" };
export const IN_ERROR = { cancel_reason: "Entered in error" };

/** In 2023 this is $87,976.20 net. */
export const dmc = (customer, operation, tract, more = {}) => ({
  ...{ program_year: "2023", ...HOME, operation_number: String(operation), tract_number: String(tract) },
  ...{ ...who(customer), share_percent: "100%", production_history_lb: "3500000" },
  ...{ coverage_percent: "95%", coverage_level: "9.50", ...more },
});

/** 1,000 head at $54 is $54,000. */
export const hogs = (customer, application, more = {}) => ({
  ...{ program_year: "2020", ...HOME, application_number: String(application), customer_number: number(customer) },
  ...{ category: "Hogs sold", head: "1000", ...more },
});

/** Everything that a refusal says. The release's office puts the request on a line before it. */
export async function refusal(request) {
  const { message, remedy, problems } = await refusalOf(request);
  return remedy ? `${message} ${remedy} ${JSON.stringify(problems)}` : message.slice(message.indexOf("\n") + 1);
}

/** For a step that the server may either refuse, or accept and make harmless. */
export const unlessRefused = (request) => request.catch(({ message }) => expect(message).toMatch(/Nothing (was|is) /));

const sum = (amounts) => amounts.reduce((cents, one) => cents + Math.round(Number(one) * 100), 0) / 100;

/** Producers 1 to 3 are eligible persons of the home county in `year`, and every program has funds. */
export async function openCounties(start, year = "2016") {
  const today = {
    ...{ allPages, createClient, demoSignIn, queueNightly, SAMPLE_FIGURES, root: "." },
    startServer: ({ clock, figures }) => start({ clock, figures, signIn, samples: false }),
  };
  const office = await openOffice(today, undefined);
  const payments = (status) => office.all("GET /payments", { query: { status } });
  const take = (step, chosen, user) =>
    office.call(user, `POST /payments/${step}`, { body: { ids: chosen.map(({ id }) => id) } });
  const list = (register) => office.all("GET /:register", { params: { register } });
  const record = async (program, rows, user = "demo-county") => {
    const receipt = await confirm(office.as(user), batchFor(program, rows));
    await office.worker.drain();
    return receipt;
  };
  await office.allot(FUNDED);
  await office.enrol([1, 2, 3], year);
  return {
    ...{ ...office, payments, take, list, record },
    amounts: async (status) => (await payments(status)).map(({ amount }) => Number(amount)),
    preview: (program, rows, user) => office.call(user, "POST /batches/preview", { body: batchFor(program, rows) }),
    notices: async (user) => (await office.call(user, "GET /notifications", { query: {} })).map(({ text }) => text),
    /** Certifies and signs whatever the server lets through, as staff who look at nothing would. */
    async payAll() {
      for (const [step, user] of [
        ["certify", "certifier"],
        ["sign", "signer"],
      ]) {
        const waiting = await payments(`to-${step}`);
        if (waiting.length > 0) await take(step, waiting, user);
      }
    },
    /** The dollars that have left the Treasury, for one producer or for all: what was signed, less deductions. */
    async cash(customer = undefined) {
      const signed = (await payments("signed")).filter((one) => !customer || one.customer === number(customer));
      return sum(
        signed.flatMap(({ paidTo }) => paidTo.filter(({ as }) => as !== "Deduction").map((one) => one.amount)),
      );
    },
    /** Pending overpayments and open receivables, in dollars. */
    owed: async () =>
      sum([
        ...(await payments("pending")).map(({ amount }) => -amount),
        ...(await list("receivables")).map(({ values }) => values.balance_due),
      ]),
    /** Saves changes to the one record that holds the values in `where`. */
    async change(register, where, changes, user = "demo-county") {
      const found = (await list(register)).filter(({ values }) =>
        Object.entries(where).every(([name, value]) => values[name] === String(value)),
      );
      expect(found).toHaveLength(1);
      const [{ values, version }] = found;
      const { columns } = REGISTERS.find(({ id }) => id === register);
      const typed = Row.of(columns, values).toValues(columns);
      const body = { rows: [{ row: 1, version, values: { ...typed, ...changes } }] };
      return office.call(user, "POST /:register", { params: { register }, body });
    },
    /** A signed SMHPP application, approved unless the committee is told otherwise. */
    async application(customer, application, decision = "approve") {
      const answers = { program: "SMHPP", citizenship: "Yes", excluded_applicant: "No", ...SIGNED };
      await office.save("applications", [hogs(customer, application, answers)]);
      await office.act("applications", { application_number: application }, decision, DECIDED);
    },
  };
}
