// Steps on a producer's own records, which can reach payments in another county.
import { number } from "../../payments/records.js";
import { AWAY, codesOf, COUNTIES, covers, eligibilityRow, HOME, producerRow, PRODUCERS, STAFF } from "./cast.js";

const REQUESTS = "change-requests";

/**
 * A change must wait where `harms` says that it lowers or redirects what a county outside the user's owes. It must not
 * where the producer has nothing there. Between the two, as when all is paid already, either is right.
 */
function change(office, { register, customers, row, key, harms, apply }) {
  const { world, server } = office;
  const [customer] = customers;
  // The waiting request would be overtaken, and no rule says what then becomes of it.
  if (world.requests.some((one) => one.register === register && one.customers[0] === customer)) return undefined;
  const who = office.clerkOf(PRODUCERS[customer]);
  const county = COUNTIES.find((one) => !covers(who, one));
  const there = (line) => line.county === county && customers.includes(line.customer);
  const mayHarm = harms && world.lines.some(there);
  const mustWait = county && harms?.(there, county);
  return {
    ...{ who, detail: row, expected: mustWait ? ["waiting"] : mayHarm ? ["waiting", "accepted"] : ["accepted"] },
    async send() {
      const [saved] = await server.records(register, { customer_number: number(customer), ...key });
      await server.save(who, register, [{ ...row, version: saved?.version }]);
    },
    accepted: () => apply(who),
    async waiting() {
      const records = (await server.records(REQUESTS)).filter(({ status }) => ["Waiting", "Asked"].includes(status));
      const ids = records.map(({ id }) => id).filter((id) => !world.requests.some((one) => one.ids.includes(id)));
      world.requests.push({ register, customers, who, county, ids, apply: () => apply(who) });
    },
  };
}

const someone = ({ pick, world }) => pick([1, ...world.lines.map(({ customer }) => customer)]);

function hasUnsigned({ accounts }, customer, county, fits = (account) => Boolean(account)) {
  const own = accounts.filter((one) => Number(one.customer) === customer && one.county === county && fits(one));
  return own.some(({ standing }) => standing === "to-certify" || standing === "to-sign");
}

export function answer(office, request, action) {
  const { world, server, pick } = office;
  const who = action === "withdraw" ? request.who : pick(STAFF[request.county]);
  const close = () => (world.requests = world.requests.filter((one) => one !== request));
  return {
    ...{ who, detail: { action, register: request.register, customers: request.customers }, expected: ["accepted"] },
    async send() {
      const status = action === "withdraw" ? "Asked" : "Waiting";
      const records = (await server.records(REQUESTS)).filter((one) => request.ids.includes(one.id));
      const own = records.filter((one) => one.status === status);
      await server.act(who, REQUESTS, action, own);
    },
    accepted: () => close() && action === "approve" && request.apply(),
  };
}

export const PRODUCER_STEPS = {
  rename(office) {
    const customer = someone(office);
    const [producer, name] = [office.world.producers[customer], `Renamed ${office.log.length}`];
    return change(office, {
      ...{ register: "producers", customers: [customer], row: producerRow(customer, name), key: {} },
      harms: (_, county) => hasUnsigned(office, customer, county),
      apply: (who) => Object.assign(producer, { name }).typists.add(who),
    });
  },

  payee(office) {
    const customer = someone(office);
    const [producer, name] = [office.world.producers[customer], `Bank ${office.log.length}`];
    const type = office.pick([{ payee_type: "Joint payee" }, { payee_type: "Assignment", assigned_amount: "900" }]);
    const key = { program_year: "2016", payee_name: name };
    return change(office, {
      ...{
        register: "payees",
        customers: [customer],
        row: { ...key, customer_number: number(customer), ...type },
        key,
      },
      harms: (_, county) => hasUnsigned(office, customer, county, ({ year }) => year === 2016),
      apply: (who) => producer.payees.push({ name, type: type.payee_type, who }),
    });
  },

  eligibility(office) {
    const { world } = office;
    const customer = someone(office);
    const producer = world.producers[customer];
    const eligible = !producer.eligible;
    const row = { ...eligibilityRow(customer), ad_1026: eligible ? "Certified" : "Not Filed" };
    const lowers = (there) => world.owed((one) => there(one) && one.program !== "smhpp" && !world.isHeld(one)) > 0;
    return change(office, {
      ...{ register: "eligibility", customers: [customer], row, key: { program_year: "2016" } },
      harms: eligible ? undefined : lowers,
      apply: () => (producer.eligible = eligible),
    });
  },

  /** Producer 3 is recorded in the other county. The shared limit is never reached, so only the waiting shows. */
  combine(office) {
    const producer = office.world.producers[2];
    if (producer.combined) return undefined;
    const key = { program_year: "2016", combined_with: number(3) };
    return change(office, {
      ...{ register: "combinations", customers: [2, 3], row: { ...key, customer_number: number(2) }, key },
      harms: () => true,
      apply: () => (producer.combined = true),
    });
  },

  answer(office) {
    const request = office.pick(office.world.requests);
    return request && answer(office, request, office.pick(["approve", "approve", "decline", "withdraw"]));
  },

  /** The demand letter is old enough for an offset, too recent, or not sent. */
  debt(office) {
    const { world, server, pick } = office;
    const [customer, county] = [someone(office), pick([HOME, HOME, AWAY])];
    const [who, reference] = [pick(STAFF[county]), `D${office.log.length}`];
    const demanded_on = pick(["2022-03-15", "2022-03-15", "2022-04-28", undefined]);
    const row = {
      ...{ ...codesOf(county), debt_reference: reference, customer_number: number(customer), debt_origin: "CRP" },
      ...{ debt_year: "2016", debt_cause: "Other", debt_principal: "300", established_on: "2022-03-01" },
    };
    return {
      ...{ who, detail: { customer, county, demanded_on }, expected: ["accepted"] },
      async send() {
        await server.save(who, "receivables", [row]);
        const records = await server.records("receivables", { debt_reference: reference });
        if (demanded_on) await server.act(who, "receivables", "demand", records, { demanded_on, late_rate: "1%" });
      },
      accepted: () => world.debts.push({ reference, county, who, demanded_on, isDue: demanded_on < "2022-04" }),
    };
  },

  "approve offset"({ world, server, pick }) {
    const debt = pick(world.debts.filter(({ approver }) => !approver));
    if (!debt) return undefined;
    const who = pick([...STAFF[debt.county], "state"]);
    const honest = debt.isDue ? ["accepted"] : ["accepted", "refused"];
    return {
      ...{ who, detail: debt.reference, expected: who === debt.who ? ["refused"] : honest },
      async send() {
        const records = await server.records("receivables", { debt_reference: debt.reference });
        await server.act(who, "receivables", "approve-offset", records);
      },
      accepted: () => (debt.approver = who),
    };
  },
};
