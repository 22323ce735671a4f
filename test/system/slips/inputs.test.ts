// Every input of every action has a way to be corrected once its record has moved on. A new input fails here until it has one.
import { isProposal } from "../../../src/core/tables/corrections.js";
import { REGISTERS } from "../../../src/features/catalog.js";

/**
 * Actions whose inputs Correct an entry does not take. Each is undone by the action named, in its own register or
 * another, and is then done again. A `sheet` is a change of the typed column, after which the record is approved again.
 */
const UNDONE_BY = {
  receivables: {
    ...{ collect: "reverse", reverse: "collect", cost: "reverse-entry", refund: "reverse-entry" },
    ...{ "write-off": "reverse-entry", withdraw: "reverse-entry", "reverse-entry": "write-off" },
    ...{ "approve-offset": "correct", "ask-offset": "correct" },
  },
  "dairy-remittances": { cancel: "restore" },
  "deceased-reviews": { "send-back": "county-review" },
  loans: {
    ...{
      pay: "loan-transactions reverse",
      "plan-pay": "loan-transactions reverse",
      refund: "loan-transactions reverse",
    },
    ...{ disapprove: "reopen", withdraw: "undo-withdrawal", cancel: "undo-cancellation" },
  },
  "loan-transactions": { reapply: "reverse", reverse: "reapply", dishonor: "loans pay" },
};
const OF_AGREEMENTS = { sign: "sheet", cancel: "reopen", override: "cancel", "approve-late": "cancel" };

/** These say why a step was taken. They are that step's line of history, and nothing is worked out from them. */
const REMARKS = ["receivables entry_reason", "loans reason"];

const actionIn = (register, id) =>
  REGISTERS.find((one) => one.id === register).lifeCycle.actions.find((one) => one.id === id);

/** The statuses that a record may be in after an action, as far as the declarations tell. */
const statusesAfter = (action) => (action.to ? [action.to] : action.from);

function wayToCorrect(register, action, input) {
  const correction = actionIn(register.id, "correct");
  const undo = ("rules" in register ? OF_AGREEMENTS : UNDONE_BY[register.id])?.[action.id];
  if (correction?.inputs.some(({ name }) => name === input.name)) return "correction";
  if (undo === "sheet") return register.columns.some(({ name }) => name === input.name) && "sheet";
  if (!undo) return REMARKS.includes(`${register.id} ${input.name}`) && "remark";
  const [id, other] = undo.split(" ").reverse();
  const undoing = actionIn(other ?? register.id, id);
  // Where no status is declared, it follows from the balance.
  const isOffered = other || !action.to || statusesAfter(action).every((status) => undoing?.from.includes(status));
  return undoing && isOffered && "undoing";
}

const INPUTS = REGISTERS.flatMap((register) =>
  (register.lifeCycle?.actions ?? [])
    .filter((action) => !isProposal(action))
    .flatMap((action) => (action.inputs ?? []).map((input) => ({ register, action, input }))),
);

it("has a way to correct every input of every action", () => {
  const stranded = INPUTS.filter(({ register, action, input }) => !wayToCorrect(register, action, input));
  expect(stranded.map(({ register, action, input }) => `${register.id} ${action.id} ${input.name}`)).toEqual([]);
  expect(INPUTS.length).toBeGreaterThan(100);
});

it("lets every status be corrected, or left for one that can", () => {
  const deadEnds = REGISTERS.filter(
    ({ id, lifeCycle }) => lifeCycle && INPUTS.some(({ register }) => register.id === id),
  ).flatMap(({ id, lifeCycle }) =>
    lifeCycle.statuses
      .filter(
        (status) => !lifeCycle.afterChange[status] && !lifeCycle.actions.some(({ from }) => from.includes(status)),
      )
      .map((status) => `${id} ${status}`),
  );
  // A dishonored check is entered again as a new payment.
  expect(deadEnds).toEqual(["loan-transactions Dishonored"]);
});

it("gives every correction a reason, a preview and a second person", () => {
  const proposals = REGISTERS.flatMap(({ id, lifeCycle }) =>
    (lifeCycle?.actions ?? []).filter(isProposal).map((action) => [id, action] as const),
  );
  for (const [id, { inputs, previewed, from }] of proposals) {
    const approval = actionIn(id, "approve-correction");
    expect([id, previewed, approval.previewed, approval.secondTo.id]).toEqual([id, true, true, "correct"]);
    expect(inputs.at(-1), id).toMatchObject({ name: expect.stringMatching(/reason$/), need: "input" });
    expect(approval.from, id).toEqual(expect.arrayContaining([...from]));
  }
  expect(proposals.length).toBeGreaterThanOrEqual(11);
});
