// Applications, a farm contract, and a dairy with its bills.
import { number } from "../../payments/records.js";
import { ELECTIONS, eligibilityRow, farmKey, HOME } from "../careless-office/cast.js";
import { CLERK, HERE, STATE } from "./office.js";
import { type Step, stray, typing, withSlips } from "./story.js";

/** A document's life cycle. `typed` is what its sheet holds at any time, slips and all. */
function documentOn(office, register, key, rowsOf, { signature, decided, inError }) {
  const records = office.on(register, key);
  let [typed, isWanted] = [{}, false];
  async function approve(decision_date = decided) {
    if (["Cancelled", "Disapproved"].includes(await records.status())) await records.act("reopen");
    if ((await records.first()).values.review_required) await records.act("recheck");
    if ((await records.status()) === "Initiated")
      await office.act(CLERK, register, "sign", await records.records(), signature);
    if ((await records.status()) === "Initiated")
      await records.act("enroll", { enrollment_date: signature.signature_date });
    if ((await records.status()) === "Enrolled") await records.act("approve", { decision_date });
    isWanted = true;
  }
  async function save(terms) {
    await records.save(rowsOf({ ...typed, ...terms }));
    typed = { ...typed, ...terms };
  }
  const resume = async () => isWanted && approve();
  return {
    ...{ ...records, approve, resume, save },
    amend: (terms) => save(terms).then(resume),
    /** Its approval, with the slips that any document's can have. */
    approval(name, wrongDate): Step {
      const redate = async () => {
        const hasFirstDate = (await records.first()).values.original_approval_date;
        await records.correct({ decision_date: decided, ...(hasFirstDate && { original_approval_date: decided }) });
      };
      return withSlips(
        typing(
          `${name} approval`,
          { decision_date: decided },
          { decision_date: wrongDate },
          ({ decision_date }) => approve(decision_date),
          redate,
        ),
        stray(`${name}: cancelled`, () => records.act("cancel", { cancel_reason: inError }), approve),
      );
    },
  };
}

const APPLICATION = {
  ...{ signature: { signature_type: "Mailed", signature_date: "2022-04-01" } },
  ...{ decided: "2022-04-04", inError: "Entered in error" },
};

/** PARP deducts what SMHPP pays, so a slip in the one reaches the other. */
export function applications(office, { between, pick, chance }): Step[] {
  const whose = { program_year: "2020", ...HERE, customer_number: number(pick([1, 2])) };
  const on = (program, application_number) =>
    documentOn(office, "applications", { ...whose, program, application_number }, (terms) => terms, APPLICATION);
  const [hogs, revenue] = [on("SMHPP", "1"), on("PARP", "2")];
  const sold = { head: String(between(20, 200)), citizenship: "Yes", excluded_applicant: "No" };
  const fall = { underserved: "No", revenue_2019: "400000", revenue_2020: String(1000 * between(250, 330)) };
  const both = [
    [
      typing("hogs", sold, { head: String(between(2, 900)) }, hogs.save, hogs.amend),
      hogs.approval("hogs", "2022-04-14"),
    ],
    [
      typing("revenue", fall, { revenue_2020: "30000", underserved: "Yes" }, revenue.save, revenue.amend),
      revenue.approval("revenue", "2022-04-14"),
    ],
  ];
  return (chance(0.5) ? both : both.reverse()).flat();
}

export function farmContract(office, { pick }): Step[] {
  const rowsOf = ({ share }) =>
    Object.keys(ELECTIONS).flatMap((crop) =>
      [share, 100 - share].map((part, at) => ({
        form: "CCC-861",
        crop,
        customer_number: number(at + 1),
        share_percent: `${part}%`,
      })),
    );
  const contract = documentOn(office, "contracts", farmKey(HOME), rowsOf, {
    ...{ signature: { signature_type: "Paper", signature_date: "2016-03-01" } },
    ...{ decided: "2016-06-15", inError: "Entered in Error" },
  });
  const { program_year, customer_number, ...eligible } = eligibilityRow(pick([1, 2]));
  const determine = (more = {}) =>
    office.on("eligibility", { program_year, customer_number }).save({ ...eligible, ...more });
  return [
    typing("contract", { share: pick([60, 25]) }, { share: pick([40, 75]) }, contract.save, contract.amend),
    // October 15 is in the next fiscal year, which has another rate of sequestration.
    contract.approval("contract", "2016-10-15"),
    withSlips(
      { name: "pay", run: office.pay },
      stray("eligibility", () => determine({ agi: "Not Met-SED" }), determine),
    ),
  ];
}

/** Its 2021 bill was due before the story begins, so whatever is unpaid becomes a receivable on the first night. */
export function dairy(office, { between, pick, chance }): Step[] {
  const site = { operation_number: "11", ...HERE, tract_number: "21" };
  const customer_number = number(pick([1, 2]));
  const dates = {
    ...{ signature: { signature_type: "Paper", signature_date: "2020-11-02" } },
    ...{ decided: "2020-12-01", inError: "Entered in error" },
  };
  const facts = { first_year: "2021", farm_number: "9", customer_number, history_method: "Carried over" };
  const history = documentOn(office, "dairy-operations", site, (terms) => ({ ...facts, ...terms }), dates);
  const year = { ...site, program_year: "2021" };
  const contract = documentOn(
    office,
    "dairy-contracts",
    year,
    (terms) => ({ customer_number, share_percent: "100%", ...terms }),
    dates,
  );
  async function amendHistory(terms) {
    await history.amend(terms);
    if ((await contract.first())?.values.review_required) await contract.act("recheck");
  }
  const election = { coverage_percent: "95", coverage_level: "9.50", premium_from_payments: pick(["Yes", "No"]) };

  const remittance = (item_number) => office.on("dairy-remittances", { ...year, item_number });
  const remit = ({ item_number, amount }) =>
    remittance(item_number).save({
      remittance_type: "Personal check",
      received_date: "2021-02-01",
      remittance_amount: amount,
      applied_amount: amount,
    });
  const cancel = ({ item_number }) => remittance(item_number).act("cancel", { cancel_reason: "A slip" });
  const check = { item_number: "501", amount: String(between(100, 900)) };
  const isCorrected = chance(0.5);

  const change = office.on("dairy-changes", { operation_number: "11", ...HERE });
  async function approveChange(details) {
    const day = "2021-07-01";
    await change.save({ effective_date: "2021-06-10", ...details });
    await change.act("sign", { signature_date: day });
    await change.act("recommend", { decision_date: day });
    await change.act("approve", { state_decision_date: day }, STATE);
  }
  const dissolution = { change: "Dissolution", dissolution_type: "Retirement", coverage_continues: "No" };
  const succession = {
    change: "Succession",
    predecessor: customer_number,
    successor: number(3 - Number(customer_number)),
  };
  const remitting = withSlips(
    typing("remittance", check, { amount: pick(["50", "1200"]), item_number: "105" }, remit, ({ amount }, typed) =>
      amount && isCorrected
        ? remittance(check.item_number).correct({ remittance_amount: amount, applied_amount: amount })
        : cancel(typed).then(() => remit(check)),
    ),
    stray(
      "remittance: cancelled",
      () => cancel(check),
      () => remittance(check.item_number).act("restore"),
    ),
    stray(
      "dairy: succeeded",
      () => approveChange(succession),
      () => change.act("reverse", {}, STATE),
    ),
    stray(
      "dairy: dissolved",
      () => approveChange(dissolution),
      () => change.act("reverse", {}, STATE),
    ),
  );
  const approval = contract.approval("dairy contract", "2021-10-01");
  return [
    typing(
      "history",
      { stated_history_lb: "1200000" },
      { stated_history_lb: pick(["2100000", "900000"]) },
      history.save,
      amendHistory,
    ),
    { name: "history approval", run: () => history.approve() },
    typing(
      "dairy contract",
      election,
      { coverage_percent: "55", coverage_level: "8.50" },
      contract.save,
      contract.amend,
    ),
    ...(chance(0.5) ? [remitting, approval] : [approval, { ...remitting, mayBeRefused: true }]),
  ];
}
