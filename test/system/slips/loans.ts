// A storage loan, from its application to some years of payments.
import { number } from "../../payments/records.js";
import { CLERK, COLLEAGUE, HERE, STATE } from "./office.js";
import { type Step, stray, typing, withSlips } from "./story.js";

const SLIP = { reason: "A slip" };

export function loan(office, { between, pick, chance }): Step[] {
  const isManual = chance(0.3);
  const key = { ...HERE, fiscal_year: "2018", loan_number: isManual ? "97001" : "00001" };
  const [record, checks] = ["loans", "loan-check-requests"].map((register) => office.on(register, key));
  const [borrower, other] = pick([
    [1, 2],
    [2, 1],
  ]).map(number);
  const amount = String(1000 * between(20, 60));
  const application = {
    ...{ customer_number: borrower, date_received: "2018-01-04", facility: "Grain bin", net_cost: "100000" },
    ...{ requested_amount: amount, term_years: "7", ...(isManual && { manually_disbursed: "2018-06-07" }) },
  };
  const act =
    (action, who = CLERK) =>
    (inputs = {}) =>
      record.act(action, inputs, who);
  const plain = (action, inputs = {}, who = CLERK): Step => ({
    name: `loan ${action}`,
    run: () => act(action, who)(inputs),
  });
  const clear = (entry_to_clear) => () => record.correct({ entry_to_clear });
  const credit = { credit_decision: "Recommend approve", credit_decision_date: "2018-02-01" };
  const approval = { decision_date: "2018-03-01", interest_rate: `${between(8, 20) / 4}%`, approved_amount: amount };

  /** A slip in the application is corrected in the sheet until the loan is approved. */
  async function fixEarly(entries) {
    const status = await record.status();
    if (!["Requested", "Awaiting committee"].includes(status)) return record.correct(entries);
    await record.save(application);
    if (status !== "Requested") await act("credit-decision")(credit);
  }
  async function pass() {
    for (const [action, who] of [
      ["certify", "certifier"],
      ["sign", "signer"],
    ])
      if ((await checks.status()) === `To ${action}`) await checks.act(action, {}, who);
  }
  const cancelled = stray(
    "loan: cancelled",
    () => act("cancel")(SLIP),
    () => act("undo-cancellation", COLLEAGUE)(SLIP),
    true,
  );

  let serial = 0;
  const payment = (year): Step => {
    const remittance = () => ({
      ...{ payment_date: `${year}-0${between(5, 9)}-${between(10, 28)}`, payment_amount: String(between(500, 6000)) },
      remittance_number: String(9000 + ++serial),
    });
    const [right, pay] = [remittance(), (inputs) => act("pay")({ ...inputs, remittance_type: "Check" })];
    const reverse = async ({ remittance_number }) => {
      const found = await office.records("loan-transactions", { remittance_number });
      await office.act(CLERK, "loan-transactions", "reverse", found.slice(-1), SLIP);
    };
    const isReentered = chance(0.5);
    const fix = (entries, typed) =>
      isReentered
        ? reverse(typed).then(() => pay(right))
        : office.on("loan-transactions", { remittance_number: typed.remittance_number }).correct(entries);
    const day = `${year}-03-01`;
    return withSlips(
      typing("loan payment", right, remittance(), pay, fix),
      stray(
        "loan: assumed",
        () => act("assume")({ customer_number: other, assumption_date: day }),
        () => record.correct({ customer_number: borrower, entry_to_clear: "Assumption date" }),
      ),
      stray("loan: liquidated", () => act("liquidate")({ liquidation_date: day, ...SLIP }), clear("Liquidation date")),
      stray("loan: bankrupt", () => act("bankruptcy")({ bankruptcy_date: day }), clear("Effective date of bankruptcy")),
      stray(
        "loan: installment",
        () => record.correct({ recorded_installment: "999" }),
        clear("Installment on the note"),
      ),
    );
  };

  const byChecks = [
    { name: "loan checks", run: () => checks.save({ check_request: "1", check_amount: amount }) },
    withSlips(
      typing(
        "loan request",
        { lien_search_date: "2018-05-01" },
        { lien_search_date: "2018-06-20" },
        act("request-checks"),
        record.correct,
      ),
      cancelled,
    ),
    withSlips({ name: "loan signing", run: pass }, cancelled),
    typing(
      "loan closing",
      { closing_date: "2018-06-07" },
      { closing_date: pick(["2018-05-07", "2018-07-06"]) },
      act("close"),
      // A wrong date of the lien search may stand in the way, and the refusal says to correct that too.
      (entries) => record.correct({ ...entries, lien_search_date: "2018-05-01" }),
    ),
  ];
  const wrongAmount = async (entries) =>
    entries.approved_amount && (await record.status()) !== "Active"
      ? act("change-amount", STATE)({ ...entries, ...SLIP }).then(() => obligated && act("obligate")())
      : record.correct(entries);
  let obligated = false;
  return [
    withSlips(
      typing(
        "loan application",
        application,
        { term_years: "10", customer_number: other, net_cost: "90000" },
        record.save,
        fixEarly,
      ),
      stray("loan: withdrawn", () => act("withdraw")(SLIP), act("undo-withdrawal"), true),
    ),
    plain("credit-decision", credit),
    typing(
      "loan approval",
      approval,
      { interest_rate: "9%", decision_date: "2018-04-02", ...(isManual && { approved_amount: "65000" }) },
      act("approve", COLLEAGUE),
      wrongAmount,
    ),
    { name: "loan obligate", run: () => act("obligate")().then(() => (obligated = true)) },
    ...(isManual ? [plain("record-manual", { lien_search_date: "2018-05-01" })] : byChecks),
    ...[2019, 2020, 2021].map(payment),
  ];
}
