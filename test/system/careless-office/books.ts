// The server's books against the world, whenever its queue is empty and once more at the end.
import { covers, CUSTOMERS } from "./cast.js";
import { paymentsOf, received } from "./worklist.js";
import { accountOf } from "./world.js";

const COLUMNS = ["program", "year", "county", "unit", "customer", "gross", "net", "standing", "batch_id"];

async function compareObligations({ server, world, fault, count }) {
  for (const document of world.documents) {
    const { register, status, rejected, wasRejected } = document;
    document.wasRejected = status === "approved" && rejected;
    if (wasRejected || !document.wasRejected) continue;
    count("second claim by contract", "happened");
    const { items } = await server.call("state", "GET /:register", { params: { register } });
    if (!items.some(({ values }) => values.obligation === "Rejected"))
      fault("mistakes refused", `Nothing in ${register} is Rejected.`);
  }
}

/** `who` took the only step since the last comparison. An idle one, such as a refusal, must have changed nothing. */
export async function compareAccounts(office, who = "state", isIdle = false) {
  const { server, world, fault, accounts: before } = office;
  office.accounts = await server.from("accounts").clearSelect().select(COLUMNS).orderBy("id").execute();
  for (const [was, is] of before.map((one, at) => [one, office.accounts[at]].map((row) => JSON.stringify(row))))
    if (isIdle && was !== is) fault("idle steps change nothing", `${was} became ${is}.`);
  await compareObligations(office);
  const now = new Map(office.accounts.map((one) => [accountOf(one), one]));
  for (const account of new Set([...now.keys(), ...world.lines.map(accountOf)])) {
    const lines = world.lines.filter((line) => accountOf(line) === account);
    const [ours, theirs] = [lines.reduce((sum, { gross }) => sum + gross, 0), (now.get(account)?.gross ?? 0) / 100];
    if (ours !== theirs) fault("amounts", `${account} has $${theirs} gross, and should have $${ours}.`);
  }
  for (const old of before.filter(({ county }) => !covers(who, county))) {
    const { net, standing } = now.get(accountOf(old));
    if (net < old.net && standing !== "held") fault("other county", `${who} lowered ${accountOf(old)}.`);
  }
}

export async function compareFinalBooks(office) {
  const { server, world, fault } = office;
  const payments = await paymentsOf(office);
  for (const one of payments.filter(({ status }) => status === "to-certify" || status === "to-sign"))
    fault("paid in full", `${accountOf(one)} cannot be signed.`);
  const listed = payments.some(({ status }) => status === "receivable")
    ? (await server.call("state", "GET /:register", { params: { register: "receivables" } })).items
    : [];
  const overpayments = listed.map(({ values }) => values).filter((debt) => debt.overpayment_id);
  for (const customer of CUSTOMERS) {
    const own = payments.filter((one) => one.customer === customer);
    const debts = [
      ...own.filter(({ status }) => status === "pending").map(({ cents }) => -cents),
      ...overpayments.flatMap((debt) => (Number(debt.customer_number) === customer ? [100 * debt.balance_due] : [])),
    ];
    const kept = received(own) - Math.round(debts.reduce((sum, cents) => sum + cents, 0));
    const owed = world.owed((line) => line.customer === customer);
    const property = kept > owed ? "never overpaid" : "paid in full";
    if (kept !== owed)
      fault(property, `Producer ${customer} ends with ${kept} cents after debts, and is owed ${owed}.`);
  }
  for (const finding of await server.findings()) fault("clean check", JSON.stringify(finding));
}
