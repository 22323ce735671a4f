import { allColumns } from "../../../src/core/tables/register.js";
import { Row } from "../../../src/core/tables/row.js";
import { obligation } from "../../../src/features/agreements/rules/agreement.js";
import { applications } from "../../../src/features/applications/rules/register.js";
import { applicationSource } from "../../../src/features/applications/server/source.js";
import { queuePayment, showObligations } from "../../../src/features/agreements/server/obligations.js";
import { queueNightly } from "../../../src/server/ledger/queue.js";
import { AWAY } from "../../server/office.js";
import { refusalOf } from "../../support/server.js";
import { DECIDED, HOGS, SIGNED, useApplications } from "./applications-office.js";

const office = useApplications();
const INPUTS = {
  sign: SIGNED,
  enroll: { enrollment_date: "2022-04-01" },
  approve: DECIDED,
  disapprove: DECIDED,
  cancel: { cancel_reason: "Entered in error" },
  reopen: {},
  suspend: {},
};
const PATHS = {
  Initiated: [],
  Enrolled: ["sign"],
  Approved: ["sign", "approve"],
  Disapproved: ["sign", "disapprove"],
  Cancelled: ["cancel"],
  Suspended: ["sign", "suspend"],
};
const ALLOWED = {
  Initiated: { sign: "Enrolled", cancel: "Cancelled", suspend: "Suspended" },
  Enrolled: { approve: "Approved", disapprove: "Disapproved", cancel: "Cancelled", suspend: "Suspended" },
  Approved: { cancel: "Cancelled" },
  Disapproved: { cancel: "Cancelled", reopen: "Initiated" },
  Cancelled: { reopen: "Initiated" },
  Suspended: { cancel: "Cancelled", reopen: "Initiated" },
};

const TIMBER = { program: "PATHH", timber_business_type: "Harvester", revenue_2019: "250000", revenue_2020: "190000" };
const TIMBER_ANSWERS = { citizenship: "Yes", form_2290_2019: "No", form_2290_2020: "No" };
const PIGS = { program: "PLIP", livestock: "Made-up hogs", head: "900", rate_per_head: "50" };
const SAFETY = {
  program: "FSCSC",
  program_year: "2022",
  category: "Food safety certification",
  underserved: "No",
  expenses: "1000",
};
const ORGANIC = { program: "OTECP", category: "Transition", expenses: "840", participated: "Yes" };
const CERTIFIED = { ...ORGANIC, category: "Certification - crops", certified_operation: "Made-up Acres" };
const REVENUE = { program: "PARP", underserved: "No", revenue_2019: "400000", revenue_2020: "280000" };

async function reach(status, rows: object = HOGS) {
  const one = office.application();
  await one.enter(rows);
  for (const action of PATHS[status]) await one.act(action, INPUTS[action]);
  return one;
}
const problemsOf = async (request) => (await refusalOf(request)).problems;

describe("the life cycle", () => {
  it.each(
    Object.keys(PATHS).flatMap((from) => Object.keys(INPUTS).map((action) => [from, action, ALLOWED[from][action]])),
  )("%s, %s: %s", async (from, action, to) => {
    const one = await reach(from);
    if (to) await one.act(action, INPUTS[action]);
    else expect((await refusalOf(one.act(action, INPUTS[action]))).status).toBe(422);
    expect((await one.state()).status).toBe(to ?? from);
  });

  it("keeps the signature through the committee's adjustment, and pays that once approved again", async () => {
    const one = await reach("Approved");
    expect(await one.gross()).toEqual([64_800_00]);
    await one.change({ coc_head: "1000" });
    expect(await one.state()).toMatchObject({ status: "Enrolled", ...SIGNED });
    await one.act("approve", DECIDED);
    expect(await one.gross()).toEqual([54_000_00]);
  });

  it("removes the signature when the producer's own figure changes", async () => {
    const one = await reach("Enrolled");
    await one.change({ head: "1300" });
    expect(await one.state()).toMatchObject({ status: "Initiated" });
    expect(await one.state()).not.toHaveProperty("signature_date");
  });

  it("does not reopen a cancelled PATHH application", async () => {
    const one = await reach("Cancelled", TIMBER);
    expect((await problemsOf(one.act("reopen")))[0].message).toContain("is not reopened");
  });

  it("locks a suspended application, and lets a new one take its place", async () => {
    const one = await reach("Suspended", PIGS);
    expect((await problemsOf(one.change({ livestock: PIGS.livestock, head: "5" })))[0].message).toContain("Suspended");
    expect((await problemsOf(one.enter({ ...PIGS, livestock: "Hens" })))[0].message).toBe("It is suspended.");
    await office.application(one.customer, 9003).enter(PIGS);
    expect((await problemsOf(one.act("reopen")))[0].message).toContain("application 9003");
  });

  it("lets the State alone authorize an override, for FSCSC alone", async () => {
    const late = { authorized_override: "Late filed" };
    const one = await reach("Enrolled", { ...SAFETY, small_business: "Yes", very_small_business: "No" });
    expect((await refusalOf(one.act("override", late))).status).toBe(403);
    await one.act("override", late, "state");
    await one.act("approve", DECIDED);
    expect(await one.state()).toMatchObject({ status: "Approved", ...late });
    const hogs = await reach("Enrolled");
    expect((await problemsOf(hogs.act("override", late, "state")))[0].message).toContain("Only FSCSC");
  });

  it("needs no obligation for an application that comes to nothing", async () => {
    const one = await reach("Approved", { ...HOGS, coc_head: "0" });
    expect(await one.state()).toMatchObject({ obligation: "Not Required" });
    for (const view of ["approved-obligation", "failed-obligation"]) expect(await one.list({ view })).toEqual([]);
  });

  it("is pending for as long as its calculation is queued", async () => {
    const one = await reach("Approved");
    const rows = (await one.list()).map(({ values }) => Row.of(allColumns(applications), values));
    // In one transaction, so that the worker cannot take it first.
    await office.services.store.transact(async (tx) => {
      await queuePayment(tx.db, applications, [{ key: rows[0].key(applications.together.by), year: 2020 }]);
      await showObligations(tx.db, applicationSource, rows);
    });
    expect(rows[0].get(obligation)).toBe("Pending");
  });

  it("lets another county enter and change one, but not decide it or change it once approved", async () => {
    const one = office.application();
    await one.enter(HOGS, "away");
    await one.change({ head: "5" }, "away");
    await one.act("sign", SIGNED);
    expect((await refusalOf(one.act("approve", DECIDED, "away"))).status).toBe(403);
    await one.act("approve", DECIDED, "home");
    expect((await refusalOf(one.change({ head: "6" }, "away"))).status).toBe(422);
  });
});

it.each([
  // 80% of (250,000 + 41,000 - 190,000 - 33,000)
  [
    "PATHH",
    [
      { ...TIMBER, ...TIMBER_ANSWERS },
      {
        ...TIMBER,
        timber_business_type: "Hauler",
        revenue_2019: "41000",
        revenue_2020: "30000",
        coc_revenue_2020: "33000",
      },
    ],
    54_400_00,
  ],
  // 900 x 50 - 4,000
  ["PLIP", { ...PIGS, citizenship: "Yes", disposal_payments: "4000" }, 41_000_00],
  // 2-PDAP 96 D
  ["FSCSC", { ...SAFETY, small_business: "Yes", very_small_business: "No" }, 500_00],
  // 75% of 840
  ["OTECP", ORGANIC, 630_00],
  // 25% of 840
  ["OTECP", { ...CERTIFIED, certification_number: "A-1" }, 210_00],
  // 80% of 120,000
  ["PARP", REVENUE, 96_000_00],
])("records an approved %s application, and zeroes a cancelled one", async (_, rows, cents) => {
  const one = await reach("Approved", rows);
  expect(await one.gross()).toEqual([cents]);
  await one.act("cancel", INPUTS.cancel);
  expect(await one.gross()).toEqual([0]);
});

it.each([
  [{ ...TIMBER, ...TIMBER_ANSWERS, form_2290_2020: undefined }, "IRS Form 2290 for 2020: It must be answered"],
  [PIGS, "Citizenship certified: It must be answered"],
  [{ ...PIGS, citizenship: "No" }, "With No, the application cannot be approved"],
  [{ ...SAFETY, small_business: "Yes" }, "Very small business: It must be answered"],
  [{ ...HOGS, citizenship: "No" }, "With No"],
  [{ ...HOGS, excluded_applicant: "Yes" }, "With Yes"],
])("can disapprove but not approve %j", async (values, message) => {
  const one = await reach("Enrolled", values);
  expect((await problemsOf(one.act("approve", DECIDED))).map((problem) => problem.message)).toEqual([
    expect.stringContaining(message),
  ]);
  await one.act("disapprove", DECIDED);
  expect((await one.state()).status).toBe("Disapproved");
});

it.each([
  ["citizenship", { ...HOGS, citizenship: undefined, ...SIGNED }],
  ["participated", { ...ORGANIC, participated: undefined, ...SIGNED }],
  ["certification_number", CERTIFIED],
  ["certified_operation", { ...CERTIFIED, certified_operation: undefined, certification_number: "A-1" }],
  ["head", { ...HOGS, head: undefined }],
  ["expenses", { ...HOGS, expenses: "5" }],
  ["program_year", { ...HOGS, program_year: "2021" }],
  ["category", { ...ORGANIC, category: "Training" }],
  ["category", { ...ORGANIC, category: undefined }],
  ["revenue_2019", { ...REVENUE, revenue_2018: "1" }],
  ["signature_date", { ...HOGS, signature_type: "Mailed" }],
  ["signature_type", { ...HOGS, ...SIGNED, signature_type: "Electronic" }],
  ["livestock", [PIGS, { ...PIGS, livestock: "MADE-UP HOGS" }]],
  [
    "cfap_payments",
    [
      { ...PIGS, cfap_payments: "1" },
      { ...PIGS, livestock: "Hens", cfap_payments: "2" },
    ],
  ],
  ["customer_number", [PIGS, { ...PIGS, livestock: "Hens", customer_number: "120" }]],
])("marks %s in %j", async (column, rows) => {
  const one = office.application();
  expect((await problemsOf(one.enter(rows)))[0]).toMatchObject({ row: 1, column });
  expect(await one.list()).toEqual([]);
});

it("lists each program's applications under its own name", async () => {
  const all = [TIMBER, PIGS, SAFETY, ORGANIC, REVENUE, HOGS];
  const one = office.application();
  await one.enter(all);
  for (const { program } of all)
    expect(await one.list({ view: program.toLowerCase() })).toMatchObject([{ values: { program } }]);
});

it("allows a producer one active application nationwide for each program", async () => {
  const first = await reach("Disapproved");
  const second = office.application(first.customer, 9001);
  expect(await problemsOf(second.enter({ ...HOGS, ...AWAY }))).toMatchObject([
    { column: "application_number", message: expect.stringContaining("only one nationwide (2-PDAP 162 C)") },
  ]);
  await office.application(first.customer, 9002).enter(REVENUE);
  await first.act("cancel", INPUTS.cancel);
  await second.enter({ ...HOGS, ...AWAY });
  expect((await problemsOf(first.act("reopen")))[0].message).toContain("application 9001");
});

it("reports obligations that wait, and meets them once it can", async () => {
  const rateless = await reach("Approved", { ...PIGS, rate_per_head: undefined, citizenship: "Yes" });
  const one = await reach("Approved", [
    { ...ORGANIC, coc_expenses: "800" },
    { ...ORGANIC, category: "Educational events", expenses: "100" },
  ]);
  const failed = { view: "failed-obligation" };
  expect(await rateless.list(failed)).toMatchObject([
    { values: { obligation: "Pending", obligation_note: expect.stringContaining("PLIP rate") } },
  ]);
  expect(await one.list(failed)).toMatchObject([{ values: { obligation: "Failed" } }]);

  await office.allot(1000, { program: "otecp", program_year: "2020" });
  office.setDate("2022-05-03");
  await queueNightly(office.services.store, office.services.clock);
  await office.worker.drain();
  const counts = async (...queries) => Promise.all(queries.map(async (query) => (await one.list(query)).length));
  // 75% of 800 and of 100, listed once.
  expect(await one.list({ view: "approved-obligation" })).toMatchObject([{ values: { obligated_amount: "675" } }]);
  expect(await rateless.list(failed)).toHaveLength(1);
  expect(
    await counts(
      failed,
      { view: "approved-obligation", from: "2022-05-03" },
      { view: "coc-adjustment" },
      { view: "producer-detail", from: "2022-04-01", to: "2022-04-01" },
      { view: "application-status", to: "2022-03-31" },
      { view: "application-status", status: "Approved" },
    ),
  ).toEqual([0, 0, 1, 2, 0, 2]);
});
