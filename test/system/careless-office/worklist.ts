// Certifying, signing and sending, and what must be true of every payment that is signed.
import { covers, PRODUCERS } from "./cast.js";
import { accountOf } from "./world.js";

const sum = (parts) => parts.reduce((total, { cents }) => total + cents, 0);
const isCash = ({ as }) => as !== "Deduction";
const isSettled = ({ status }) => status === "signed" || status === "receivable";

/** Every payment that is not cancelled, with its account's key and its parts. */
export async function paymentsOf({ server }) {
  const rows = await server
    .from("accounts")
    .innerJoin("payments", "payments.account_id", "accounts.id")
    .clearSelect()
    .select(["payments.id", "status", "cents", "paid_to", "program", "year", "accounts.county", "unit", "customer"])
    .where("status", "!=", "cancelled")
    .orderBy("payments.id")
    .execute();
  return rows.map((row) => ({ ...row, customer: Number(row.customer), parts: JSON.parse(row.paid_to ?? "[]") }));
}

const overpaymentIn = ({ to }) => /(?:OP-|overpayment )(\d+)/.exec(to)?.[1];
const typedDebtIn = ({ to }) => /^Receivable (D\d+)$/.exec(to)?.[1];

/** Cash, and what went to pay a debt that is not an overpayment, such as a dairy premium. */
export const received = (payments) =>
  sum(payments.flatMap(({ parts }) => parts).filter((part) => !overpaymentIn(part)));

const payeesOf = ({ producers }, { customer, year }) => (year === 2016 ? producers[customer].payees : []);
const namesOf = (world, payment) => [
  world.producers[payment.customer].name,
  ...payeesOf(world, payment).map(({ name }) => name),
];

function checkPayees({ world, certified, fault }, payment) {
  const cash = payment.parts.filter(isCash);
  const seen = certified.get(payment.id);
  if (seen.names !== namesOf(world, payment).join())
    fault("payees as certified", `Payment ${payment.id} was certified for ${seen.names}.`);
  for (const debt of payment.parts.flatMap((part) => overpaymentIn(part) ?? typedDebtIn(part) ?? []))
    if (!seen.debts.includes(debt)) fault("payees as certified", `Debt ${debt} is newer than payment ${payment.id}.`);

  const ofType = (wanted) => payeesOf(world, payment).flatMap(({ type, name }) => (type === wanted ? [name] : []));
  const together = [world.producers[payment.customer].name, ...ofType("Joint payee")].sort().join();
  for (const { to, as } of cash) {
    const named = to.split(/,? and |, /).sort();
    if (as === "Assignment" ? !ofType(as).includes(to) : named.join() !== together)
      fault("names on file", `Payment ${payment.id} went to ${to}.`);
  }
}

function checkSigner({ world, certified, fault }, payment, who) {
  const barred = [
    ...(world.typists.get(accountOf(payment)) ?? []),
    ...world.producers[payment.customer].typists,
    ...payeesOf(world, payment).map((payee) => payee.who),
    certified.get(payment.id).who,
  ];
  if (barred.includes(who)) fault("second person", `${who} signed ${accountOf(payment)}, and had a hand in it.`);
  const awaits = ({ customers }) => customers.includes(payment.customer) && PRODUCERS[customers[0]] === payment.county;
  if (world.mustHold(payment) || world.requests.some(awaits)) fault("holds", `${accountOf(payment)} was signed.`);
}

function checkOffsets({ world, fault }, payment) {
  for (const { reference, isDue, approver } of world.debts) {
    const taken = payment.parts.some((part) => typedDebtIn(part) === reference);
    if (taken && !(isDue && approver && covers(approver, payment.county)))
      fault("typed debts", `${reference} was taken from ${accountOf(payment)}.`);
  }
}

/** Money that was rightly signed and later lowered is a debt, so the bound is on the moment that more cash goes out. */
function checkCash({ world, fault }, payment, payments) {
  const own = payments.filter((one) => one.customer === payment.customer && isSettled(one));
  const signedOn = (account) => sum(own.filter((one) => accountOf(one) === account));
  const owedOn = (account) => world.owed((line) => accountOf(line) === account);
  const account = accountOf(payment);
  if (signedOn(account) !== owedOn(account))
    fault("signed as owed", `${account} is signed for ${signedOn(account)} cents, and owed ${owedOn(account)}.`);
  const owed = world.owed(({ customer }) => customer === payment.customer);
  if (payment.parts.some(isCash) && received(own) > owed)
    fault("never overpaid", `Producer ${payment.customer} has had ${received(own)} cents, and is owed ${owed}.`);
}

const FROM = { certify: "to-certify", sign: "to-sign", send: "pending" };

/** Takes a step on those of the user's payments that `chosen` picks. Gives those done, unless there were none to try. */
export async function work(office, step, who, chosen = (payment) => Boolean(payment)) {
  const { server, world, certified } = office;
  const all = await paymentsOf(office);
  const waiting = all.filter((one) => one.status === FROM[step] && covers(who, one.county) && chosen(one));
  if (waiting.length === 0) return undefined;
  const body = { ids: waiting.map(({ id }) => id) };
  const { done, refused } = await server.call(who, `POST /payments/${step}`, { body });
  const reasons = refused.map(({ id, reason }) => `${id}: ${reason}`);
  office.note(step, who, [...waiting.map((one) => `${one.id} ${accountOf(one)} ${one.cents}`), ...reasons]);
  if (done.length > 0) office.count(step, "accepted");
  if (refused.length > 0) office.count(step, "refused");

  if (step === "certify") {
    const debts = [
      ...all.filter(({ cents }) => cents < 0).map(({ id }) => String(id)),
      ...world.debts.filter(({ approver }) => approver).map(({ reference }) => reference),
    ];
    for (const payment of waiting.filter(({ id }) => done.includes(id)))
      certified.set(payment.id, { who, debts, names: namesOf(world, payment).join() });
  }
  if (step !== "sign" || done.length === 0) return done;
  const payments = await paymentsOf(office);
  for (const payment of payments.filter(({ id }) => done.includes(id))) {
    checkPayees(office, payment);
    checkSigner(office, payment, who);
    checkOffsets(office, payment);
    checkCash(office, payment, payments);
  }
  return done;
}
