// The county office of the server tests, with its receivables.
import { findingsIn } from "../../../src/server/admin/check.js";
import { MIGRATION_NAMES } from "../../../src/server/platform/migrate.js";
import { number } from "../../payments/records.js";
import { HOME } from "../../server/office.js";

export const handEntered = (debt_reference, principal, more = {}) => ({
  ...HOME,
  debt_reference,
  customer_number: number(1),
  debt_origin: "CRP",
  debt_year: "2016",
  debt_cause: "Other",
  debt_principal: String(principal),
  established_on: "2017-05-01",
  ...more,
});

export function debtsOf(office, register = "receivables") {
  const params = { register };
  const list = async (query = {}) => (await office.county("GET /:register", { params, query })).items;
  const apply = async (action, records, inputs = {}, who = "demo-county") => {
    const body = { action, inputs, records: records.map(({ key, version }) => ({ key, version })) };
    const done = await office.as(who)("POST /:register/actions", { params, body });
    await office.worker.drain();
    return done;
  };
  /** On the first record, as it now stands. */
  const act = async (action, inputs = {}, who = "demo-county") =>
    apply(action, (await list()).slice(0, 1), inputs, who);
  return {
    ...{ list, apply, act },
    /** Types a debt, demands it on the day that it is established, and has a second person approve its offset. */
    async enterWithNotice(values) {
      await office.save(register, [values]);
      const own = async () => (await list()).filter((one) => one.values.debt_reference === values.debt_reference);
      await apply("demand", await own(), { demanded_on: values.established_on, program_rate: "0%", late_rate: "0%" });
      await apply("approve-offset", await own(), { mailed_on: values.established_on }, "state");
    },
    collect: (entry_amount, receipt_number, entry_date = office.clock().toISOString().slice(0, 10)) =>
      act("collect", { entry_amount, receipt_number, entry_date }),
    standing: async () => (await list()).map(({ status, values }) => `${status} ${values.balance_due}`),
    document: async (document, asOf = undefined) =>
      office.county("GET /:register/document", { params, query: { key: (await list())[0].key, document, asOf } }),
  };
}

/** What `fsa-pay check` finds. */
export async function findings(office) {
  const found = [];
  for await (const one of findingsIn({ ...office.services.store, migrations: MIGRATION_NAMES })) found.push(one);
  return found;
}

/** The first reason that a request is refused for. */
export const refusal = (request) =>
  request.then(
    () => "It was not refused.",
    (error) => error.problems?.[0]?.message ?? error.message,
  );

/** The totals of a producer's statement that are not zero. */
export async function statementOf(office, customer) {
  const query = { key: `${String(customer).padStart(9, "0")}|`, document: "statement" };
  const { columns, rows } = await office.county("GET /:register/document", {
    params: { register: "producers" },
    query,
  });
  return Object.fromEntries(
    rows.at(-1).flatMap((cell, at) => (at > 0 && cell ? [[columns[at].header, Number(cell)]] : [])),
  );
}
