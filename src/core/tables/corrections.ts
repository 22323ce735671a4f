// The one way to correct an entry after its record has moved on: one person proposes it, and a second approves it.
import { InputError } from "../values/problems.js";
import type { Role } from "../values/users.js";
import { column, type Column, optional } from "./columns.js";
import { freeText } from "./kinds.js";
import type { RegisterAction } from "./register.js";
import { Row } from "./row.js";

export const PROPOSE_CORRECTION = "Correct an entry";
export const APPROVE_CORRECTION = "Approve correction";

export const waitingCorrection: Column<string> = column(
  "waiting_correction",
  "Correction to approve",
  freeText(1000),
  "The new values, which count once a second person approves them.",
  { need: "optional", width: 30 },
);

export const correctionReason: Column<string> = column(
  "correction_reason",
  "Reason for the correction",
  freeText(200),
  "Say what was wrong, and how you know.",
  { need: "optional", width: 26 },
);

/** The derived columns of a register that can be corrected. */
export const CORRECTION_COLUMNS: readonly Column[] = [waitingCorrection, correctionReason];

export interface Correctable {
  readonly roles: readonly Role[];
  readonly statuses: readonly string[];
  /** Dates, numbers and choices. */
  readonly entries: readonly Column[];
  /** Those of them that may be filled in where the record has none. */
  readonly addable?: readonly Column[];
  /** Why a record cannot stand as it would be once corrected. */
  check?(corrected: Row, before: Row): Iterable<InputError>;
  /** Changes what else in the row follows from the corrected entries. */
  follow?(corrected: Row, before: Row): void;
  readonly writes?: readonly Column[];
}

const BETWEEN = "; ";

/** A proposal is kept as text that people can read too: `Closing date: 2010-06-07; Interest rate: 3.25%`. */
function proposalIn(entries: readonly Column[], row: Row): Row {
  const parts = row
    .text(waitingCorrection)
    .split(BETWEEN)
    .map((part) => part.split(": "));
  const values = entries.map(({ name, label }) => [name, parts.find(([own]) => own === label)?.[1] ?? ""] as const);
  return Row.of(entries, Object.fromEntries(values));
}

/** Proposing, approving and withdrawing. A register's hooks replay what follows when they see `APPROVE_CORRECTION`. */
export function correctionActions({
  roles,
  statuses: from,
  entries,
  addable = [],
  check,
  follow,
  writes = [],
}: Correctable): RegisterAction[] {
  const correct = (row: Row, proposal: Row): void => {
    const before = new Row(row.number, row);
    for (const one of entries) if (proposal.isFilled(one)) row.set(one, proposal.get(one));
    follow?.(row, before);
    const [fault] = check?.(row, before) ?? [];
    if (fault) throw fault;
  };
  const propose: RegisterAction = {
    ...{ id: "correct", label: PROPOSE_CORRECTION, roles, from, previewed: true, writes: CORRECTION_COLUMNS },
    inputs: [...entries.map((one) => optional(one, { help: "" })), { ...correctionReason, need: "input" }],
    where: (row) => !row.isFilled(waitingCorrection),
    take(row, inputs) {
      const changed = entries.filter((one) => inputs.isFilled(one) && !inputs.agrees(row, one));
      const absent = changed.find((one) => !row.isFilled(one) && !addable.includes(one));
      if (absent)
        throw row.error(absent, "The record has none yet, so there is nothing to correct.", "Leave it blank.");
      if (changed.length === 0)
        throw new InputError("Nothing would change.", "Enter the right value for each entry that is wrong.");
      correct(new Row(row.number, row), inputs);
      row.set(
        waitingCorrection,
        changed.map((one) => `${one.label}: ${one.kind.write(inputs.get(one))}`).join(BETWEEN),
      );
      row.set(correctionReason, inputs.get(correctionReason));
    },
  };
  const waiting = { roles, from, where: (row: Row): boolean => row.isFilled(waitingCorrection) };
  return [
    propose,
    {
      ...{ ...waiting, id: "approve-correction", label: APPROVE_CORRECTION, secondTo: propose, previewed: true },
      writes: [...entries, ...writes, ...CORRECTION_COLUMNS],
      take(row) {
        correct(row, proposalIn(entries, row));
        row.set(waitingCorrection, undefined);
      },
    },
    {
      ...{ ...waiting, id: "withdraw-correction", label: "Withdraw correction", writes: CORRECTION_COLUMNS },
      take: (row) => CORRECTION_COLUMNS.forEach((one) => row.set(one, undefined)),
    },
  ];
}
