// Transfers, successions, mergers and dissolutions (2-MPP 79 and 84 to 88). None counts until its second approval.
import { column, optional, type Column } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS, correctionActions, waitingCorrection } from "../../../core/tables/corrections.js";
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatPercent, type Decimal } from "../../../core/values/decimal.js";
import { choice, date, freeText, percent, yesNo, type Kind, type Value } from "../../../core/tables/kinds.js";
import { countyCode, placeName, stateCode } from "../../../core/tables/places.js";
import type { InputError } from "../../../core/values/problems.js";
import { customerNumber } from "../../../core/calculation/program.js";
import type { Register, RegisterAction } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { decisionDate, required, signatureDate, STATUS } from "../../agreements/rules/agreement.js";
import { earlyDate } from "../../../payments/dates.js";
import { FAMILY, operation } from "./operations.js";

function detail<T extends Value>(name: string, label: string, kind: Kind<T>, help: string): Column<T> {
  return optional(column(name, label, kind, help, { width: 12 }));
}

function answer(name: string, label: string, help: string): Column<"Yes" | "No"> {
  return detail(name, label, yesNo, help);
}

export const effectiveDate: Column<IsoDate> = column(
  "effective_date",
  "Effective date",
  date,
  "For a dissolution, the day that the county office was told. The change counts from the next period.",
  { need: "key", width: 12 },
);
const toState = detail("to_state_code", "To State", stateCode.kind, "The State that the operation moves to.");
export const toCounty: Column<string> = detail(
  "to_county_code",
  "To county",
  countyCode.kind,
  "The county that the operation moves to.",
);
export const toTract: Column<string> = detail(
  "to_tract_number",
  "To tract",
  tractNumber.kind,
  "The tract that the operation moves to.",
);
export const NEW_SITE: readonly Column<string>[] = [toState, toCounty, toTract];
export const predecessor: Column<string> = detail(
  "predecessor",
  "Predecessor",
  customerNumber.kind,
  "The customer number of the producer who gives up the share.",
);
export const successor: Column<string> = detail(
  "successor",
  "Successor",
  customerNumber.kind,
  "The customer number of the producer who takes over the share.",
);
export const sharePassed: Column<Decimal> = detail(
  "passed_percent",
  "Share passed",
  percent({ sign: "positive" }),
  "The share of the operation that passes; blank for all of the predecessor's.",
);
export const mergedInto: Column<string> = detail(
  "merged_into",
  "Merged into",
  operation.kind,
  "The number of the operation that results.",
);
const cause = detail(
  "dissolution_type",
  "Dissolution type",
  choice(["Death", "Dissolution", "Retirement"]),
  "Why the operation ends.",
);
export const continues: Column<"Yes" | "No"> = answer(
  "coverage_continues",
  "Coverage continues",
  "Whether coverage goes on to the end of the year.",
);
export const wantsWaiver: Column<"Yes" | "No"> = answer(
  "waiver_requested",
  "Waiver requested",
  "Whether unpaid premium for the remaining periods is to be waived; Yes if blank.",
);
export const wantsRefund: Column<"Yes" | "No"> = answer(
  "refund_requested",
  "Refund requested",
  "Whether premium paid for the remaining periods is to be refunded; Yes if blank.",
);
const stateDate = detail("state_decision_date", "State date", date, "When the State office decided.");

const KINDS = {
  Transfer: { needs: NEW_SITE, may: [] },
  Succession: { needs: [predecessor, successor], may: [sharePassed] },
  Merger: { needs: [mergedInto], may: [] },
  Dissolution: { needs: [cause, continues], may: [wantsWaiver, wantsRefund] },
} as const;
export type ChangeKind = keyof typeof KINDS;
const DETAILS = Object.values(KINDS).flatMap(({ needs, may }): Column[] => [...needs, ...may]);

export const changeKind: Column<ChangeKind> = column(
  "change",
  "Change",
  choice(Object.keys(KINDS) as ChangeKind[]),
  "What happens to the operation.",
  { need: "key", width: 12 },
);

/** In the order in which they must fall (2-MPP 85 D, 86 D and 87 C). */
export const CHANGE_DATES: readonly Column<IsoDate>[] = [effectiveDate, signatureDate, decisionDate, stateDate];

export function describeChange(change: Row): string {
  return `${change.get(changeKind).toLowerCase()} of ${formatDate(change.get(effectiveDate))}`;
}

export const effect: Column<string> = optional(
  column("effect", "Effect", freeText(300), "What approving it does.", { width: 34 }),
);

export function effectOf(change: Row): string {
  switch (change.get(changeKind)) {
    case "Transfer":
      return `Moves to tract ${change.get(toTract)} in ${placeName(newCounty(change))}`;
    case "Succession": {
      const passed = change.peek(sharePassed);
      return `${passed ? formatPercent(passed) : "The whole share"} passes to ${change.get(successor)}`;
    }
    case "Merger":
      return `Merges into operation ${change.get(mergedInto)}`;
    case "Dissolution":
      return `${change.get(cause)}; coverage ${change.get(continues) === "Yes" ? "lasts the year" : "ends"}`;
  }
}

function* check(row: Row): Iterable<InputError> {
  const kind = row.get(changeKind);
  const { needs, may }: Record<"needs" | "may", readonly Column[]> = KINDS[kind];
  for (const one of DETAILS) {
    if (needs.includes(one) && !row.isFilled(one)) yield row.blank(one);
    if (row.isFilled(one) && !needs.includes(one) && !may.includes(one))
      yield row.error(
        one,
        `It does not apply to a ${kind.toLowerCase()}.`,
        "Clear this cell, or choose another kind of change.",
      );
  }
  if (row.isFilled(successor) && row.peek(successor) === row.peek(predecessor))
    yield row.error(successor, "The successor is the same producer as the predecessor.", "Name whoever takes over.");
  if (row.peek(continues) === "Yes")
    for (const one of [wantsWaiver, wantsRefund].filter((asked) => row.peek(asked) === "Yes"))
      yield row.error(one, "Coverage continues, so the whole premium is due.", "Clear it, or end the coverage.");
}

const { initiated, approved, disapproved, cancelled } = STATUS;
const [CERTIFIED, RECOMMENDED] = ["Certified", "Committee approved"];

function dated(when: Column<IsoDate>): Pick<RegisterAction, "inputs" | "check"> {
  const earlier = CHANGE_DATES[CHANGE_DATES.indexOf(when) - 1] ?? effectiveDate;
  return {
    inputs: [required(when)],
    check: (row) => earlyDate(row, when, earlier.label.toLowerCase(), row.get(earlier)),
  };
}

const OFFICE = ["county", "state"] as const;
const committee = { roles: OFFICE, from: [CERTIFIED], ...dated(decisionDate) };
const state = { roles: ["state", "national"], from: [RECOMMENDED], secondPerson: true, ...dated(stateDate) } as const;

/** A wrong effective date or detail is another change, so this one is withdrawn or reversed and the right one entered. */
const CORRECTIONS = correctionActions({
  roles: OFFICE,
  statuses: [CERTIFIED, RECOMMENDED, approved, disapproved],
  entries: CHANGE_DATES.slice(1),
  check: (row) => CHANGE_DATES.slice(1).flatMap((when) => [...(dated(when).check?.(row) ?? [])]),
});

export const dairyChanges: Register = {
  id: "dairy-changes",
  title: "Dairy operation changes",
  summary: "Transfers, successions, mergers and dissolutions. The county committee approves each, then the State.",
  family: FAMILY,
  columns: [operation, changeKind, effectiveDate, stateCode, countyCode, ...DETAILS],
  key: [operation, changeKind, effectiveDate, predecessor, successor],
  headline: [effect, waitingCorrection],
  derived: [effect, ...CHANGE_DATES.slice(1), ...CORRECTION_COLUMNS],
  editors: OFFICE,
  related: successor,
  check,
  lifeCycle: {
    statuses: [initiated, CERTIFIED, RECOMMENDED, approved, disapproved, cancelled],
    afterChange: Object.fromEntries([initiated, CERTIFIED, RECOMMENDED].map((status) => [status, initiated])),
    removable: [initiated],
    actions: [
      {
        id: "sign",
        label: "Record signatures",
        roles: OFFICE,
        from: [initiated],
        to: CERTIFIED,
        ...dated(signatureDate),
      },
      { ...committee, id: "recommend", label: "Committee approves", to: RECOMMENDED, awaited: true },
      { ...committee, id: "decline", label: "Committee disapproves", to: disapproved },
      { ...state, id: "approve", label: "State approves", to: approved, awaited: true },
      { ...state, id: "disapprove", label: "State disapproves", to: disapproved },
      { id: "reject", label: "Withdraw", roles: OFFICE, from: [initiated, CERTIFIED, RECOMMENDED], to: cancelled },
      { id: "reverse", label: "Reverse", roles: state.roles, from: [approved], to: cancelled },
      { id: "reopen", label: "Reopen", roles: OFFICE, from: [disapproved, cancelled], to: initiated },
      ...CORRECTIONS,
    ],
  },
};

/** The county that a transfer leads to. */
export function newCounty(transfer: Row): string {
  return transfer.get(toState) + transfer.get(toCounty);
}
