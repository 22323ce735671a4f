// Typed debts, and the reviews of a death.
import { number } from "../../payments/records.js";
import { HOME } from "../careless-office/cast.js";
import { CLERK, COLLEAGUE, DECEASED, HERE, missing, personRow, STATE } from "./office.js";
import { refusalOf, type Step, stray, typing, withSlips } from "./story.js";

const SLIP = { entry_reason: "A slip" };

function collection(debt, right, wrong): Step {
  const collect = (inputs) => debt.act("collect", inputs);
  const reverse = ({ receipt_number }) => debt.act("reverse", { receipt_number, ...SLIP });
  const again = { ...right, receipt_number: `No. 00${right.receipt_number}` };
  return withSlips(
    typing("collection", right, wrong, collect, (_, typed) => reverse(typed).then(() => collect(right))),
    stray(
      "collection: twice",
      () => collect(again),
      () => reverse(again),
    ),
  );
}

/** A State user's write-off or withdrawal of the wrong debt, which the clerk reverses. */
function wronglyClosed(office, debt, action, entry_kind) {
  let entry_amount;
  const make = async () => {
    await debt.act(action, SLIP, STATE);
    const events = await office.from("debt_events").orderBy("id").execute();
    entry_amount = (events.at(-1).cents / 100).toFixed(2);
  };
  return stray(`debt: ${action}`, make, () => debt.act("reverse-entry", { entry_kind, entry_amount, ...SLIP }));
}

/** It bears interest and is never approved for offset, so its balance must come out the same to the cent. */
export function debtWithInterest(office, { between, pick, chance }): Step[] {
  const debt = office.on("receivables", { ...HERE, debt_reference: "INTEREST" });
  const day = (month) => `2021-${month}-${between(10, 28)}`;
  const rate = () => `${between(1, 39) / 4}%`;
  const entries = () => ({
    ...{ debt_principal: String(between(3000, 9000)), program_charges: String(between(0, 90)) },
    ...{ disbursed_on: day("01"), established_on: day(pick(["02", "03"])) },
  });
  const right = { ...entries(), debt_cause: "AGI", debt_origin: "PLC" };
  const whose = { customer_number: number(pick([1, 2])), debt_year: "2016" };
  const letter = () => ({ demanded_on: day(pick(["04", "06"])), program_rate: rate(), late_rate: rate() });
  const check = (at) => ({
    ...{ entry_date: day(pick(["04", "05", "07", "09", "12"])), entry_amount: String(between(100, 700)) },
    receipt_number: String(between(100, 199) + 100 * at),
  });
  const [demanded, cost] = [letter(), { entry_date: day("08"), entry_amount: "75", entry_reason: "Filing fee" }];
  // What came in on the letter's own day counts before or after it as it was entered.
  const checks = [1, 2, 3].map(check).filter(({ entry_date }) => entry_date !== demanded.demanded_on && chance(0.8));
  const addCost = (inputs) => debt.act("cost", inputs);
  const reverseCost = ({ entry_amount }) =>
    debt.act("reverse-entry", { entry_kind: "Cost", entry_amount, ...SLIP }, COLLEAGUE);
  const later = checks.map((one, at) => collection(debt, one, check(at + 5)));
  return [
    typing(
      "debt",
      right,
      { ...entries(), debt_cause: "Other", debt_origin: "MPP" },
      (row) => debt.save({ ...whose, ...row }),
      debt.correct,
    ),
    ...later.splice(0, between(0, 1)),
    withSlips(
      typing("letter", demanded, letter(), (inputs) => debt.act("demand", inputs), debt.correct),
      wronglyClosed(office, debt, "write-off", "Write-off"),
      wronglyClosed(office, debt, "withdraw", "Withdrawal"),
    ),
    ...later,
    typing("cost", cost, { entry_amount: "750" }, addCost, (_, typed) => reverseCost(typed).then(() => addCost(cost))),
  ];
}

/** It bears no interest, so that it comes to the same however early it is offset. */
export function debtToOffset(office, { between, pick }): Step[] {
  const debt = office.on("receivables", { ...HERE, debt_reference: "OFFSET" });
  const right = {
    ...{ customer_number: number(pick([1, 2])), debt_origin: "CRP", debt_year: "2016", debt_cause: "Other" },
    ...{ debt_principal: String(between(300, 3000)), established_on: "2022-01-10" },
  };
  const approve = () => debt.act("approve-offset", { mailed_on: "2022-02-01" }, COLLEAGUE);
  const fix = (entries) => debt.correct(entries).then(() => refusalOf(approve));
  const check = { entry_date: "2022-03-01", entry_amount: "120", receipt_number: "77" };
  return [
    typing("debt to offset", right, { debt_principal: String(between(200, 30_000)) }, debt.save, fix),
    { name: "letter", run: () => debt.act("demand", { demanded_on: "2022-02-01", late_rate: "0%" }) },
    collection(debt, check, { entry_amount: "12" }),
    { name: "approve offset", run: approve, mayBeRefused: true },
  ];
}

/** A PFC payment on a crop that is not enrolled. Its farm has no direct payment, so any other payment repays it. */
export function transition(office, { between, pick }): Step[] {
  const key = { ...HERE, farm_number: "7", customer_number: number(pick([1, 2])), crop: "Oats", enrolled: "No" };
  const crop = office.on("transition-overpayments", key);
  const transfer = (row) => crop.save(row).then(() => crop.act("transfer"));
  const right = { pfc_payment: String(between(300, 900)) };
  return [
    withSlips(
      typing("transition", right, { pfc_payment: pick(["87", "8700"]) }, transfer, transfer),
      stray(
        "transition: changed",
        () => transfer({ pfc_payment: "20" }),
        () => transfer(right),
      ),
    ),
  ];
}

/** Work on whichever calculated debt is open. None of it changes what the producer ends up with. */
export function debtChores(office) {
  let checks = 0;
  const onOpenDebt = (action, inputsFor) => async () => {
    const debts = await office.records("receivables", { debt_source: "Automatic" });
    const debt = debts.findLast(({ status }) => status === "Open" || status === "Demanded");
    if (debt)
      await refusalOf(() => office.act(CLERK, "receivables", action, [debt], inputsFor(debt.values.established_on)));
  };
  return {
    demand: onOpenDebt("demand", (demanded_on) => ({ demanded_on, program_rate: "0%", late_rate: "0%" })),
    collect: onOpenDebt("collect", (entry_date) => ({
      entry_date,
      entry_amount: "45",
      receipt_number: `C${++checks}`,
    })),
  };
}

const REVIEWS = "deceased-reviews";

/** Completes the reviews that are open: that of the death, or with `all` those of payments too, as earned in life. */
export async function closeReviews(office, all = false) {
  for (const { status, values, ...record } of await office.records(REVIEWS)) {
    if (status === "Completed" || (values.payment_date && !all)) continue;
    const done = await office.act(CLERK, REVIEWS, "county-review", [record], { reason_code: "30" });
    await office.act(STATE, REVIEWS, "state-review", done);
  }
}

export function death(office, { between, pick }): Step[] {
  const [date, wrongDate] = pick([
    ["2022-04-01", "2022-05-03"],
    ["2022-04-01", "2022-03-01"],
    ["2022-05-03", "2022-04-01"],
  ]);
  const producer = office.on("producers", { customer_number: number(DECEASED) });
  const died = (row) => producer.save(personRow(row));
  const redate = (row) => died(row).then(() => closeReviews(office));
  const listed = {
    ...HERE,
    producer_name: "Producer 4",
    program_name: "CRP",
    payment_year: "2021",
    payment_date: "2022-05-04",
    payment_amount: "3007",
  };
  const list = async (row) => {
    const { date_of_death } = (await producer.first()).values;
    await office.save(CLERK, REVIEWS, [{ ...listed, date_of_death, ...row }]);
  };

  const finding = (payment_amount): Step => {
    const review = office.on(REVIEWS, { payment_amount });
    const amount = () => String(between(100, 3000));
    const right = pick([{ reason_code: "30" }, ...Array(2).fill({ reason_code: "22", overpayment_amount: amount() })]);
    const isInLife = date > "2022-05-02" && payment_amount !== "3007";
    const isOpen = async () => {
      const { values } = (await review.first()) ?? {};
      if (!values && !isInLife) throw missing("review");
      return values && values.payment_date >= values.date_of_death;
    };
    const find = async (inputs) => {
      if (!(await isOpen())) return;
      await review.act("county-review", inputs);
      await review.act("state-review", {}, STATE);
    };
    const fix = async () => (await isOpen()) && review.correct(right);
    const wrong = {
      "reason code": { reason_code: right.reason_code === "30" ? "24" : "36" },
      amount: { reason_code: "22", overpayment_amount: amount() },
    };
    const slips = Object.entries(wrong).map(([what, inputs]) => ({
      name: `review: ${what}`,
      make: () => find(inputs),
      fix,
    }));
    return { name: `review of ${payment_amount}`, run: () => find(right), slips };
  };
  const reported = office.on(REVIEWS, { payment_amount: "3007" });
  return [
    typing("death", { date_of_death: date }, { date_of_death: wrongDate }, died, redate),
    withSlips(
      { name: "report row", run: () => list({}) },
      stray(
        "report row: twice",
        () => list({ producer_name: "4, PRODUCER" }),
        () => Promise.reject(missing("way to undo it")),
      ),
    ),
    ...["9320", "3007", "4660"].map(finding),
    withSlips(
      { name: "review of the death", run: () => closeReviews(office) },
      stray(
        "review: payee",
        () => reported.correct({ payee_number: number(2) }),
        () => reported.correct({ payee_number: number(DECEASED) }),
      ),
    ),
    { name: "payment to the estate", run: () => office.confirm(HOME, 41, 2000) },
  ];
}

/** The payment that a review may find improper is lowered too, so that two debts could claim the same money. */
export function overpayment(office, { pick }): Step[] {
  const confirm = ({ dollars }) => office.confirm(HOME, 40, dollars);
  const send = { name: "send", run: () => office.work("send") };
  const right = { dollars: pick([10_000, 9000, 7500, 2000]) };
  return [typing("lowered", right, { dollars: pick([1000, 8500]) }, confirm, confirm), send];
}
