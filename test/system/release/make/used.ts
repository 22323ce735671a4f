// Honest work in every register. Each part has producers and farms of its own, so that none affects another.
import assert from "node:assert/strict";
import { member, number, PARTNERSHIP } from "../../../payments/records.js";
import { assignment, BARLEY_PRICE, HOME, manual, SAMPLE, STATUSES, TODAY, typedDebt, wheat, who } from "./office.js";

export const FIRST_DAY = "2017-05-01";
/** The workbook holds these sheets unconfirmed, and the last one's batch in its outbox. */
export const UNCONFIRMED = ["parp", "ctap"];

/** Each program's sample rows, under producers and farms that no other program has. */
export function sheetsOf({ PROGRAMS }) {
  return Object.fromEntries(
    PROGRAMS.map(({ id, sample }) => {
      // Supplemental DMC covers the same dairies as DMC.
      const first = 100 * (1 + PROGRAMS.findIndex((one) => one.id === id.replace("-supplemental", "")));
      const rows = sample.map((row) => ({
        ...{ ...row, ...who(first + (Number(row.customer_number) % 100)) },
        ...(id === "arc-co" && { farm_number: row.farm_number.replace(/^4/, "5") }),
      }));
      return [id, rows];
    }),
  );
}

async function prepareSheets(office, sheets) {
  const years = new Map(
    Object.values<any>(sheets).flatMap((rows) => rows.map((row) => [Number(row.customer_number), row.program_year])),
  );
  for (const [customer, year] of years) await office.enrol([customer], year, SAMPLE);
  await office.allot(Object.entries(sheets).map(([id, rows]) => [id, rows[0].program_year]));
}

async function manualAmounts(office) {
  await office.enrol([1, 2, 3, 4, 5, 6, 7, 8]);
  await office.enrol([9], "2016", PARTNERSHIP);
  await office.save("members", [member(9, 1, 60), member(9, 2, 40)]);
  await office.save("combinations", [{ program_year: "2016", customer_number: number(3), combined_with: number(4) }]);
  await office.save("payees", [assignment(5, 4000)]);
  const reduced = { program: "plc", program_year: "2016", ...HOME, farm_number: "6", crop: "Wheat" };
  await office.save("maintenance-reductions", [
    { ...reduced, customer_number: number(6), maintenance_reduction: "250" },
  ]);
  await office.record("plc", [
    manual(9, 9, 10_000),
    manual(4, 4, 100_000),
    manual(3, 3, 40_000),
    wheat(5, 5),
    wheat(6, 6),
  ]);
  await office.record("plc", [manual(7, 7, 2500, SAMPLE)]);
  const dairy = { program_year: "2016", ...HOME, operation_number: "8", tract_number: "8", ...who(8) };
  const reported = { ...dairy, manual_reason: "Gross Payment Report" };
  const { receipt } = await office.record("mpp", [{ ...reported, stated_02: "1200" }]);
  await office.record("mpp", [{ ...reported, stated_03: "3400", seen: receipt }]);
  await office.enrol([10]);
  const election = {
    share_percent: "100%",
    production_history_lb: "5100000",
    coverage_percent: "90%",
    coverage_level: "8.00",
  };
  const named = { ...dairy, operation_number: "10", tract_number: "10", ...who(10), ...election };
  for (const period of ["02", "03"]) await office.record("mpp", [{ ...named, period }]);
}

async function contracts(office) {
  await office.enrol([11, 12]);
  await office.contract(11, 11, "PLC");
  const own = await office.contract(12, 12, "ARC-IC");
  const yields = Object.fromEntries([1, 2, 3, 4, 5].map((year) => [`yield_${year}`, "50"]));
  const planted = { crop: "Wheat", planted_acres: "300", share_percent: "100%", production: "21000", t_yield: "50" };
  await office.save("plantings", [{ ...own, ...planted, ...yields }]);
  for (const farm of [11, 12]) await office.decide(farm, "approve");
}

async function transition(office, rows) {
  await office.record("dcp", rows);
  const register = "transition-overpayments";
  await office.save(register, await office.call("demo-county", "GET /:register/drafts", { params: { register } }));
  await office.act(register, {}, "transfer");
  await office.save("transition-runs", [{ ...SAMPLE, run_completed: FIRST_DAY }]);
}

async function loan(office) {
  await office.enrol([13]);
  const key = { ...HOME, fiscal_year: "2016", loan_number: "1" };
  const facility = { facility: "Grain bin", net_cost: "60000", requested_amount: "20000", term_years: "7" };
  await office.save("loans", [{ ...key, customer_number: number(13), date_received: "2016-01-04", ...facility }]);
  const act = (action, inputs = {}, userId = "demo-county") => office.act("loans", {}, action, inputs, userId);
  await act("credit-decision", { credit_decision: "Recommend approve", credit_decision_date: "2016-02-01" });
  await act("approve", { decision_date: "2016-03-01", interest_rate: "3.25" }, "state");
  await act("obligate");
  await office.save("loan-check-requests", [{ ...key, check_request: "1", check_amount: "20000" }]);
  await act("request-checks", { lien_search_date: "2016-04-01" });
  await office.act("loan-check-requests", {}, "certify", {}, "certifier");
  await office.act("loan-check-requests", {}, "sign", {}, "signer");
  await act("close", { closing_date: "2016-04-07" });
  const check = { remittance_type: "Check", remittance_number: "1001" };
  await act("pay", { payment_date: "2017-04-07", payment_amount: "3240.44", ...check });
}

async function deceased(office) {
  await office.enrol([14]);
  await office.record("plc", [manual(14, 14, 1000)]);
  await office.pay([14]);
  await office.setDate("2017-06-01");
  const death = { ...HOME, producer_name: who(14).producer_name, date_of_death: "2017-04-01" };
  await office.save("deceased-reviews", [death]);
  await office.act("deceased-reviews", {}, "county-review", { reason_code: "30" });
  await office.act("deceased-reviews", {}, "state-review", {}, "state");
}

async function laterAgreements(office) {
  await office.enrol([15], "2020");
  const hogs = { program: "SMHPP", head: "1200", citizenship: "Yes", excluded_applicant: "No" };
  const key = { program_year: "2020", ...HOME, application_number: "15", customer_number: number(15) };
  const signed = { signature_type: "Mailed", signature_date: "2022-04-01" };
  // Another county takes the application, so the producer's own is notified.
  await office.save("applications", [{ ...key, ...hogs, ...signed }], "away", { nationwide: true });
  await office.act("applications", {}, "enroll", { enrollment_date: "2022-04-04" });
  await office.act("applications", {}, "approve", { decision_date: "2022-05-02" }, "state");

  await office.enrol([16, 17], "2023");
  await office.dairy(16, 16, 16, 16, 2_400_000);
  await office.dairy(17, 17, 17, 17, 1_900_000);
  const dissolution = { change: "Dissolution", dissolution_type: "Retirement", coverage_continues: "No" };
  await office.save("dairy-changes", [
    { operation_number: "17", effective_date: "2023-06-10", ...HOME, ...dissolution },
  ]);
  await office.act("dairy-changes", {}, "sign", { signature_date: "2023-06-12" });
  await office.act("dairy-changes", {}, "recommend", { decision_date: "2023-06-20" });
  await office.act("dairy-changes", {}, "approve", { state_decision_date: "2023-06-27" }, "state");
}

/** Leaves payments in every status. Gives the last request, whose answer is stored under its key. */
async function worklist(office) {
  await office.enrol([21, 22, 23, 24, 25, 26]);
  const { receipt: seen } = await office.record("plc", [
    manual(21, 21, 5000),
    manual(22, 22, 6000),
    manual(23, 23, 7000),
  ]);
  await office.pay([21, 22]);
  await office.record("plc", [
    manual(21, 21, 4000, { seen }),
    manual(22, 22, 4500, { seen }),
    manual(23, 23, 7500, { seen }),
  ]);
  await office.step("send", [22]);
  await office.save("receivables", [typedDebt(24, 800, TODAY)]);
  const demand = { demanded_on: TODAY, late_rate: "4%" };
  await office.act("receivables", { customer_number: number(24) }, "demand", demand);
  const collection = { entry_date: TODAY, entry_amount: "300", receipt_number: "1" };
  await office.act("receivables", { customer_number: number(24) }, "collect", collection);
  const request = office.request("plc", [wheat(25, 25), wheat(26, 26)]);
  const answer = await office.call("demo-county", "POST /batches", request);
  await office.step("certify", [26]);
  return { request, answer };
}

export async function fillUsed(office, release) {
  const sheets = sheetsOf(release);
  await prepareSheets(office, sheets);
  await office.save("county-addresses", [{ ...HOME, email_address: "office@example.test" }]);
  await office.save("state-yields", [{ program_year: "2016", ...HOME, crop: "Oats", actual_yield: "61" }], "state");
  await office.act("state-yields", {}, "approve", {}, "demo-national");
  await office.loadFigures("barley.csv", BARLEY_PRICE);
  await manualAmounts(office);
  await contracts(office);
  await transition(office, sheets.dcp);
  await office.pay();
  await loan(office);
  await deceased(office);
  await office.setDate(TODAY);
  for (const [id, rows] of Object.entries(sheets))
    if (![...UNCONFIRMED, "dcp"].includes(id)) await office.record(id, rows);
  await laterAgreements(office);
  await office.pay();
  return worklist(office);
}

/** Each question that is put to the released API, with its answer. */
export async function answersOf(office, { REGISTERS }) {
  const answers = [];
  const ask = async (route, request) => {
    const given = await office.call("demo-county", route, request);
    const answer = given instanceof Blob ? await given.text() : given;
    answers.push({ route, request, answer });
    return answer;
  };
  const list = async (route, request) => {
    const { items, next } = await ask(route, request);
    assert(items.length > 0 && !next, `One page, not empty, answers ${route} ${JSON.stringify(request)}`);
    return items;
  };
  for (const status of STATUSES) await list("GET /payments", { query: { status } });
  for (const { id: register } of REGISTERS) {
    const [{ key }] = await list("GET /:register", { params: { register } });
    await ask("GET /:register/history", { params: { register }, query: { key } });
  }
  await list("GET /figure-loads", {});
  await ask("GET /figures", {});
  await ask("GET /payment-file", {});
  assert((await ask("GET /notifications", {})).length > 0, "There are notifications");
  const sheets = new Set();
  for (const { id, program, year, county } of await list("GET /accounts", {})) {
    const { history } = await ask("GET /accounts/:id", { params: { id } });
    if (sheets.has(`${program} ${county}`)) continue;
    sheets.add(`${program} ${county}`);
    await ask("GET /recorded-rows", { query: { program, year, county } });
    const entry = history.find(({ explainable }) => explainable);
    if (entry) await ask("GET /entries/:id/calculation", { params: { id: entry.id } });
  }
  return answers;
}
