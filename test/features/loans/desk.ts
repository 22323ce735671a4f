// A loan desk on a test server. Loans are known by their number alone, and all of them are made up.
import { randomUUID } from "node:crypto";
import { number } from "../../payments/records.js";
import { HOME, openOffice } from "../../server/office.js";
import { inputsFor, refusalOf } from "../../support/server.js";

export const keyOf = (loan) => ({ ...HOME, fiscal_year: "2011", loan_number: String(loan) });
export const application = (loan, more = {}) => ({
  ...keyOf(loan),
  ...{ customer_number: number(1), date_received: "2010-01-04", facility: "Grain bin" },
  ...{ net_cost: "600000", requested_amount: "20000", term_years: "7", ...more },
});
export const check = (date, amount, serial = randomUUID().slice(0, 13)) => ({
  ...{ payment_date: date, payment_amount: String(amount) },
  ...{ remittance_type: "Check", remittance_number: serial },
});
export const why = async (request) => {
  const { message, problems } = await refusalOf(request);
  return [message, ...(problems ?? []).map((one) => one.message)].join(" ");
};

/** Usable inputs for each action on a loan. */
export const INPUTS = {
  "credit-decision": { credit_decision: "Recommend approve", credit_decision_date: "2010-02-01" },
  approve: { decision_date: "2010-03-01", interest_rate: "3.25" },
  "change-amount": { approved_amount: "21000" },
  "request-checks": { lien_search_date: "2010-06-01" },
  close: { closing_date: "2010-06-07" },
  disapprove: { decision_date: "2010-03-01" },
  "record-manual": { lien_search_date: "2010-06-01" },
  pay: check("2011-06-07", 100),
  "plan-pay": { ...check("2011-06-07", 100), plan_debt: "Secured" },
  refund: { payment_date: "2011-07-01", remittance_number: "R1" },
  assume: { customer_number: number(2), assumption_date: "2012-01-03" },
  liquidate: { liquidation_date: "2012-01-03" },
  bankruptcy: { bankruptcy_date: "2011-01-03" },
};

export async function openDesk(start) {
  const office = await openOffice(start, { bare: true });
  await office.enrol([1, 2]);
  const list = async (register, loan, query = {}) =>
    (await office.county("GET /:register", { params: { register }, query: { ...query, limit: 2000 } })).items.filter(
      ({ values }) => loan === undefined || Number(values.loan_number) === loan,
    );
  const apply = (register, records, action, inputs, who = "state") =>
    office.as(who)("POST /:register/actions", {
      params: { register },
      body: { action, inputs, records: records.map(({ key, version }) => ({ key, version })) },
    });
  const desk = {
    ...{ ...office, list, apply },
    loan: async (loan) => (await list("loans", loan))[0],
    transactions: (loan) => list("loan-transactions", loan),
    act: async (loan, action, inputs = {}, who?) =>
      (
        await apply(
          "loans",
          await list("loans", loan),
          action,
          { ...inputsFor("loans", action, { reason: "Test" }), ...INPUTS[action], ...inputs },
          who,
        )
      )[0],
    pay: (loan, date, amount, serial?) => desk.act(loan, "pay", check(date, amount, serial)),
    correct: async (loan, nth, action, inputs = {}) =>
      apply("loan-transactions", [(await desk.transactions(loan))[nth - 1]], action, {
        ...inputsFor("loan-transactions", action, { reason: "Test", schedule_of_deposit: "456" }),
        ...inputs,
      }),
    checks: (loan, ...lines) =>
      office.save(
        "loan-check-requests",
        lines.map(([amount, payee], index) => ({
          ...{ ...keyOf(loan), check_request: String(index + 1), check_amount: String(amount) },
          ...(payee && { alternate_payee: payee }),
        })),
      ),
    /** Certifies or signs the loan's checks that wait for it: all, or the first few. */
    async pass(loan, action, who = action === "sign" ? "signer" : "certifier", most = Infinity) {
      const waiting = await list("loan-check-requests", loan, { status: `To ${action}` });
      return apply("loan-check-requests", waiting.slice(0, most), action, {}, who);
    },
    async obligated(loan, typed = {}, approval = {}) {
      await office.save("loans", [application(loan, typed)]);
      await desk.act(loan, "credit-decision");
      await desk.act(loan, "approve", approval);
      return desk.act(loan, "obligate");
    },
    async closed(loan, amount = "20000", rate = "3.25", closing = {}) {
      await desk.obligated(loan, { requested_amount: amount }, { interest_rate: rate });
      await desk.checks(loan, [amount]);
      await desk.act(loan, "request-checks");
      for (const action of ["certify", "sign"]) await desk.pass(loan, action);
      return desk.act(loan, "close", closing);
    },
    /** A document's amounts and workings, by item. */
    async statement(loan, document, asOf) {
      const query = { key: (await desk.loan(loan)).key, document, asOf };
      const { rows } = await office.county("GET /:register/document", { params: { register: "loans" }, query });
      return Object.fromEntries(rows.map(([item, ...rest]) => [item, rest.filter(Boolean).join(" | ")]));
    },
  };
  return desk;
}
