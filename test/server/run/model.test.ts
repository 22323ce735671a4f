import fc from "fast-check";
import { groupBy } from "../../../src/core/values/collections.js";
import { Decimal, total } from "../../../src/core/values/decimal.js";
import { partiesIn } from "../../../src/payments/determination.js";
import { lockAccounts, lockAccountsOf } from "../../../src/server/ledger/accounts.js";
import { entryHash, openingHash } from "../../../src/server/ledger/journal.js";
import { debtsOf, findings, handEntered } from "../../features/receivables/office.js";
import { CORPORATION, member, number, PARTNERSHIP } from "../../payments/records.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor, confirm } from "../../support/server.js";
import { describePostgres, describeStores } from "../../support/stores.js";
import { actionsOn, amount, AWAY, HOME, openOffice, signIn } from "../office.js";

// 1 to 4 are persons, of whom 3 and 4 share a limit; 8 is a corporation, and 9 a partnership that it belongs to.
const EVERYONE = [1, 2, 3, 4, 8, 9];
const LIMIT = 125_000;
const [anyone, person] = [fc.constantFrom(...EVERYONE), fc.integer({ min: 1, max: 4 })];
const dollars = fc.oneof(
  { weight: 1, arbitrary: fc.constantFrom(0, 1) },
  { weight: 5, arbitrary: fc.integer({ min: 2, max: 110_000 }) },
);
const command = (weight, name, ...parts) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...parts) });
const COMMAND = fc.oneof(
  command(8, "record", anyone, fc.nat(2), fc.constantFrom("Wheat", "Wheat", "Corn", "Peanuts"), dollars),
  command(2, "determine", anyone, fc.constantFrom({}, {}, { agi: "Not Compliant" }, { ad_1026: "Not Filed" })),
  command(2, "own", fc.constantFrom(8, 9), fc.integer({ min: 1, max: 99 })),
  command(1, "die", person, fc.constantFrom("Yes", "Yes", "No")),
  command(1, "allot", fc.integer({ min: 100_000, max: 900_000 })),
  command(1, "run"),
  command(3, "send"),
  command(4, "service", fc.constantFrom("demand", "collect", "collect", "reverse"), fc.nat(9), fc.nat(2), dollars),
  ...["certify", "sign"].map((name) => command(3, name)),
);

const owners = (entity, percent) => [
  member(entity, entity === 8 ? 2 : 8, percent),
  member(entity, entity === 8 ? 3 : 1, 100 - percent),
];

/** Some are refused, as too much, a repeat or overtaken; none may fail. */
async function service(office, action, pick, receipt, amount) {
  const debts = debtsOf(office);
  const all = await debts.list();
  const inputs = {
    ...{ demanded_on: "2017-05-01", program_rate: "1%", late_rate: "4%", entry_reason: "Dishonored" },
    ...{ entry_date: "2017-05-01", entry_amount: String(Math.ceil(amount / 20)), receipt_number: String(receipt) },
  };
  await debts.apply(action, [all[pick % all.length]], inputs).catch((error) => expect(error.status).toBe(422));
}

function perform(office, [name, ...parts]) {
  const special = {
    record: (customer, farm, crop, gross) =>
      office.record(
        [amount(customer, customer * 10 + farm, gross, { crop, ...(farm === 1 ? AWAY : HOME) })],
        farm === 2 ? "arc-co" : "plc",
      ),
    service: (...own) => service(office, ...own),
    own: (entity, percent) => office.save("members", owners(entity, percent)),
    async die(customer, reviewed) {
      await office.save("producers", [office.producer(customer, { date_of_death: "2017-01-01" })]);
      if (reviewed === "Yes") await office.reviewDeaths();
    },
    allot: (most) =>
      office.allot(most).catch((error) => expect(error.problems?.[0]?.message).toMatch(/has been issued/)),
  };
  return (special[name] ?? office[name])(...parts);
}

async function setUp(start) {
  const office = await openOffice(start);
  await office.enrol([4, 8, 9], { 8: CORPORATION, 9: PARTNERSHIP });
  await office.save("members", [...owners(8, 40), ...owners(9, 50)]);
  await office.save("combinations", [{ program_year: "2016", customer_number: number(4), combined_with: number(3) }]);
  for (const program of ["plc", "arc-co"]) await office.allot(200_000, { program });
  // So that there are debts from the first step.
  await office.record([1, 2].map((one) => amount(one, one * 10, 9000)));
  await office.pay();
  await office.record([1, 2].map((one) => amount(one, one * 10, 1000)));
  await office.send();
  return office;
}

const sum = (rows, name = "cents") => rows.reduce((cents, row) => cents + row[name], 0);

/** No time passes, so there is no interest: producers hold what they are due and what they still owe, and no more. */
async function checkDebts(office, accounts, payments) {
  const events = await office.table("debt_events");
  const ofType = (type) => events.filter((event) => event.type === type);
  const paidOut = payments.flatMap(({ paid_to }) => JSON.parse(paid_to ?? "[]")).filter(({ as }) => as !== "Deduction");
  const held = sum(paidOut) - sum(ofType("collection")) + sum(ofType("reversal"));
  const debts = (await debtsOf(office).list()).map(({ values }) => values);
  const owed = total(debts.map(({ balance_due, refund_due = 0 }) => new Decimal(balance_due).minus(refund_due)));
  expect(held).toBe(sum(accounts, "signed") + owed.times(100).toNumber());
  expect((await findings(office)).filter(({ check }) => check === "receivables")).toEqual([]);
}

async function checkLedger(office) {
  const [accounts, payments, entries, transactions] = await office.snapshot();
  const attributed = new Map();
  for (const account of accounts) {
    const own = (rows) => rows.filter(({ account_id }) => account_id === account.id);
    const within = (...statuses) => own(payments).filter(({ status }) => statuses.includes(status));
    const { hold, items } = JSON.parse(account.settlement);
    // A producer who is set aside would hide a broken invariant.
    expect(hold ?? "deceased").toMatch(/deceased/);
    if (!hold) expect(account.net + account.reduction + account.sequestration).toBe(account.gross);
    if (!hold && account.standing !== "no-funds")
      expect(sum(own(payments)) - sum(within("cancelled"))).toBe(account.net);
    expect([sum(own(transactions)), sum(within("signed", "receivable"))]).toEqual([account.signed, account.signed]);
    expect(own(entries).reduce(entryHash, openingHash(account))).toBe(account.head);
    for (const { item, gross, tree } of items) {
      for (const { customer, paid } of tree ? partiesIn(tree) : [{ customer: account.customer, paid: gross }]) {
        const key = `${customer.replace(/4$/, "3")} ${item === "Peanuts"}`;
        if (customer !== number(9)) attributed.set(key, [...(attributed.get(key) ?? []), new Decimal(paid)]);
      }
    }
  }
  // Each part is shown to the cent.
  for (const parts of attributed.values())
    expect(total(parts).toNumber()).toBeLessThanOrEqual(LIMIT + parts.length / 200);

  for (const { values } of (await office.national("GET /:register", { params: { register: "allotments" }, query: {} }))
    .items) {
    const drawing = new Set(accounts.filter(({ program }) => program === values.program).map(({ id }) => id));
    const live = payments.filter(({ account_id, status }) => drawing.has(account_id) && status !== "cancelled");
    const transferred = (some) => sum(some.map((one) => ({ cents: one.transferred })));
    // No producer's payments are spared more of the allotment than that producer was overpaid from it.
    for (const own of groupBy(live, (one) => accounts.find(({ id }) => id === one.account_id).customer).values())
      expect(transferred(own) + sum(own.filter(({ cents }) => cents < 0))).toBeLessThanOrEqual(0);
    const issued = sum(live.filter(({ cents }) => cents > 0)) - transferred(live);
    expect(issued).toBe(values.committed * 100);
    expect(issued).toBeLessThanOrEqual(values.allotment * 100);
  }
  await checkDebts(office, accounts, payments);
  await office.run();
  expect(await office.snapshot()).toEqual([accounts, payments, entries, transactions]);
  return transactions.length;
}

describeStores("a random year of work", (start) =>
  it("keeps the ledger whole after every step", async () => {
    const office = await setUp(start);
    let signed = 0;
    for (const one of fc.sample(COMMAND, 60)) signed = await perform(office, one).then(() => checkLedger(office));
    expect(signed).toBeGreaterThan(0);
  }),
);

describePostgres("a random year of work on two servers at once", (start, cluster) => {
  it("keeps the ledger whole after every round", async () => {
    const first = await setUp(start);
    const offices = [
      first,
      actionsOn(await start({ databaseUrl: first.databaseUrl, samples: false, signIn, clock: first.clock })),
    ];
    let signed = 0;
    for (const round of fc.sample(fc.array(COMMAND, { minLength: 6, maxLength: 6 }), 15)) {
      await Promise.all(round.map((one, index) => perform(offices[index % 2], one)));
      for (const { worker } of offices) await worker.drain();
      signed = await checkLedger(first);
    }
    expect(signed).toBeGreaterThan(0);
  });

  it("takes a debt once when two payments are signed while it is collected", async () => {
    const office = await openOffice(start);
    const debts = debtsOf(office);
    await office.enrol([1], {}, "2017");
    await office.allot(90_000, { program_year: "2017" });
    for (const farm of [1, 2, 3, 4]) {
      await debts.enterWithNotice(handEntered(`D${farm}`, 500, { established_on: "2017-04-01" }));
      await office.record([amount(1, farm, 1000)]);
      await office.record([amount(1, farm, 1000, { program_year: "2017" })]);
      await office.certify();
      const [open, waiting] = [await debts.list({ status: "Demanded" }), await office.payments("to-sign")];
      const inputs = { entry_date: "2017-05-01", entry_amount: "500", receipt_number: String(farm) };
      await Promise.all([
        ...waiting.map(({ id }) => office.step("sign", [id], "signer")),
        farm % 2 && debts.apply("collect", open, inputs).catch((error) => expect(error.status).toBe(422)),
      ]);
      expect(sum(await office.table("debt_events"))).toBe(farm * 50_000);
    }
    expect(await findings(office)).toEqual([]);
  });

  it("never settles a producer without an account that was opened while it waited", async () => {
    const office = await openOffice(start);
    const { store } = office.services;
    await office.record([amount(1, 1, 1000)]);
    let waiting;
    await store.transact(async (tx) => {
      await lockAccounts(tx, [1]);
      waiting = store.transact((other) => lockAccountsOf(other, 2016, [number(1)]));
      const blocked = store.db.selectFrom("pg_locks").select("pid").where("granted", "=", false);
      await eventually(() => blocked.execute(), { timeout: 30_000 }).toHaveLength(1);
      await confirm(office.county, batchFor("plc", [amount(1, 2, 1000)]));
    });
    expect(await waiting).toHaveLength(2);
  });

  it("carries on after the database restarts", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 1000)]);
    await cluster.stop();
    await expect(office.certify()).rejects.toMatchObject({ isPassing: true });
    await cluster.start();
    await office.pay();
    expect(await office.statuses()).toEqual(["Signed: $932 net"]);
  });
});
