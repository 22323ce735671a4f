// What a story leaves behind, once the office has finished its work.
import { number } from "../../payments/records.js";
import { closeReviews } from "./debts.js";
import { STATE } from "./office.js";
import { refusalOf } from "./story.js";

const CUSTOMERS = [1, 2, 3, 4];
const cents = (dollars = 0) => Math.round(100 * Number(dollars));
const sum = (some, value) => some.reduce((total, one) => total + value(one), 0);

/** Pays what is due, sends what is overpaid to receivables, and applies or returns every refund. */
export async function finish(office) {
  await closeReviews(office, true);
  await office.night();
  for (let round = 0; round < 5 && (await office.pay()) + (await office.work("send")) > 0; round++);
  await office.night();
  for (const { key } of await office.list("receivables")) {
    const debt = async () => (await office.list("receivables")).find((one) => one.key === key);
    const act = async (action, inputs = {}) => office.act(STATE, "receivables", action, [await debt()], inputs);
    if ((await debt()).values.refund_due) await refusalOf(() => act("apply-refund"));
    const { refund_due } = (await debt()).values;
    if (refund_due) await act("refund", { entry_amount: refund_due, receipt_number: "R1" });
  }
}

async function statementOf(office, customer) {
  const request = { params: { register: "producers" }, query: { key: `${number(customer)}|`, document: "statement" } };
  const { columns, rows } = await office.call(STATE, "GET /:register/document", request);
  return Object.fromEntries(columns.slice(1, -1).map(({ header }, at) => [header, cents(rows.at(-1)[at + 1] ?? 0)]));
}

/**
 * A slip can change whether money was offset, collected or refunded, so what is compared is what each producer ends up
 * with after their debts, and every balance that no offset touches.
 */
export async function balancesOf(office) {
  const statements = [];
  for (const customer of CUSTOMERS) statements.push(await statementOf(office, customer));
  const valuesIn = async (register) =>
    (await office.list(register)).map(({ status, values }) => ({ status, ...values }));
  const [debts, loans, dairies] = [
    await valuesIn("receivables"),
    await valuesIn("loans"),
    await valuesIn("dairy-contracts"),
  ];
  const accounts = await office.from("accounts").execute();
  const only = (names) => (values) => Object.fromEntries(names.map((name) => [name, values[name]]));

  let signedOnHome = 0;
  for (const year of [2016, 2020, 2021]) {
    const { money } = await office.call(STATE, "GET /summary", { query: { year } });
    signedOnHome += cents(money.find(({ status }) => status === "Signed")?.amount);
  }
  return {
    compared: {
      producers: statements.map(({ Earned, Paid, Collected, Refunded, Owed }) => ({
        Earned,
        keeps: Paid - Collected + Refunded - Owed,
      })),
      accounts: accounts
        .filter(({ gross, signed }) => gross !== 0 || signed !== 0)
        .map(({ program, county, unit, customer, gross, net, signed }) =>
          [program, county, unit, customer, gross, net, signed].join(" "),
        )
        .sort(),
      debt: debts.filter((one) => one.debt_reference === "INTEREST").map(only(["status", "balance_due", "basis_code"])),
      loans: loans.map(
        only(["status", "customer_number", "installment", "outstanding_principal", "payoff", "payment_status"]),
      ),
      dairies: dairies.map(only(["status", "billed", "periods_covered"])),
    },
    onScreens: {
      Signed: signedOnHome + sum(loans, (one) => cents(one.disbursed_amount)),
      Owed: sum(
        [...debts, ...loans, ...dairies],
        (one) => cents(one.balance_due ?? one.payoff) - cents(one.refund_due),
      ),
    },
    inStatements: { Signed: sum(statements, (one) => one.Signed), Owed: sum(statements, (one) => one.Owed) },
    findings: await office.findings(),
  };
}
