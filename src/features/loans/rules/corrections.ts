// What can be corrected on a loan once it is approved.
import { customerNumber } from "../../../core/calculation/program.js";
import { type Column, optional } from "../../../core/tables/columns.js";
import { correctionActions, correctionReason } from "../../../core/tables/corrections.js";
import type { RegisterAction } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import type { InputError } from "../../../core/values/problems.js";
import { APPLICATION, DECIDED, NOTE_TERMS, OPEN } from "./columns.js";
import { closingFaults, isManual, notBefore, plausibleRate, withinLimit } from "./faults.js";

const LATER_DATES = [DECIDED.assumed, DECIDED.liquidation, DECIDED.bankruptcy];

function* correctionFaults(row: Row, before: Row): Iterable<InputError> {
  if (!row.agrees(before, DECIDED.amount) && !(isManual(row) && row.isFilled(DECIDED.closed)))
    yield row.error(
      DECIDED.amount,
      "The approved amount must equal the loan's checks, so it is corrected here only on a loan that was disbursed manually.",
      "Before checks are requested, choose Increase or decrease. Afterwards, return the checks or cancel the disbursement.",
    );
  yield* withinLimit(row, DECIDED.amount);
  yield* notBefore(row, DECIDED.creditDate, APPLICATION.received);
  yield* notBefore(row, DECIDED.date, DECIDED.creditDate);
  yield* notBefore(row, APPLICATION.manualDate, DECIDED.date);
  if (!isManual(row))
    yield* [...notBefore(row, DECIDED.lienSearch, DECIDED.date), ...notBefore(row, DECIDED.closed, DECIDED.lienSearch)];
  for (const later of LATER_DATES) yield* notBefore(row, later, DECIDED.closed);
  yield* [...plausibleRate(row), ...closingFaults(row)];
}

const [propose, ...decide] = correctionActions({
  roles: ["county", "state", "national"],
  statuses: ["Approved", "Obligated", "Check processed", "Disbursed", ...OPEN, "Settled"],
  entries: [
    ...[DECIDED.rate, APPLICATION.term, DECIDED.closed, ...NOTE_TERMS, DECIDED.amount, APPLICATION.netCost],
    { ...customerNumber, label: "Borrower's customer number" },
    ...[APPLICATION.facility, APPLICATION.received, DECIDED.credit, DECIDED.creditDate, DECIDED.date],
    ...[DECIDED.lienSearch, ...LATER_DATES],
  ],
  addable: NOTE_TERMS,
  clearable: [...NOTE_TERMS, ...LATER_DATES],
  writes: [APPLICATION.manualDate, APPLICATION.requested],
  follow(row, before) {
    // The request follows, or a lower net cost would leave the application over its limit.
    if (!row.agrees(before, APPLICATION.netCost)) row.set(APPLICATION.requested, row.get(DECIDED.amount));
    if (!isManual(row) || !row.isFilled(DECIDED.closed)) return;
    row.set(APPLICATION.manualDate, row.get(DECIDED.closed));
    row.set(DECIDED.disbursed, row.get(DECIDED.amount));
  },
  check: correctionFaults,
});

const OF_THE_NOTE: readonly Column[] = [optional(DECIDED.rate), ...NOTE_TERMS];

/** The first release's action. It proposes the same correction, with fewer entries to choose from. */
export const correctNote: RegisterAction = {
  ...{ ...propose, id: "correct-note", label: "Correct the note", roles: ["state", "national"], from: OPEN },
  inputs: [...OF_THE_NOTE, DECIDED.reason],
  take(row, inputs) {
    const proposal = new Row(inputs.number, inputs);
    proposal.set(correctionReason, inputs.get(DECIDED.reason));
    propose.take?.(row, proposal);
  },
};

export const LOAN_CORRECTIONS: readonly RegisterAction[] = [propose, correctNote, ...decide];
