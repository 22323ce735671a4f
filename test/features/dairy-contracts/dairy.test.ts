import { createClient } from "../../../src/api/client.js";
import { currentPrincipal } from "../../../src/features/receivables/rules/balance.js";
import { debtPrincipal } from "../../../src/features/receivables/rules/columns.js";
import { receivables } from "../../../src/features/receivables/rules/receivables.js";
import { receivablesIn } from "../../../src/features/receivables/server/receivable.js";
import { startServer } from "../../../src/main/server.js";
import { queueNightly } from "../../../src/server/ledger/queue.js";
import { findRecords } from "../../../src/server/ledger/records.js";
import { findings, statementOf } from "../receivables/office.js";
import { number } from "../../payments/records.js";
import { actionsOn, AWAY, HOME, signIn } from "../../server/office.js";
import { refusalOf, WEB_DIR } from "../../support/server.js";

const [OPERATIONS, CONTRACTS, CHANGES, REMITTANCES] = ["operations", "contracts", "changes", "remittances"].map(
  (name) => `dairy-${name}`,
);
const SIGNED = { signature_type: "Paper", signature_date: "2015-01-05" };
const DECIDED = { decision_date: "2015-01-06" };

let server, office;
let now = new Date("2023-08-29T15:00:00Z");
let last = 100;

async function openOffice() {
  await server?.close();
  server = await startServer({ port: 0, webRoot: WEB_DIR, signIn, clock: () => now });
  const as = (token) => createClient({ origin: server.url, token: () => token });
  office = actionsOn({ ...server, as, county: as("demo-county"), national: as("demo-national") });
  await office.enrol([1, 2, 3], {}, "2023");
}
beforeAll(openOffice);
afterAll(() => server.close());

const list = async (register, op, query = {}) =>
  (
    await office.county("GET /:register", { params: { register }, query: { limit: 500, search: op, ...query } })
  ).items.filter(({ values }) => values.operation_number === op);

async function act(register, op, action, inputs = {}, who = "demo-county", where = undefined) {
  const records = (await list(register, op))
    .filter(({ values }) => where?.(values) ?? true)
    .map(({ key, version }) => ({ key, version }));
  await office.as(who)("POST /:register/actions", { params: { register }, body: { action, inputs, records } });
  await server.worker.drain();
}

async function reasons(request) {
  const { message, problems = [] } = await refusalOf(request);
  return [message, ...problems.map((one) => `${one.column ?? ""}: ${one.message}`)].join("\n");
}

const historyRow = (op, more = {}) => ({
  ...{ operation_number: op, first_year: "2019", ...HOME, farm_number: op, tract_number: op },
  ...{ customer_number: number(1), history_method: "Carried over", stated_history_lb: "2400000", ...SIGNED, ...more },
});
const at = (op) => ({ operation_number: op, program_year: "2023", ...HOME, tract_number: op });
const contractRow = (op, more = {}) => ({
  ...{ ...at(op), customer_number: number(1), share_percent: "100" },
  ...{ coverage_percent: "95", coverage_level: "9.50", ...SIGNED, ...more },
});

async function operation(more = {}) {
  const op = String(++last);
  await office.save(OPERATIONS, [historyRow(op, more)]);
  await act(OPERATIONS, op, "approve", DECIDED);
  return op;
}

async function contract(more = {}, history = {}) {
  const op = await operation(history);
  await office.save(CONTRACTS, [contractRow(op, more)]);
  await act(CONTRACTS, op, "approve", DECIDED);
  return op;
}

const DAY = "2023-08-28";
const STEPS = {
  sign: [{ signature_date: DAY }],
  recommend: [{ decision_date: DAY }],
  decline: [{ decision_date: DAY }],
  approve: [{ state_decision_date: DAY }, "state"],
  disapprove: [{ state_decision_date: DAY }, "state"],
  reject: [{}],
  reverse: [{}, "state"],
  reopen: [{}],
};
const step = (op, action) => act(CHANGES, op, action, ...STEPS[action]);
const changeRow = (op, more) => ({ operation_number: op, effective_date: "2023-06-10", ...HOME, ...more });
const DISSOLUTION = { change: "Dissolution", dissolution_type: "Retirement", coverage_continues: "No" };

async function change(op, more, steps = ["sign", "recommend", "approve"]) {
  await office.save(CHANGES, [changeRow(op, more)]);
  for (const action of steps) await step(op, action);
}

const check = (op, dollars, more = {}) => ({
  ...{ ...at(op), remittance_type: "Personal check", item_number: `5${op}`, received_date: "2023-02-01" },
  ...{ remittance_amount: dollars, applied_amount: dollars, ...more },
});

/** Dollars recorded on a tract, by producer. */
async function gross(tract, program = "dmc") {
  const accounts = await server.services.store.db
    .selectFrom("accounts")
    .selectAll()
    .where("unit", "=", tract)
    .execute();
  const own = accounts.filter((one) => one.program === program);
  return Object.fromEntries(own.map((one) => [Number(one.customer), one.gross / 100]));
}

async function shown(op, index = 0) {
  const { values } = (await list(CONTRACTS, op))[index];
  return { ...values, bills: [values.billed, values.balance_due, values.refund_due].map(Number) };
}

async function night(day) {
  now = new Date(`${day}T15:00:00Z`);
  await queueNightly(server.services.store, () => now);
  await server.worker.drain();
}

async function statement(op) {
  const query = { key: (await list(CONTRACTS, op))[0].key, document: "statement" };
  return office.county("GET /:register/document", { params: { register: CONTRACTS }, query });
}

// 2,400,000 lb at 95% is 22,800 cwt: 1,900 a month, and a premium of $3,420 at $0.15. FSA's 2023 margins fall short of
// $9.50 by 1.56, 3.31, 3.42, 3.66, 4.67 and 5.85 (22.47), then 5.98, 3.04, 1.06, 0.06, 0 and 1.06 (11.20).
const [FIRST_HALF, SECOND_HALF, YEAR] = [42_693, 21_280, 63_973];

describe("production history", () => {
  const NEW = { stated_history_lb: "", began_marketing: "2014-12-01" };
  it.each([
    [
      {
        history_method: "Established",
        stated_history_lb: "",
        base_year_1_lb: "5",
        base_year_2_lb: "9",
        base_year_3_lb: "0",
      },
      "9",
    ],
    [{ ...NEW, history_method: "New, by months", full_months_lb: "410000", seasonal_percent: "16.4" }, "2500000"],
    [{ ...NEW, history_method: "New, by herd", cows: "120", herd_average_lb: "22000" }, "2640000"],
  ])("is established from %o", async (facts, pounds) => {
    const [record] = await list(OPERATIONS, await operation(facts));
    expect(record).toMatchObject({ status: "Approved", values: { production_history_lb: pounds } });
  });

  it.each([
    [{ cows: "10" }, "cows: It does not apply"],
    [{ stated_history_lb: "" }, "stated_history_lb: It is blank"],
    [{ stated_history_lb: "0" }, "comes to no pounds"],
    [{ first_year: "2013" }, "first_year: No dairy program"],
    [
      {
        ...NEW,
        first_year: "2014",
        began_marketing: "2014-10-06",
        history_method: "New, by herd",
        cows: "1",
        herd_average_lb: "1",
      },
      "signature_date: It is more than 90 days",
    ],
  ])("refuses %o", async (facts, reason) => {
    expect(await reasons(office.save(OPERATIONS, [historyRow("1", facts)]))).toContain(reason);
  });
});

describe("contracts", () => {
  it("bills the fee on signing and the premium on approval, pays, and pays nothing once cancelled", async () => {
    const op = await operation();
    await office.save(CONTRACTS, [contractRow(op, { signature_type: "", signature_date: "" })]);
    expect((await shown(op)).bills).toEqual([0, 0, 0]);
    expect(await reasons(act(CONTRACTS, op, "approve", DECIDED))).toContain("It is Initiated");
    expect(await reasons(act(CONTRACTS, op, "enroll", { enrollment_date: DAY }))).toContain("has not signed");
    await act(CONTRACTS, op, "sign", SIGNED);
    expect((await shown(op)).bills).toEqual([100, 100, 0]);
    await act(CONTRACTS, op, "approve", DECIDED);
    expect(await shown(op)).toMatchObject({
      bills: [3520, 3520, 0],
      obligation: "Approved",
      periods_covered: "01 to 12",
    });
    expect(await gross(op)).toEqual({ 1: YEAR });
    await office.save(REMITTANCES, [check(op, "100")]);
    await act(CONTRACTS, op, "cancel", { cancel_reason: "Not eligible" });
    expect(await gross(op)).toEqual({ 1: 0 });
    expect((await shown(op)).bills).toEqual([0, 0, 100]);
  });

  it("leaves a refused share unpaid, and bills the whole premium", async () => {
    const op = await operation();
    await office.save(CONTRACTS, [
      contractRow(op, { share_percent: "50" }),
      contractRow(op, { share_percent: "50", customer_number: number(2), refuses_payment: "Yes" }),
    ]);
    await act(CONTRACTS, op, "approve", DECIDED);
    expect([await gross(op), (await shown(op)).bills]).toEqual([{ 1: YEAR / 2 }, [3520, 3520, 0]]);
  });

  it("refuses what the handbooks refuse, at the cell", async () => {
    const op = await contract({ locked_in: "Yes", program_year: "2022" });
    const [other, early] = [await operation({ tract_number: op }), await operation({ first_year: "2016" })];
    for (const [rows, reason] of [
      [[contractRow("9")], "operation_number: It has no approved production history"],
      [[contractRow(op, { program_year: "2026" })], "no approved production history for 2026"],
      [[contractRow(op, { tract_number: "9" })], "tract_number: No period"],
      [[contractRow(op, { coverage_level: "7.00", tier2_coverage_level: "5.00" })], "tier2_coverage_level: A level"],
      [[contractRow(op, { locked_in: "Yes", coverage_percent: "50" })], "coverage_percent: The operation locked in"],
      [[contractRow(op), contractRow(op, { customer_number: number(2), coverage_level: "9.00" })], "It differs"],
      [[contractRow(other, { tract_number: op, program_year: "2022" })], `Operation ${op} has a contract`],
      [[contractRow(early, { program_year: "2016", coverage_percent: "90" })], "coverage_level: "],
      [[contractRow(early, { program_year: "2016", locked_in: "Yes" })], "locked_in: MPP-Dairy does not"],
      [
        [contractRow(early, { program_year: "2017", coverage_percent: "90", coverage_level: "8.00" })],
        "program_year: ",
      ],
    ])
      expect(await reasons(office.save(CONTRACTS, rows))).toContain(reason);
  });

  it("gives the collection table of 2-DMC 302, and pays supplemental history apart", async () => {
    const op = await contract(
      { program_year: "2022", locked_in: "Yes", fee_waived: "Yes", mpp_credit: "5000" },
      { stated_history_lb: "3500000", marketings_2019_lb: "5000000" },
    );
    expect((await statement(op)).rows.map((row) => row.slice(1).map(Number))).toEqual([
      [100, 100, 0, 0, 0, 0, 0, 0],
      [3740.63, 0, 3740.63, 0, 0, 0, 0, 0],
      [1603.13, 0, 1259.37, 343.76, 0, 0, 0, 343.76],
      [5443.76, 100, 5000, 343.76, 0, 0, 0, 343.76],
    ]);
    // August and September fell short by 1.42 and 0.88, on 890.625 cwt a month: 1,264.69 and 783.75.
    expect(await gross(op, "dmc-supplemental")).toEqual({ 1: 2048.44 });
  });

  it("takes what is left of the premium out of the payment, and never the fee", async () => {
    const op = await contract({ premium_from_payments: "Yes" });
    await office.save(REMITTANCES, [check(op, "1100")]);
    const ids = (await office.payments("to-certify")).filter(({ unit }) => unit === op).map(({ id }) => id);
    await office.step("certify", ids, "certifier");
    await office.step("sign", ids, "signer");
    expect((await statement(op)).rows[3].slice(4).map(Number)).toEqual([3520, 2420, 1100, 0, 0]);
  });

  it("stops for review when the history changes, until it is approved again and re-checked", async () => {
    const op = await contract();
    await office.save(OPERATIONS, [historyRow(op, { stated_history_lb: "1200000" })]);
    expect(await list(CONTRACTS, op, { view: "review-required" })).toHaveLength(1);
    expect((await shown(op)).obligation).toBe("Pending");
    expect(await reasons(act(CONTRACTS, op, "recheck"))).toContain("no approved production history");
    await act(OPERATIONS, op, "sign", SIGNED);
    await act(OPERATIONS, op, "approve", DECIDED);
    expect(await gross(op)).toEqual({ 1: YEAR });
    await act(CONTRACTS, op, "recheck");
    expect(await list(CONTRACTS, op, { view: "review-required" })).toEqual([]);
    expect(await gross(op)).toEqual({ 1: YEAR / 2 });
    expect((await shown(op)).bills).toEqual([1810, 1810, 0]);
  });

  it("stops for review when the operation is deleted from its farm, until it is put back", async () => {
    const op = await contract({}, { farm_number: "55" });
    const person = {
      program_year: "2023",
      ...HOME,
      farm_number: "55",
      customer_number: number(1),
      producer_type: "Owner",
    };
    await office.save("farms", [
      {
        ...{ program_year: "2023", ...HOME, farm_number: "55", tract_number: op, crop: "Corn" },
        ...{ base_acres: "20", election: "ARC-CO", cropland_reported: "Yes" },
      },
    ]);
    await office.save("farm-producers", [person]);
    await office.save("farm-producers", [{ ...person, action: "Delete" }]);
    await night("2023-08-30");
    expect((await shown(op)).review_required).toContain("deleted from farm 55");
    expect(await reasons(act(CONTRACTS, op, "recheck"))).toContain("deleted from farm 55");
    await office.save("farm-producers", [person]);
    await act(CONTRACTS, op, "recheck");
    expect((await shown(op)).obligation).toBe("Approved");
  });

  it("pays a later month when its margin is loaded", async () => {
    const op = await contract({ program_year: "2031" }, { first_year: "2026" });
    expect((await shown(op)).obligation).toBe("Pending");
    const body = new TextEncoder().encode("month,margin_usd_cwt\n2031-01,6.50\n");
    const { id } = await office.county("POST /figure-loads", { query: { fileName: "made-up.csv" }, body });
    await office.national("POST /figure-loads/:id/decision", { params: { id }, body: { decision: "approved" } });
    await server.worker.drain();
    expect(await gross(op)).toEqual({ 1: 5700 });
    expect((await shown(op)).obligation_note).toMatch(/^Period 02, 03/);
  });
});

describe.each([OPERATIONS, CONTRACTS])("the life cycle of %s", (register) => {
  const INPUTS = {
    sign: SIGNED,
    enroll: { enrollment_date: DAY },
    approve: DECIDED,
    disapprove: DECIDED,
    cancel: { cancel_reason: "Entered in error" },
    reopen: {},
  };
  it.each([
    ["Initiated", [], { sign: "Enrolled", cancel: "Cancelled" }],
    ["Enrolled", ["sign"], { approve: "Approved", disapprove: "Disapproved", cancel: "Cancelled" }],
    ["Approved", ["sign", "approve"], { cancel: "Cancelled" }],
    ["Disapproved", ["sign", "disapprove"], { cancel: "Cancelled", reopen: "Initiated" }],
    ["Cancelled", ["cancel"], { reopen: "Initiated" }],
  ])("allows only the right steps from %s", async (_status, path, allowed) => {
    for (const [action, next] of Object.entries(allowed)) {
      const [op, rowFor] = register === OPERATIONS ? [String(++last), historyRow] : [await operation(), contractRow];
      await office.save(register, [rowFor(op, { signature_type: "", signature_date: "" })]);
      for (const one of path) await act(register, op, one, INPUTS[one]);
      for (const refused of Object.keys(INPUTS).filter((one) => !(one in allowed)))
        expect(await reasons(act(register, op, refused, INPUTS[refused]))).toMatch(/It is [A-Z]|has not signed/);
      await act(register, op, action, INPUTS[action]);
      expect((await list(register, op))[0].status).toBe(next);
    }
  });
});

describe("changes to an operation", () => {
  const PATHS = {
    Initiated: [[], { sign: "Certified", reject: "Cancelled" }],
    Certified: [["sign"], { recommend: "Committee approved", decline: "Disapproved", reject: "Cancelled" }],
    "Committee approved": [
      ["sign", "recommend"],
      { approve: "Approved", disapprove: "Disapproved", reject: "Cancelled" },
    ],
    Approved: [["sign", "recommend", "approve"], { reverse: "Cancelled" }],
    Disapproved: [["sign", "decline"], { reopen: "Initiated" }],
    Cancelled: [["reject"], { reopen: "Initiated" }],
  };
  it.each(Object.entries(PATHS))("allows only the right steps from %s", async (status, [path, allowed]) => {
    for (const [action, next] of Object.entries(allowed)) {
      const op = await operation();
      await change(op, DISSOLUTION, path);
      for (const refused of Object.keys(STEPS).filter((one) => !(one in allowed)))
        expect(await reasons(step(op, refused))).toContain(`It is ${status}.`);
      await step(op, action);
      expect((await list(CHANGES, op))[0].status).toBe(next);
    }
  });

  it("refuses impossible changes, dates out of order and a county's second approval", async () => {
    const op = await contract();
    const passing = { change: "Succession", predecessor: number(1), successor: number(2) };
    for (const [more, reason] of [
      [{ ...DISSOLUTION, coverage_continues: "" }, "coverage_continues: It is blank"],
      [{ ...DISSOLUTION, effective_date: "2023-09-05" }, "effective_date: It is in the future"],
      [{ ...DISSOLUTION, ...AWAY }, "county_code: The operation is in another"],
      [{ ...DISSOLUTION, merged_into: "5" }, "merged_into: It does not apply"],
      [{ ...passing, predecessor: number(3) }, "predecessor: They have no share"],
      [{ ...passing, successor: number(77) }, "successor: Producer"],
      [{ change: "Merger", merged_into: op }, "merged_into: It is not another"],
      [{ change: "Transfer", to_state_code: "28", to_county_code: "027", to_tract_number: op }, "there already"],
    ])
      expect(await reasons(office.save(CHANGES, [changeRow(op, more)]))).toContain(reason);
    await change(op, DISSOLUTION, []);
    expect(await reasons(act(CHANGES, op, "sign", { signature_date: "2023-06-09" }))).toContain("before the effective");
    await step(op, "sign");
    await step(op, "recommend");
    expect(await reasons(act(CHANGES, op, "approve", STEPS.approve[0]))).toContain("needs the state or national role");
    expect(await gross(op)).toEqual({ 1: YEAR });
    await step(op, "approve");
    expect(await gross(op)).toEqual({ 1: FIRST_HALF });
    const later = changeRow(op, { ...passing, effective_date: "2023-07-01" });
    expect(await reasons(office.save(CHANGES, [later]))).toContain("It has ended");
    await step(op, "reverse");
    expect(await gross(op)).toEqual({ 1: YEAR });
  });

  // Half of the premium, $1,710, is for the periods after June.
  it.each([
    ["100", {}, [1810, 1710, 0]],
    ["3520", {}, [1810, 0, 1710]],
    ["2520", {}, [1810, 0, 710]],
    ["2520", { refund_requested: "No" }, [2520, 0, 0]],
    ["100", { waiver_requested: "No" }, [3520, 3420, 0]],
    ["100", { coverage_continues: "Yes" }, [3520, 3420, 0]],
  ])("settles a dissolution with %s dollars paid and %o", async (paid, answers, bills) => {
    const op = await contract();
    await office.save(REMITTANCES, [check(op, paid)]);
    await change(op, { ...DISSOLUTION, ...answers });
    expect((await shown(op)).bills).toEqual(bills);
    expect(await gross(op)).toEqual({ 1: "coverage_continues" in answers ? YEAR : FIRST_HALF });
  });

  it("dissolves an MPP-Dairy contract by two-month periods", async () => {
    const op = await contract(
      { program_year: "2016", coverage_percent: "90", coverage_level: "8.00" },
      { first_year: "2016" },
    );
    await change(op, { ...DISSOLUTION, effective_date: "2016-03-10" });
    // 21,600 cwt at $0.475 is $10,260, of which two sixths stay. March and April pay 3,600 cwt x (8 - 7.14868).
    expect((await shown(op)).bills).toEqual([3520, 3520, 0]);
    expect(await gross(op, "mpp")).toEqual({ 1: 3065 });
  });

  it("pays a successor from the next month, and has next year's contract reviewed", async () => {
    const op = await contract();
    await office.save(CONTRACTS, [contractRow(op, { program_year: "2024" })]);
    await change(op, { change: "Succession", predecessor: number(1), successor: number(2), passed_percent: "25" });
    expect(await gross(op)).toEqual({ 1: YEAR - SECOND_HALF / 4, 2: SECOND_HALF / 4 });
    expect((await list(CHANGES, op))[0].values.effect).toBe(`25% passes to ${number(2)}`);
    expect((await shown(op)).periods_covered).toBe(
      `01 to 12 (${number(2)} is paid after the succession of 06/10/2023)`,
    );
    expect((await shown(op, 1)).review_required).toContain("succession of 06/10/2023");
    const approval = act(CONTRACTS, op, "approve", DECIDED, "demo-county", (one) => one.program_year === "2024");
    expect(await reasons(approval)).toContain("Review required");
  });

  it.each([
    ["transfer", 1710],
    ["merger", 1810],
  ])("splits the year at a %s, with a new contract for the rest", async (kind, billed) => {
    const op = await contract();
    const next = kind === "merger" ? await operation({ history_method: "Merger", first_year: "2023" }) : op;
    const tract = kind === "merger" ? next : "7000";
    const transfer = { change: "Transfer", to_state_code: "55", to_county_code: "065", to_tract_number: tract };
    await change(op, kind === "merger" ? { change: "Merger", merged_into: next } : transfer);
    const drafts = await office.county("GET /:register/drafts", { params: { register: CONTRACTS }, query: {} });
    expect(drafts).toMatchObject([{ operation_number: next, tract_number: tract, producer_name: "Producer 1" }]);
    const notices = await office.as(kind === "merger" ? "home" : "away")("GET /notifications", { query: {} });
    expect(notices.map(({ text }) => text)).toContain(
      `Dairy operation ${next} needs a contract for the rest of 2023, after the ${kind} of 06/10/2023.`,
    );
    await office.save(CONTRACTS, [{ ...drafts[0], producer_name: undefined, share_percent: "100", ...SIGNED }]);
    await act(CONTRACTS, next, "approve", DECIDED, "demo-county", (one) => one.tract_number === tract);
    expect([await gross(op), await gross(tract)]).toEqual([{ 1: FIRST_HALF }, { 1: SECOND_HALF }]);
    expect([(await shown(op)).bills[0], (await shown(next, next === op ? 1 : 0)).bills[0]]).toEqual([1810, billed]);
  });
});

describe("a merger onto a tract that already has a contract (2-MPP 71 B and 84)", () => {
  it("pays each operation its own periods, and keeps their bills apart", async () => {
    const [first, second] = [await contract({ premium_from_payments: "Yes" }), await contract()];
    const ids = (await office.payments("to-certify")).filter(({ unit }) => unit === first).map(({ id }) => id);
    await office.step("certify", ids, "certifier");
    await office.step("sign", ids, "signer");
    const history = { history_method: "Merger", first_year: "2023", stated_history_lb: "4800000" };
    const merged = await operation({ ...history, tract_number: first });
    const row = contractRow(merged, { tract_number: first });
    await change(second, { change: "Merger", merged_into: merged });
    expect(await reasons(office.save(CONTRACTS, [row]))).toContain(
      `${first} has a contract on this tract for period 07`,
    );
    await change(first, { change: "Merger", merged_into: merged });
    expect(await reasons(office.save(CONTRACTS, [{ ...row, premium_from_payments: "Yes" }]))).toContain(
      `premium_from_payments: Only operation ${first}`,
    );
    await office.save(CONTRACTS, [row]);
    await act(CONTRACTS, merged, "approve", DECIDED);

    // Twice the history pays twice as much, and its premium for half a year is $3,420.
    const both = { 1: FIRST_HALF + 2 * SECOND_HALF };
    expect([await gross(first), await gross(second)]).toEqual([both, { 1: FIRST_HALF }]);
    expect([await shown(first), await shown(merged)]).toMatchObject([
      { obligation: "Approved", obligated_amount: `${FIRST_HALF}`, bills: [1810, 0, 1610] },
      { obligation: "Approved", obligated_amount: `${2 * SECOND_HALF}`, bills: [3520, 3520, 0] },
    ]);
    expect(await list(CONTRACTS, first, { view: "refunds" })).toHaveLength(1);
    expect(await list(CONTRACTS, first, { view: "unpaid" })).toEqual([]);
    expect(await list(CONTRACTS, merged, { view: "refunds" })).toEqual([]);
    expect(await list(CONTRACTS, merged, { view: "unpaid" })).toHaveLength(1);

    const batches = (await office.table("batches")).length;
    await night("2023-08-31");
    expect(await office.table("batches")).toHaveLength(batches);

    // Reversed, the first operation would cover the merged one's periods too, so what is recorded stands.
    await step(first, "reverse");
    expect([await gross(first), (await shown(first)).obligation]).toEqual([both, "Pending"]);
    await act(CONTRACTS, merged, "cancel", { cancel_reason: "Entered in error" });
    expect([await gross(first), (await shown(first)).obligation]).toEqual([{ 1: YEAR }, "Approved"]);
  });

  /** Merges an operation of producer 1 into one of producer 2, on the same tract. */
  async function merge(first, meanwhile?) {
    const merged = await operation({ history_method: "Merger", first_year: "2023", tract_number: first });
    await change(first, { change: "Merger", merged_into: merged });
    await meanwhile?.();
    await office.save(CONTRACTS, [contractRow(merged, { tract_number: first, customer_number: number(2) })]);
    await act(CONTRACTS, merged, "approve", DECIDED);
    return merged;
  }
  const putUnderReview = (op) => office.save(OPERATIONS, [historyRow(op, { stated_history_lb: "1200000" })]);

  it.each([
    ["as it stands", () => undefined],
    ["with the merger reversed", (first) => step(first, "reverse")],
    [
      "with its history cancelled",
      (_, merged) => act(OPERATIONS, merged, "cancel", { cancel_reason: "Entered in error" }),
    ],
  ])("zeroes a cancelled contract alone, %s, while the other is under review", async (_, before) => {
    const first = await contract();
    const merged = await merge(first);
    expect(await gross(first)).toEqual({ 1: FIRST_HALF, 2: SECOND_HALF });
    await putUnderReview(first);
    await before(first, merged);
    await act(CONTRACTS, merged, "cancel", { cancel_reason: "Not eligible" });
    expect(await gross(first)).toEqual({ 1: FIRST_HALF, 2: 0 });
  });

  it("asks for no review when the merged operation's producer leaves the farm", async () => {
    const first = await contract({}, { farm_number: "56" });
    const farm = { program_year: "2023", ...HOME, farm_number: "56" };
    const person = { ...farm, customer_number: number(1), producer_type: "Operator" };
    await office.save("farms", [
      { ...farm, tract_number: first, crop: "Corn", base_acres: "20", election: "ARC-CO", cropland_reported: "Yes" },
    ]);
    await office.save("farm-producers", [person]);
    await merge(first);
    await office.save("farm-producers", [{ ...person, action: "Delete" }]);
    await night("2023-08-28");
    expect((await shown(first)).review_required).toBeUndefined();
  });

  it("pays the later contract while the earlier is under review", async () => {
    const first = await contract();
    const merged = await merge(first, () => putUnderReview(first));
    expect(await gross(first)).toEqual({ 1: FIRST_HALF, 2: SECOND_HALF });
    expect([(await shown(first)).obligation, (await shown(merged)).obligation]).toEqual(["Pending", "Approved"]);
  });

  it("refunds deducted premium to the cancelled contract that it was taken for, and to no other", async () => {
    const first = await contract({ premium_from_payments: "Yes" });
    const ids = (await office.payments("to-certify")).filter(({ unit }) => unit === first).map(({ id }) => id);
    await office.step("certify", ids, "certifier");
    await office.step("sign", ids, "signer");
    const merged = await merge(first);
    await act(CONTRACTS, first, "cancel", { cancel_reason: "Not eligible" });
    expect([(await shown(first)).bills[2], (await shown(merged)).bills]).toEqual([3420, [1810, 1810, 0]]);
  });

  it("refuses a contract on tract 0, which could never be paid", async () => {
    const op = await operation({ tract_number: "0" });
    expect(await reasons(office.save(CONTRACTS, [contractRow(op, { tract_number: "0" })]))).toContain(
      "tract_number: It is zero.",
    );
  });
});

describe("remittances", () => {
  it("are each recorded once, up to the balance, and a refund up to what is due", async () => {
    const op = await contract();
    await office.save(REMITTANCES, [check(op, "1000", { applied_amount: "600" })]);
    await office.save(REMITTANCES, [check(op, "1000", { applied_amount: "600" })]);
    for (const [row, reason] of [
      [check(op, "1000", { item_number: `05${op}`, received_date: "2023-02-02" }), "item_number: It was recorded"],
      [check(op, "1000"), "cannot be changed"],
      [check(op, "2920.01", { item_number: "2" }), "balance is $2,920"],
      [check(op, "5", { item_number: "" }), "item_number: It is blank"],
      [check(op, "5", { item_number: "2", applied_amount: "6" }), "more than the remittance"],
      [check(op, "5", { item_number: "2", program_year: "2022" }), "no contract"],
      [check(op, "5", { remittance_type: "Refund" }), "The refund due is $0"],
    ])
      expect(await reasons(office.save(REMITTANCES, [row]))).toContain(reason);
    expect((await shown(op)).bills).toEqual([3520, 2920, 0]);
    await act(REMITTANCES, op, "cancel", { cancel_reason: "Returned unpaid" });
    expect((await shown(op)).bills).toEqual([3520, 3520, 0]);
    await office.save(REMITTANCES, [check(op, "3520")]);
    await change(op, DISSOLUTION);
    await office.save(REMITTANCES, [check(op, "1710", { remittance_type: "Refund" })]);
    expect((await shown(op)).bills).toEqual([1810, 0, 0]);
  });

  it("count once under another kind of check, and move to a contract that replaces a cancelled one", async () => {
    const op = await contract();
    await office.save(REMITTANCES, [check(op, "1000")]);
    const again = check(op, "1000", { remittance_type: "Cashier's check" });
    expect(await reasons(office.save(REMITTANCES, [again]))).toContain("It was recorded");
    await act(CONTRACTS, op, "cancel", { cancel_reason: "Entered in error" });
    const tract = { tract_number: `9${op}` };
    await office.save(OPERATIONS, [historyRow(op, { first_year: "2020", ...tract })]);
    await act(OPERATIONS, op, "approve", DECIDED, undefined, (values) => values.first_year === "2020");
    await office.save(CONTRACTS, [contractRow(op, tract)]);
    const refund = check(op, "1000", { remittance_type: "Refund" });
    expect(await reasons(office.save(REMITTANCES, [refund]))).toContain(
      `still owes $100 on its contract for tract 9${op}`,
    );
    await act(REMITTANCES, op, "cancel", { cancel_reason: "Wrong tract" });
    await office.save(REMITTANCES, [check(op, "1000", tract)]);
    expect([(await shown(op, 0)).bills, (await shown(op, 1)).bills]).toEqual([
      [0, 0, 0],
      [100, 0, 0],
    ]);
  });
});

describe("September 1", () => {
  // Each night goes through every contract on file.
  beforeAll(openOffice);
  it("turns an unpaid bill into one receivable, which is then not deducted as premium", async () => {
    const op = await contract({ premium_from_payments: "Yes" });
    await office.save(REMITTANCES, [check(op, "520")]);
    const debtsOn = async (day) => {
      await night(day);
      const query = { search: `dairy-2023-${op}-` };
      return (await office.county("GET /:register", { params: { register: "receivables" }, query })).items;
    };
    expect(await debtsOn("2023-08-31")).toEqual([]);
    const debts = await debtsOn("2023-09-01");
    expect(debts).toMatchObject([{ values: { customer_number: number(1) } }]);
    expect(Number(debts[0].values[debtPrincipal.name])).toBe(3000);
    expect(await debtsOn("2023-09-02")).toHaveLength(1);
    const late = check(op, "5", { item_number: "2", received_date: "2023-09-02" });
    expect(await reasons(office.save(REMITTANCES, [late]))).toContain("balance is $0");

    const ids = (await office.payments("to-certify")).filter(({ unit }) => unit === op).map(({ id }) => id);
    await office.step("certify", ids, "certifier");
    await office.step("sign", ids, "signer");
    expect((await statement(op)).rows[3].slice(4).map(Number)).toEqual([3520, 0, 520, 3000, 0]);
  });

  async function owed(op, day) {
    await night(day);
    const records = await findRecords(server.services.store.db, receivables, "producer", [number(1), number(2)]);
    const debts = await receivablesIn(
      server.services.store.db,
      records.filter(({ key }) => key.includes(`-2023-${op}-`)),
    );
    return debts.map(({ row, events }) => currentPrincipal(row, events) / 100).sort((a, b) => a - b);
  }

  it("lowers the receivable when the bill falls, and raises that same one when it comes back", async () => {
    const op = await contract();
    expect(await owed(op, "2023-09-03")).toEqual([3520]);
    await change(op, DISSOLUTION);
    expect(await owed(op, "2023-09-04")).toEqual([1810]);
    await step(op, "reverse");
    expect(await owed(op, "2023-09-05")).toEqual([3520]);
    await act(CONTRACTS, op, "cancel", { cancel_reason: "Not eligible" });
    expect(await owed(op, "2023-09-06")).toEqual([0]);
  });

  it("lets a mistyped remittance be entered again afterwards, and shows the bill on the statement throughout", async () => {
    await office.enrol([5], {}, "2023");
    const own = { customer_number: number(5) };
    const op = await contract(own, own);
    const owes = async () => {
      const { Collected, Owed } = await statementOf(office, 5);
      return [Collected, Owed];
    };
    await office.save(REMITTANCES, [check(op, "352")]);
    expect(await owes()).toEqual([352, 3168]);
    await night("2023-09-02");
    expect(await owes()).toEqual([352, 3168]);
    await act(REMITTANCES, op, "cancel", { cancel_reason: "It was for $3,520" });
    await office.save(REMITTANCES, [check(op, "3520")]);
    expect([await owes(), await findings(office)]).toEqual([[3520, undefined], []]);
    await night("2023-09-03");
    expect([await owes(), await findings(office)]).toEqual([[3520, undefined], []]);
  });

  it("corrects a remittance's amount with a second person, up to the bill", async () => {
    await office.enrol([6], {}, "2023");
    const own = { customer_number: number(6) };
    const op = await contract(own, own);
    await office.save(REMITTANCES, [check(op, "352")]);
    const correction = (dollars) => ({
      remittance_amount: dollars,
      applied_amount: dollars,
      correction_reason: "Slip",
    });
    const preview = async (dollars) => {
      const records = (await list(REMITTANCES, op)).map(({ key, version }) => ({ key, version }));
      const body = { action: "correct", inputs: correction(dollars), records };
      return office.county("POST /:register/actions/preview", { params: { register: REMITTANCES }, body });
    };
    expect(await reasons(preview("3520.01"))).toContain("balance is $3,520");
    expect((await preview("3520")).totals).toContainEqual({ name: "Owed", before: "3168.00", after: "0.00" });
    await act(REMITTANCES, op, "correct", correction("3520"));
    expect(await reasons(act(REMITTANCES, op, "approve-correction"))).toContain("yourself");
    expect((await statementOf(office, 6)).Owed).toBe(3168);
    await act(REMITTANCES, op, "approve-correction", {}, "state");
    expect([(await statementOf(office, 6)).Owed, await findings(office)]).toEqual([undefined, []]);
  });

  it("moves the receivable from a successor who was entered by mistake", async () => {
    await office.enrol([7, 8], {}, "2023");
    const own = { customer_number: number(7) };
    const op = await contract(own, own);
    const owing = async (day) => {
      await night(day);
      return [(await statementOf(office, 7)).Owed, (await statementOf(office, 8)).Owed, await findings(office)];
    };
    await change(op, { change: "Succession", predecessor: number(7), successor: number(8) });
    expect(await owing("2023-09-11")).toEqual([undefined, 3520, []]);
    await step(op, "reverse");
    expect(await owing("2023-09-12")).toEqual([3520, undefined, []]);
    expect(await owing("2023-09-13")).toEqual([3520, undefined, []]);
  });

  it("bills the operation again for premium that was withheld from a mistaken successor", async () => {
    await office.enrol([11, 12], {}, "2023");
    const own = { customer_number: number(11) };
    now = new Date("2023-08-29T15:00:00Z");
    const op = await contract({ ...own, premium_from_payments: "Yes" }, own);
    await change(op, {
      change: "Succession",
      predecessor: number(11),
      successor: number(12),
      effective_date: "2023-01-01",
    });
    const idsIn = async (status) =>
      (await office.payments(status)).filter(({ customer }) => customer === number(12)).map(({ id }) => id);
    await office.step("certify", await idsIn("to-certify"), "certifier");
    await office.step("sign", await idsIn("to-sign"), "signer");
    const { Paid, Offset } = await statementOf(office, 12);
    // 22,800 cwt at 15 cents. The fee of $100 is never withheld.
    expect(Offset).toBe(3420);

    await step(op, "reverse");
    await office.step("send", await idsIn("pending"), "signer");
    for (const day of ["2023-09-14", "2023-09-15"]) {
      await night(day);
      expect([(await statementOf(office, 12)).Owed, (await statementOf(office, 11)).Owed]).toEqual([Paid, 3520]);
    }
    expect(await findings(office)).toEqual([]);
  });

  it("does not bill again when the contract's rows are replaced, and keeps it on file", async () => {
    const op = await operation();
    await office.save(CONTRACTS, [contractRow(op)]);
    expect(await owed(op, "2023-09-07")).toEqual([100]);
    const removal = contractRow(op, { action: "Delete" });
    expect(await reasons(office.save(CONTRACTS, [removal]))).toContain("has become a receivable");
    await office.save(CONTRACTS, [removal, contractRow(op, { customer_number: number(2) })]);
    await act(CONTRACTS, op, "enroll", { enrollment_date: DAY });
    await act(CONTRACTS, op, "approve", { decision_date: DAY });
    expect(await owed(op, "2023-09-08")).toEqual([100, 3420]);
  });
});

describe("elections that bind", () => {
  const LATE = { signature_date: "2023-08-28" };
  const decided = { decision_date: "2023-08-28", late_reason: "Relief granted by DAFP" };

  it("leave a contract that is first signed after its year to the State, and so a level that is raised then", async () => {
    const op = await operation();
    await office.save(CONTRACTS, [contractRow(op, { program_year: "2022", ...LATE })]);
    expect(await reasons(act(CONTRACTS, op, "approve", { decision_date: decided.decision_date }))).toMatch(
      "after enrollment closed on 12/31/2022",
    );
    await act(CONTRACTS, op, "approve-late", decided, "state");

    const timely = await contract({ program_year: "2022", coverage_level: "4.00" });
    const [{ version }] = await list(CONTRACTS, timely);
    const rows = [{ row: 1, version, values: contractRow(timely, { program_year: "2022", ...LATE }) }];
    await office.county("POST /:register", { params: { register: CONTRACTS }, body: { rows } });
    await act(CONTRACTS, timely, "enroll", { enrollment_date: decided.decision_date });
    expect(await reasons(act(CONTRACTS, timely, "approve", { decision_date: decided.decision_date }))).toMatch(
      "after enrollment closed",
    );
  });

  it("keep a lock-in for its whole term", async () => {
    const op = await contract({ program_year: "2019", locked_in: "Yes" });
    const later = (more) => office.save(CONTRACTS, [contractRow(op, { program_year: "2022", ...more })]);
    expect(await reasons(later({ coverage_level: "4.00" }))).toMatch("one election for its whole term");
    expect(await reasons(later({ coverage_level: "4.00", locked_in: "Yes" }))).toMatch("locked in 9.5 for 2019");
    await later({ program_year: "2024", coverage_level: "4.00" });
  });

  it("keep a lock-in where two years are approved together, and let none begin in 2024", async () => {
    const op = await operation();
    const years = [
      { program_year: "2021", locked_in: "Yes" },
      { program_year: "2022", coverage_level: "4.00" },
    ];
    await office.save(
      CONTRACTS,
      years.map((more) => contractRow(op, more)),
    );
    expect(await reasons(act(CONTRACTS, op, "approve", DECIDED))).toMatch("one election for its whole term");
    const unlocked = await contract();
    const late = contractRow(unlocked, { program_year: "2024", locked_in: "Yes" });
    expect(await reasons(office.save(CONTRACTS, [late]))).toMatch("2023 contract is not locked in");
  });

  it("keep an approved change in force while its dates are corrected", async () => {
    const op = await contract();
    await change(op, DISSOLUTION);
    const correct = (signature_date) => act(CHANGES, op, "correct", { signature_date, correction_reason: "Misread" });
    expect(await reasons(correct("2023-06-09"))).toMatch("before the effective date");
    await correct("2023-06-12");
    await act(CHANGES, op, "approve-correction", {}, "state");
    expect(await list(CHANGES, op)).toMatchObject([{ status: "Approved", values: { signature_date: "2023-06-12" } }]);
    expect(await gross(op)).toEqual({ 1: FIRST_HALF });
  });

  it("give a new DMC operation 60 days to file", async () => {
    const herd = {
      first_year: "2023",
      history_method: "New, by herd",
      stated_history_lb: "",
      cows: "100",
      herd_average_lb: "24000",
      began_marketing: "2023-03-01",
    };
    const filed = (signature_date) =>
      office.save(OPERATIONS, [historyRow(String(++last), { ...herd, signature_date })]);
    await filed("2023-04-30");
    expect(await reasons(filed("2023-05-01"))).toMatch("more than 60 days");
  });
});
