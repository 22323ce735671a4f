import { progressSheet } from "../../../src/addin/sheets/register-reports.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { readTable } from "../../../src/core/tables/table.js";
import { deceasedReviews } from "../../../src/features/deceased/rules/register.js";
import { demoSignIn } from "../../../src/main/demo-users.js";
import { debtsOf, findings, statementOf } from "../receivables/office.js";
import { CORPORATION, member, number, PARTNERSHIP } from "../../payments/records.js";
import { amount, AWAY, HOME, openOffice, signIn } from "../../server/office.js";
import { refusalOf, testServer } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";

const params = { register: "deceased-reviews" };
const USERS = [
  ...signIn.offer.demoUsers,
  { id: "both", name: "both", roles: ["county", "state"], places: [""] },
  { id: "home-state", name: "home-state", roles: ["state"], places: ["28"] },
];
const death = (customer, more = {}) => ({
  ...HOME,
  producer_name: `Producer ${customer}`,
  date_of_death: "2017-04-01",
  ...more,
});
const listed = (customer, dollars, more = {}) =>
  death(customer, { payment_date: "2017-05-01", payment_amount: dollars, ...more });

/**
 * Paid on May 1 at 6.8% sequestration: $932 to producer 1, and $9,320 to partnership 9. That is half producer 2's, and
 * half corporation 8's, of which producer 1 owns 40%: so $1,864 is producer 1's.
 */
async function paidOffice(start = testServer) {
  const office = await openOffice((options) => start({ ...options, signIn: demoSignIn(USERS) }));
  await office.enrol([8, 9], { 8: CORPORATION, 9: PARTNERSHIP });
  await office.save("members", [member(9, 2, 50), member(9, 8, 50), member(8, 1, 40), member(8, 3, 60)]);
  await office.record([amount(1, 1, 1000), amount(9, 2, 10_000)]);
  await office.pay();
  office.setDate("2017-06-01");
  const records = async (register) => (await office.county("GET /:register", { params: { register } })).items;
  const reviews = () => records(params.register);
  async function act(action, who, inputs = {}, which = Boolean) {
    const chosen = (await reviews()).filter(({ values }) => which(values));
    const body = { action, inputs, records: chosen.map(({ key, version }) => ({ key, version })) };
    await office.as(who)("POST /:register/actions", { params, body });
    await office.worker.drain();
  }
  return {
    ...office,
    reviews,
    act,
    list: (rows, client) => office.save(params.register, rows, client),
    async find(inputs, which) {
      await act("county-review", "home", inputs, which);
      await act("state-review", "state", {}, which);
    },
    debts: async () =>
      (await office.table("records"))
        .filter(({ register }) => register === "receivables")
        .map(({ producer, content }) => [Number(producer), Number(JSON.parse(content).debt_principal)]),
    held: async () => (await office.statuses()).map((status) => /^Held.*deceased/.test(status)),
    async correct(customer, farm, dollars) {
      const { receipt } = (await office.accounts()).find(({ unit }) => unit === String(farm));
      await office.record([amount(customer, farm, dollars, { seen: receipt })]);
    },
  };
}
const said = async (request) => {
  const { message, problems = [] } = await refusalOf(request);
  return [message, ...problems.map((one) => one.message)].join(" ");
};
const ofEntity = (values) => values.payee_customer === number(9);
const others = (values) => !ofEntity(values);

describeStores("deceased reviews", (start) => {
  it("match a death against the ledger, hold until all are done, and make a debt of the member's part", async () => {
    const office = await paidOffice(start);
    await office.list([death(1)]);
    await office.list([death(1)]);
    expect(
      (await office.reviews()).map(({ values }) => [values.payment_amount, values.attributed, values.fy_quarter]),
    ).toEqual([
      [undefined, undefined, undefined],
      ["932", "932", "FY2017-Q3"],
      ["9320", "1864", "FY2017-Q3"],
    ]);
    await office.find({ reason_code: "22" }, ofEntity);
    await office.act("county-review", "home", { reason_code: "30" }, others);
    expect(await office.held()).toEqual([true, true]);
    await office.act("state-review", "state", {}, others);
    expect(await office.held()).toEqual([false, false]);
    expect(await office.debts()).toEqual([[9, 1864]]);
    expect(await said(office.act("send-back", "state", { sent_back: "No" }, ofEntity))).toMatch(/already a debt/);
  });
});

describe("a review", () => {
  it("draws up the letters of 1-CM 977, and shows what has been collected", async () => {
    const office = await paidOffice();
    await office.list([death(1)]);
    const drawn = async (document, nth = 2) => {
      const query = { key: (await office.reviews())[nth].key, document };
      const { title, paragraphs = [], rows } = await office.county("GET /:register/document", { params, query });
      return [title, ...paragraphs, ...rows.map((row) => row.filter(Boolean).join(" "))].join("|");
    };
    expect(await drawn("determination")).toMatch(/not complete/);
    await office.find({ reason_code: "20" }, ofEntity);
    await office.find({ reason_code: "34" }, others);
    expect(await drawn("determination")).toMatch(
      /Producer 9, customer.*\$1,864 was therefore not earned.*Appeals Division/s,
    );
    expect(await drawn("determination", 1)).toMatch(/^No notice/);
    expect(await drawn("tax-id-letter", 1)).toMatch(/^No tax ID letter/);
    expect(await drawn("tax-id-memorandum", 1)).toMatch(/62-FI 76 B.*\|PLC 2016 1 Payment 2017-05-01 932.00$/);

    // $1,000 less 6.8% is offset, and $100 collected.
    await office.record([amount(9, 3, 1000)]);
    await office.pay();
    await debtsOf(office).collect("100", "1");
    expect(await drawn("tax-id-letter")).toMatch(
      /9320.00 1864.00\|PLC 2016 2 Offset from payment 3 2017-06-01 932.00$/,
    );
    expect((await office.reviews())[2].values.collected_amount).toBe("1032");
  });

  it("moves only as 1-CM 1004 and 1009 allow", async () => {
    const office = await paidOffice();
    await office.list([listed(3, "2796")]);
    const back = { sent_back: "Cite the handbook" };
    for (const [action, who, inputs, outcome] of [
      ["state-review", "state", {}, /It is To review/],
      ["send-back", "state", back, /It is To review/],
      ["county-review", "state", { reason_code: "30" }, /needs the county role/],
      ["county-review", "away", { reason_code: "30" }, /Mississippi/],
      ["county-review", "home", {}, /Reason code: It is blank/],
      ["county-review", "home", { reason_code: "21" }, /not a reason code/],
      ["county-review", "home", { reason_code: "28" }, /28 needs an explanation/],
      ["county-review", "home", { reason_code: "38" }, /38 needs an explanation/],
      ["county-review", "home", { reason_code: "38", explanation: "Was 123-45-6789" }, /tax ID/],
      ["county-review", "home", { reason_code: "30", overpayment_amount: "5" }, /from 20 to 28/],
      ["county-review", "home", { reason_code: "22", overpayment_amount: "2796.01" }, /more than the payment/],
      ["county-review", "home", { reason_code: "22" }, "County reviewed"],
      ["county-review", "home", { reason_code: "30" }, /It is County reviewed/],
      ["state-review", "home", {}, /needs the state role/],
      ["send-back", "state", {}, /What to correct: It is blank/],
      ["send-back", "state", back, "Sent back"],
      ["state-review", "state", {}, /It is Sent back/],
      ["county-review", "both", { reason_code: "38", explanation: "Relief granted" }, "County reviewed"],
      ["state-review", "both", {}, /county review yourself/],
      ["state-review", "state", {}, "Completed"],
      ["state-review", "state", {}, /It is Completed/],
      ["send-back", "state", back, "Sent back"],
    ]) {
      const request = office.act(action, who, inputs);
      if (typeof outcome !== "string") expect(await said(request)).toMatch(outcome);
      else {
        await request;
        expect((await office.reviews()).map(({ status }) => status)).toEqual([outcome]);
        expect(await office.held()).toEqual([false, outcome !== "Completed"]);
      }
    }
    expect(await office.debts()).toEqual([]);
  });

  it("is refused where it names no one, or a payment already under review", async () => {
    const office = await paidOffice();
    await office.save("producers", [office.producer(5, { producer_name: "Producer 3" }), office.producer(6, AWAY)]);
    await office.list([death(1)]);
    for (const [row, reason] of [
      [death(7), /exactly one producer/],
      [death(3), /exactly one producer/],
      [death(6, { customer_number: number(6) }), /not on file in this county/],
      [death(1, { customer_number: number(2) }), /is of producer 000000001/],
      [death(2, { date_of_death: "2017-06-02" }), /in the future/],
      [death(2, { payment_amount: "5" }), /blank/],
      [listed(2, "5", { payment_date: "2017-03-31" }), /before the date of death/],
      [listed(1, "932", { payment_date: "2017-05-03" }), /already has a review/],
      [death(1, { action: "Delete" }), /cannot be removed/],
    ])
      expect(await said(office.list([row]))).toMatch(reason);
    expect(await office.reviews()).toHaveLength(3);
  });

  it("is opened by a producer's date of death, and is the only way to lift the hold", async () => {
    const office = await paidOffice();
    const dead = { date_of_death: "2017-05-01" };
    await office.save("producers", [office.producer(1, dead)]);
    // A payment on the day of death is not after it.
    expect(await office.reviews()).toHaveLength(1);
    const save = (more) => said(office.save("producers", [office.producer(1, more)]));
    expect(await save({ ...dead, death_reviewed: "Yes" })).toMatch(/no column "death_reviewed"/);
    expect(await save({})).toMatch(/under review/);
    await office.find({ reason_code: "22" });
    expect(await office.held()).toEqual([true, true]);
    await office.act("send-back", "state", { sent_back: "The estate has since filed" });
    await office.find({ reason_code: "36" });
    expect(await office.held()).toEqual([false, false]);
    await office.save("producers", [office.producer(1, { date_of_death: "2017-04-30" })]);
    expect((await office.reviews()).map(({ status }) => status)).toEqual(Array(3).fill("To review"));
    expect(await office.held()).toEqual([true, true]);
  });

  it("of a payment from outside the ledger needs the member's part stated, and keeps the hold", async () => {
    const office = await paidOffice();
    const row = listed(2, "3007", { date_of_death: "2017-05-01", payee_name: "PRODUCER 9", program_name: "CRP" });
    await office.list([row]);
    expect(await said(office.find({ reason_code: "26" }))).toMatch(/not in the ledger/);
    await office.find({ reason_code: "26", overpayment_amount: "1503.50" });
    await office.list([row]);
    expect(await office.debts()).toEqual([[9, 1503.5]]);
    expect((await office.reviews()).map(({ status }) => status)).toEqual(["Completed", "To review"]);
    expect(await office.held()).toEqual([false, true]);
  });
});

describe("an improper payment is owed once", () => {
  const zeroed = (office) => office.correct(9, 2, 0);
  const overLimit = (customer) => (office) => office.determine(customer, { agi: "Not Compliant" });
  // Producer 1's part of the $9,320 is $1,864, and producer 2's is $4,660.
  it.each([
    ["the amount is then set to zero", zeroed, {}, [1864, 7456]],
    ["the member is then found ineligible", overLimit(1), {}, [1864]],
    ["only some was improper", overLimit(1), { overpayment_amount: "1000" }, [1000, 864]],
    ["another member is then found ineligible", overLimit(2), {}, [1864, 4660]],
  ])("where %s", async (_, correct, inputs, owed) => {
    const office = await paidOffice();
    await office.list([death(1)]);
    await office.find({ reason_code: "22", ...inputs }, ofEntity);
    await office.find({ reason_code: "30" }, others);
    await correct(office);
    await office.send();
    expect((await office.debts()).filter(([payee]) => payee === 9).map(([, dollars]) => dollars)).toEqual(owed);
  });

  const reviewed = async (office) => {
    await office.list([death(1)]);
    await office.find({ reason_code: "22" }, ofEntity);
    await office.find({ reason_code: "30" }, others);
  };
  const setTo = (dollars) => async (office) => {
    await office.correct(9, 2, dollars);
    await office.send();
    await office.pay();
  };
  const collected = (office) => debtsOf(office).collect("1864", "R1");
  const [zero, half, whole] = [0, 5000, 10_000].map(setTo);
  it.each([
    ["it is restored", [reviewed, zero, whole], 1864],
    ["it is collected and then restored", [reviewed, collected, zero, whole], 0],
    // Half of $9,320, and producer 1's fifth of the other half.
    ["half is restored", [reviewed, zero, half], 5592],
    ["it is restored and lowered again", [reviewed, zero, half, whole, zero], 9320],
    ["the overpayment came first, and is restored twice", [zero, reviewed, whole, zero, whole], 1864],
    ["the payment and its restoration are both reviewed", [zero, whole, reviewed], 1864],
  ])("and not paid again, where %s", async (_, steps, owed) => {
    const office = await paidOffice();
    for (const step of steps) await step(office);
    const balances = (await debtsOf(office).list()).map(({ values }) => Number(values.balance_due));
    const parts = (await office.payments("signed")).flatMap(({ paidTo }) => paidTo);
    expect(parts.filter(({ as }) => as !== "Deduction").map((one) => one.amount)).toEqual(["932.00", "9320.00"]);
    expect([balances.reduce((sum, one) => sum + one), await findings(office)]).toEqual([owed, []]);
  });

  it("and is not withdrawn while an overpayment leaves it out", async () => {
    const office = await paidOffice();
    const withdraw = () => debtsOf(office).act("withdraw", { entry_reason: "Earned before death" }, "both");
    for (const step of [reviewed, zero]) await step(office);
    expect(await said(withdraw())).toMatch(/overpayment/);
    await whole(office);
    await withdraw();
    expect(await debtsOf(office).standing()).toEqual(["Withdrawn 0", "Withdrawn 0"]);
  });

  it("where the report's row differs a little from the ledger's payment", async () => {
    const office = await paidOffice();
    await office.list([listed(1, "932.10")]);
    const unlinked = (values) => values.payment_amount === "932.1";
    const linked = (values) => values.payment_amount === "932";
    await office.act("county-review", "home", { reason_code: "22" }, (one) => linked(one) || unlinked(one));
    for (const which of [linked, unlinked])
      expect(await said(office.act("state-review", "state", {}, which))).toMatch(/may be the same payment/);
    await office.act("send-back", "state", { sent_back: "Is it the same?" }, unlinked);
    await office.act("state-review", "state", {}, linked);
    expect(await said(office.find({ explanation: "Checked" }, unlinked))).toMatch(/may be the same payment/);
    expect(await office.debts()).toEqual([[1, 932]]);
    const { ledger_payment } = (await office.reviews()).map(({ values }) => values).find(linked);
    await office.act("send-back", "state", { sent_back: "Say which it is not" }, unlinked);
    await office.find({ explanation: `A CRP rental, not payment ${ledger_payment}.` }, unlinked);
    expect((await office.debts()).map(([, dollars]) => dollars)).toEqual([932, 932.1]);
  });

  it("where half had gone to receivables before the review", async () => {
    const office = await paidOffice();
    await office.correct(9, 2, 5000);
    await office.send();
    await office.list([death(1)]);
    await office.find({ reason_code: "22" }, ofEntity);
    await office.find({ reason_code: "30" }, others);
    await office.correct(9, 2, 0);
    await office.send();
    expect((await office.debts()).map(([, dollars]) => dollars)).toEqual([4660, 932, 3728]);
  });
});

it("reads the report's headings, and none of its tax IDs even when told to", () => {
  const rows = [
    "State Code|State|County Code|County|Last 4 of Tax ID|(SCIMS) Name|Date Of Death|Last 4 of Payee Tax ID|Payment Date|Program Year|Payment Amount|Reason Code|Explanation or Actions Completed",
    "28|Mississippi|027|Coahoma|4321|ANY PRODUCER|4/3/2009|8765|11/8/2010|08|$3,007.00|30|Earned",
  ].map((line) => line.split("|"));
  const { columns } = deceasedReviews;
  const table = readTable({ rows }, columns, { matching: { last4oftaxid: "customer_number" } });
  expect(table.rows.map((row) => row.toValues(columns))).toEqual([
    {
      ...{ ...HOME, producer_name: "ANY PRODUCER", date_of_death: "2009-04-03", payment_date: "2010-11-08" },
      ...{ payment_year: "2008", payment_amount: "3007", reason_code: "30", explanation: "Earned" },
    },
  ]);
});

it.each([
  ["1006 E", "State|County|Overpayment Amount|Date Overpayment Est.|Collected Amount"],
  ["Exhibit 125", "Program Code|Program Name|Overpayment Amount|Date Overpayment Est.|Overpayment Amount"],
])("asks about none of the headings of %s", (_, own) => {
  const rows = [
    `State Code|County Code|(SCIMS) Name|Date of Death|FY Quarter|Date State Review|Date County Review|${own}`,
    "28|027|ANY PRODUCER|4/3/2009|1|7/5/2011|8/3/2011|||127|8/3/2011|50",
  ].map((line) => line.split("|"));
  const table = readTable({ rows }, deceasedReviews.columns);
  expect(table.header.unknown).toEqual([]);
  expect(table.rows[0].toValues(deceasedReviews.columns).overpayment_amount).toBe("127");
});

it("counts progress as in 1-CM 1010 D", () => {
  const counts = [
    ["28001", "To review", 15],
    ["28001", "Sent back", 1],
    ["28001", "County reviewed", 2],
    ["28003", "To review", 5],
    ["28005", "To review", 19],
  ].map(([place, status, count]) => ({ place, status, count }));
  expect(progressSheet(deceasedReviews, counts, new Figures([])).rows.map((row) => row.slice(1))).toEqual([
    [18, 2, 0, 16, 2],
    [5, 0, 0, 5, 0],
    [19, 0, 0, 19, 0],
    [42, 2, 0, 40, 2],
  ]);
});

describe("a slip", () => {
  const OUTSIDE = { payment_date: "2017-04-10", payment_amount: "3007", program_name: "CRP" };

  it.each(["PRODUCER 3", "3, Producer"])(
    "of saving a row again as %s makes no second review",
    async (producer_name) => {
      const office = await paidOffice();
      await office.list([death(3, OUTSIDE)]);
      const { problems } = await refusalOf(office.list([death(3, { ...OUTSIDE, producer_name })]));
      expect(problems[0].message).toMatch(/already has a review/);
    },
  );

  it("in the date of death is refused if it is in the future, and otherwise undone by its correction", async () => {
    const office = await paidOffice();
    const died = (date_of_death) => office.save("producers", [office.producer(1, { date_of_death })]);
    const isDeath = ({ payment_date }) => !payment_date;
    expect((await refusalOf(died("2062-04-01"))).problems[0].column).toBe("date_of_death");
    await died("2017-04-01");
    await office.find({ reason_code: "22" }, ({ payment_date }) => payment_date);
    await office.find({ reason_code: "30" }, isDeath);
    for (const [date, standing] of [
      ["2017-05-20", ["Withdrawn 0", "Withdrawn 0"]],
      ["2017-04-02", ["Open 932", "Open 1864"]],
    ]) {
      await died(date);
      expect((await office.reviews()).map(({ values }) => values.date_of_death)).toEqual(Array(3).fill(date));
      const letter = () => debtsOf(office).act("demand", { demanded_on: "2017-06-01", late_rate: "1%" });
      if (date > "2017-05-01") expect(await said(letter())).toMatch(/cause has been corrected/);
      await office.find({ reason_code: "30" }, isDeath);
      expect(await debtsOf(office).standing()).toEqual(standing);
    }
    expect(await findings(office)).toEqual([]);
  });
});

describe("a completed review", () => {
  const REASON = { correction_reason: "Typed wrongly" };
  async function correct(office, entries, which) {
    await office.act("correct", "home", { ...entries, ...REASON }, which);
    await office.act("approve-correction", "state", {}, which);
  }

  it("is corrected by the State, and its debt follows with what was collected on it", async () => {
    const office = await paidOffice();
    const debts = debtsOf(office);
    await office.list([death(1)]);
    await office.find({ reason_code: "22", overpayment_amount: "186.40" }, ofEntity);
    await debts.collect("100", "1");
    await office.act(
      "correct",
      "home",
      { overpayment_amount: "1864", explanation: "Read again; Reason: all", ...REASON },
      ofEntity,
    );
    expect(await said(office.act("approve-correction", "demo-county", {}, ofEntity))).toMatch(/needs the state role/);
    await office.act("approve-correction", "state", {}, ofEntity);
    expect(await debts.standing()).toEqual(["Open 1764"]);
    expect((await office.reviews())[2].values.explanation).toBe("Read again; Reason: all");
    await correct(office, { reason_code: "30" }, ofEntity);
    expect(await debts.list()).toMatchObject([{ status: "Withdrawn", values: { refund_due: "100" } }]);
    await correct(office, { reason_code: "24" }, ofEntity);
    expect([await debts.standing(), await findings(office)]).toEqual([["Open 1764"], []]);
  });

  it("is corrected after its payment has become an overpayment, and the money stays owed once", async () => {
    const office = await paidOffice();
    const owed = async () => [(await statementOf(office, 9)).Owed, await findings(office)];
    await office.list([death(1)]);
    await office.find({ reason_code: "22" }, ofEntity);
    await office.find({ reason_code: "30" }, others);
    await debtsOf(office).collect("100", "1");
    await office.correct(9, 2, 0);
    await office.send();
    expect(await debtsOf(office).standing()).toEqual(["Open 1764", "Open 7456"]);

    // The whole $9,320 is overpaid whatever the review finds, and $100 has come back.
    await correct(office, { overpayment_amount: "1000" }, ofEntity);
    expect((await debtsOf(office).standing()).sort()).toEqual(["Open 7456", "Open 864", "Open 900"]);
    await correct(office, { reason_code: "30" }, ofEntity);
    expect(await owed()).toEqual([9220, []]);
    await correct(office, { reason_code: "22", overpayment_amount: "1000" }, ofEntity);
    expect(await owed()).toEqual([9220, []]);

    // Once the payment is restored, only the finding is owed.
    await office.correct(9, 2, 10_000);
    await office.pay();
    expect(await owed()).toEqual([900, []]);
    await correct(office, { overpayment_amount: "400" }, ofEntity);
    expect(await owed()).toEqual([300, []]);
  });

  it("takes its date of death from Producers, and does not put back one that was a mistake", async () => {
    const office = await paidOffice();
    await office.list([death(1)]);
    expect(await said(office.list([death(1, { date_of_death: "2017-05-20" })]))).toMatch(/Producers has 04\/01\/2017/);
    await office.find({ reason_code: "34" });
    const [{ version }] = (await office.county("GET /:register", { params: { register: "producers" } })).items;
    const body = { rows: [{ row: 1, version, values: office.producer(1) }] };
    await office.county("POST /:register", { params: { register: "producers" }, body });
    await correct(office, { explanation: "He is alive" }, ofEntity);
    const { items } = await office.county("GET /:register", { params: { register: "producers" } });
    expect(items[0].values).not.toHaveProperty("date_of_death");
  });
});

describe("a death and another county's payments", () => {
  const noticesAway = async (office) =>
    (await office.as("away")("GET /notifications", { query: {} })).map(({ text }) => text).join(" ");
  async function decide(office, action, who = "away") {
    const requests = { register: "change-requests" };
    const { items } = await office.county("GET /:register", { params: requests, query: { status: "Waiting" } });
    const records = items.map(({ key, version }) => ({ key, version }));
    await office.as(who)("POST /:register/actions", { params: requests, body: { action, records } });
    await office.worker.drain();
  }
  const isAway = ({ payment_amount }) => payment_amount === "4660";

  it("holds them at once and says so, but makes a debt of one only once that county approves", async () => {
    const office = await paidOffice();
    await office.record([amount(3, 7, 5000, AWAY)]);
    await office.pay();
    await office.record([amount(3, 8, 1000, AWAY)]);
    await office.list([death(3)], office.as("home"));
    expect((await office.held()).slice(2)).toEqual([true, true]);
    expect(await noticesAway(office)).toMatch(/customer 000000003 are held for a review that Coahoma.*released when/);

    const claimant = { program_year: "2016", customer_number: number(3), payee_type: "FSA-325 claimant" };
    const heir = { ...claimant, payee_name: "An heir", share_percent: "100%" };
    expect(await said(office.save("payees", [heir], office.as("home")))).toMatch(/waits there/);
    await decide(office, "decline");

    await office.act("county-review", "home", { reason_code: "22", overpayment_amount: "466" }, isAway);
    expect(await said(office.act("state-review", "home-state", {}, isAway))).toMatch(/waits there as request/);
    expect(await said(decide(office, "approve", "home"))).toMatch(/no access/);
    expect(await office.debts()).toEqual([]);
    await decide(office, "approve");
    expect(await office.debts()).toEqual([[3, 466]]);
    expect((await debtsOf(office).list())[0].values.debt_remarks).not.toMatch(/Producer 3|22/);
    expect(await noticesAway(office)).toMatch(/Issue the demand letter for DMF-/);

    await office.act("correct", "home", { overpayment_amount: "4660", correction_reason: "All of it" }, isAway);
    expect(await said(office.act("approve-correction", "home-state", {}, isAway))).toMatch(/waits there/);
    expect(await office.debts()).toEqual([[3, 466]]);
  });

  it("offsets a reported payment that the ledger did not make only in the review's own county", async () => {
    const office = await paidOffice();
    await office.enrol([7], { 7: AWAY });
    const stated = { date_of_death: "2017-05-01", program_name: "CRP", payee_number: number(7) };
    await office.list([listed(2, "3007", { ...stated, payment_date: "2017-05-20" })]);
    await office.find({ reason_code: "22", overpayment_amount: "3007" });
    await office.record([amount(7, 7, 1000, AWAY)]);
    await office.pay();
    expect(await debtsOf(office).standing()).toEqual(["Open 3007"]);
    await office.record([amount(7, 7, 1000)]);
    await office.pay();
    expect(await debtsOf(office).standing()).toEqual(["Open 2075"]);
  });
});
