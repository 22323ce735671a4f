// The one way to correct an entry after its record has moved on: one person proposes it, and a second approves it.
import { InputError } from "../values/problems.js";
import type { Role } from "../values/users.js";
import { column, type Column, optional } from "./columns.js";
import { choice, freeText } from "./kinds.js";
import type { RegisterAction } from "./register.js";
import { Row } from "./row.js";

export const PROPOSE_CORRECTION = "Correct an entry";
export const APPROVE_CORRECTION = "Approve correction";
const WITHDRAW_CORRECTION = "Withdraw correction";

/** Whether a line of history only proposes a correction or withdraws one, and so leaves every entry as it was. */
export function changesNoEntry(action: string): boolean {
  return action === PROPOSE_CORRECTION || action === WITHDRAW_CORRECTION;
}

export const waitingCorrection: Column<string> = column(
  "waiting_correction",
  "Correction to approve",
  freeText(4000),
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

/** Forgets a correction that is waiting. */
export function dropCorrection(row: Row): void {
  for (const one of CORRECTION_COLUMNS) row.set(one, undefined);
}

export interface Correctable {
  readonly roles: readonly Role[];
  /** Who may approve a correction; `roles` unless stated. */
  readonly approvers?: readonly Role[];
  readonly statuses: readonly string[];
  readonly entries: readonly Column[];
  /** Those of them that may be filled in where the record has none. */
  readonly addable?: readonly Column[];
  /** Those of them that may be made blank again. */
  readonly clearable?: readonly Column[];
  /** Why a record cannot stand as it would be once corrected. */
  check?(corrected: Row, before: Row): Iterable<InputError>;
  /** Changes what else in the row follows from the corrected entries. */
  follow?(corrected: Row, before: Row): void;
  readonly writes?: readonly Column[];
}

/** The new value of each entry that changes, in its plain spelling. An entry that is cleared has `CLEARED`. */
type Proposal = ReadonlyMap<Column, string>;

const CLEARED = "(blank)";

/** A proposal is kept as text that people can read too: `Closing date: 2010-06-07; Interest rate: 3.25%`. */
function textOf(proposal: Proposal): string {
  return Array.from(proposal, ([{ label }, value]) => `${label}: ${value}`).join("; ");
}

function proposalIn(entries: readonly Column[], row: Row): Proposal {
  const proposal = new Map<Column, string>();
  let last: Column | undefined;
  for (const part of row.text(waitingCorrection).split("; ")) {
    const entry = entries.find((one) => part.startsWith(`${one.label}: `) && !proposal.has(one));
    if (entry) proposal.set((last = entry), part.slice(entry.label.length + 2));
    // A part with no label is the rest of a text that has a semicolon of its own.
    else if (last) proposal.set(last, `${proposal.get(last)}; ${part}`);
  }
  return proposal;
}

/** Whether an action only proposes a correction, so that nothing changes until a second person approves it. */
export function isProposal({ inputs, writes }: RegisterAction): boolean {
  return inputs !== undefined && writes === CORRECTION_COLUMNS;
}

/** Proposing, approving and withdrawing. A register's hooks replay what follows when they see `APPROVE_CORRECTION`. */
export function correctionActions({
  roles,
  approvers = roles,
  statuses: from,
  entries,
  addable = [],
  clearable = [],
  check,
  follow,
  writes = [],
}: Correctable): [propose: RegisterAction, approve: RegisterAction, withdraw: RegisterAction] {
  const toClear = column(
    "entry_to_clear",
    "Entry that should be blank",
    choice(clearable.map(({ label }) => label)),
    "",
    { need: "optional" },
  );
  const correct = (row: Row, proposal: Proposal): void => {
    const before = new Row(row.number, row);
    for (const [one, value] of proposal) row.set(one, value === CLEARED ? undefined : one.kind.parse(value, {}));
    follow?.(row, before);
    const [fault] = check?.(row, before) ?? [];
    if (fault) throw fault;
  };
  const propose: RegisterAction = {
    ...{ id: "correct", label: PROPOSE_CORRECTION, roles, from, previewed: true, writes: CORRECTION_COLUMNS },
    inputs: [
      ...entries.map((one) => optional(one, { help: "" })),
      ...(clearable.length > 0 ? [toClear] : []),
      { ...correctionReason, need: "input" },
    ],
    where: (row) => !row.isFilled(waitingCorrection),
    take(row, inputs) {
      const changed = entries.filter((one) => inputs.isFilled(one) && !inputs.agrees(row, one));
      const absent = changed.find((one) => !row.isFilled(one) && !addable.includes(one));
      if (absent)
        throw row.error(absent, "The record has none yet, so there is nothing to correct.", "Leave it blank.");
      const proposal = new Map(changed.map((one) => [one, one.kind.write(inputs.get(one))]));
      for (const [one, value] of proposal)
        if (value === CLEARED || entries.some(({ label }) => value.includes(`; ${label}: `)))
          throw row.error(one, "This text would be read as a correction of something else.", "Word it differently.");
      const cleared = clearable.find(({ label }) => label === inputs.peek(toClear));
      if (cleared && inputs.isFilled(cleared))
        throw row.error(cleared, "You gave it a new value, and also chose to make it blank.", "Do one or the other.");
      if (cleared && row.isFilled(cleared)) proposal.set(cleared, CLEARED);
      if (proposal.size === 0)
        throw new InputError("Nothing would change.", "Enter the right value for each entry that is wrong.");
      correct(new Row(row.number, row), proposal);
      row.set(waitingCorrection, textOf(proposal));
      row.set(correctionReason, inputs.get(correctionReason));
    },
  };
  const waiting = { from, where: (row: Row): boolean => row.isFilled(waitingCorrection) };
  return [
    propose,
    {
      ...{ ...waiting, id: "approve-correction", label: APPROVE_CORRECTION, roles: approvers },
      ...{ secondTo: propose, previewed: true },
      writes: [...entries, ...writes, ...CORRECTION_COLUMNS],
      take(row) {
        correct(row, proposalIn(entries, row));
        row.set(waitingCorrection, undefined);
      },
    },
    {
      ...{ ...waiting, id: "withdraw-correction", label: WITHDRAW_CORRECTION, roles, writes: CORRECTION_COLUMNS },
      take: dropCorrection,
    },
  ];
}
