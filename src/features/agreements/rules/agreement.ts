// Contracts and applications share one life cycle. Each is a document of one or more rows of a register, with one status.
import { approvalDate } from "../../../core/calculation/program.js";
import { column, type Column } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS, correctionActions } from "../../../core/tables/corrections.js";
import { choice, date, freeText, money } from "../../../core/tables/kinds.js";
import type { Register, RegisterAction } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import type { InputError } from "../../../core/values/problems.js";
import { earlyDate } from "../../../payments/dates.js";

export const STATUS = {
  initiated: "Initiated",
  enrolled: "Enrolled",
  approved: "Approved",
  disapproved: "Disapproved",
  cancelled: "Cancelled",
  suspended: "Suspended",
} as const;
export const UNDECIDED: readonly string[] = [STATUS.initiated, STATUS.enrolled];
export const ENDED: readonly string[] = [STATUS.disapproved, STATUS.cancelled];

/** Set when a producer signs in their own page, and never typed. */
export const ELECTRONIC = "Electronic";

const OPTIONAL = { need: "optional", width: 12 } as const;

export const signatureDate: Column<IsoDate> = column(
  "signature_date",
  "Signature date",
  date,
  "When the producer signed.",
  OPTIONAL,
);
export const enrollmentDate: Column<IsoDate> = column(
  "enrollment_date",
  "Enrollment date",
  date,
  "The date on which the contract was complete and everyone had signed.",
  OPTIONAL,
);
export const decisionDate: Column<IsoDate> = column(
  "decision_date",
  "Committee date",
  date,
  "When the county committee decided.",
  OPTIONAL,
);
export const cancelReason: Column<string> = column(
  "cancel_reason",
  "Reason for cancelling",
  freeText(),
  "The reason for cancelling it.",
  { ...OPTIONAL, width: 26 },
);

const OBLIGATIONS = ["Approved", "Pending", "Failed", "Rejected", "Not Required"] as const;
export type Obligation = (typeof OBLIGATIONS)[number];

export const obligation: Column<Obligation> = column(
  "obligation",
  "Obligation",
  choice(OBLIGATIONS),
  "Approved: on its way to payment. Pending: waits for figures. Failed: waits for funds. Rejected: must be corrected. Not Required: it comes to $0.",
  OPTIONAL,
);
export const obligatedAmount: Column<Decimal> = column(
  "obligated_amount",
  "Producer's total",
  money(2),
  "The gross amount recorded for this producer on all their rows.",
  OPTIONAL,
);
export const obligationNote: Column<string> = column(
  "obligation_note",
  "Obligation note",
  freeText(1000),
  "Why it is not being paid.",
  { ...OPTIONAL, width: 60 },
);

export type Rows = readonly [Row, ...Row[]];

export interface AgreementRules {
  /** What its rows have in common: which contract or application it is. */
  readonly document: readonly Column[];
  /** Whose row it is. A signature counts for all of that producer's rows. */
  readonly producer: Column<string>;
  /** One of the register's columns, like `signatureDate`; its choices include `ELECTRONIC`. */
  readonly signatureType: Column<string>;
  readonly cancelReasons: readonly string[];
  /** Why it cannot be enrolled or approved yet: missing signatures, shares, answers. */
  incomplete(rows: Rows): Iterable<InputError>;
  /** Rules that hold for its rows at all times. */
  consistent?(rows: Rows): Iterable<InputError>;
  /** What a producer signs for: a change in these removes their signature. */
  readonly signedFor?: readonly Column[];
  /** A change that leaves it complete and signed makes it Enrolled, with no step of enrolling anew. */
  readonly enrolledOnceSigned?: boolean;
  /** The committee's figures, each with the producer's that it replaces. It is cleared when that one alone changes. */
  readonly adjustments?: readonly (readonly [own: Column, committee: Column])[];
  /** Filled in later, such as production. A change in these alone keeps the status, and recalculates the payment. */
  readonly afterApproval?: readonly Column[];
  /** Written by an action for the whole document, and cleared by a change to it or by reopening. */
  readonly untilChanged?: readonly Column[];
  /** The same, but cleared only by cancelling. */
  readonly untilCancelled?: readonly Column[];
  /** It can be set aside, locked, while it is undecided. */
  readonly suspendable?: boolean;
  /** Beyond signing, enrolling, deciding, cancelling and reopening. Like all but signing, they act on the whole document. */
  readonly actions?: readonly RegisterAction[];
}

export interface Agreement extends Register {
  readonly rules: AgreementRules;
  readonly together: NonNullable<Register["together"]>;
}

export const SIGN = "sign";

export function required<T extends string>(base: Column<T>): Column<T> {
  return { ...base, need: "input" };
}

function sharedActions({ signatureType, cancelReasons, suspendable }: AgreementRules): RegisterAction[] {
  const { initiated, enrolled, approved, disapproved, cancelled, suspended } = STATUS;
  const aside = suspendable ? [suspended] : [];
  const roles = ["county", "state"] as const;
  const onPaper = (signatureType.kind.choices ?? []).filter((type) => type !== ELECTRONIC);
  const decision = { roles, from: [enrolled], inputs: [required(decisionDate)] };
  return [
    {
      id: SIGN,
      label: "Record signature",
      roles,
      from: [initiated],
      inputs: [{ ...required(signatureType), kind: choice(onPaper) }, required(signatureDate)],
    },
    { id: "enroll", label: "Enroll", roles, from: [initiated], to: enrolled, inputs: [required(enrollmentDate)] },
    { ...decision, id: "approve", label: "Approve", to: approved, awaited: true },
    { ...decision, id: "disapprove", label: "Disapprove", to: disapproved },
    {
      id: "cancel",
      label: "Cancel",
      roles,
      from: [initiated, enrolled, approved, disapproved, ...aside],
      to: cancelled,
      inputs: [{ ...required(cancelReason), kind: choice(cancelReasons) }],
    },
    { id: "reopen", label: "Reopen", roles, from: [...ENDED, ...aside], to: initiated },
    ...aside.map((to) => ({ id: "suspend", label: "Suspend", roles, from: UNDECIDED, to })),
  ];
}

/** Anything that the producer signed for is changed in the sheet, and signed and approved again. */
const CORRECTIONS = correctionActions({
  roles: ["county", "state"],
  statuses: [STATUS.enrolled, STATUS.approved, STATUS.disapproved],
  // A document that was approved again keeps its first date, so that date is corrected by itself.
  entries: [enrollmentDate, decisionDate, approvalDate],
  check: (row) => earlyDate(row, decisionDate, "first approval", row.peek(approvalDate)),
  follow(row, before) {
    if (
      row.agrees(before, approvalDate) &&
      before.isFilled(approvalDate) &&
      before.peek(approvalDate) === before.peek(decisionDate)
    )
      row.set(approvalDate, row.peek(decisionDate));
  },
});

interface Declaration extends Omit<Register, "lifeCycle" | "together" | "producer"> {
  /** Derived columns that a sheet shows last. */
  readonly forReports?: readonly Column[];
}

export function agreement({ forReports = [], ...register }: Declaration, rules: AgreementRules): Agreement {
  const { initiated, enrolled, approved, disapproved, suspended } = STATUS;
  const statuses = [initiated, enrolled, approved, ...ENDED, ...(rules.suspendable ? [suspended] : [])] as const;
  const electronic = { label: "Signed online", column: rules.signatureType, value: ELECTRONIC };
  return {
    ...register,
    rules,
    producer: rules.producer,
    cleared: rules.adjustments?.map(([, committee]) => committee),
    together: { by: rules.document, check: (rows) => rules.consistent?.(rows) ?? [] },
    derived: [
      ...(register.derived ?? []),
      enrollmentDate,
      decisionDate,
      approvalDate,
      cancelReason,
      obligation,
      obligatedAmount,
      obligationNote,
      ...CORRECTION_COLUMNS,
      ...forReports,
    ],
    documents: [{ id: "summary", title: "Summary" }, ...(register.documents ?? [])],
    lifeCycle: {
      statuses,
      // 2-ARCPLC 56 C.
      alsoCounted: electronic,
      progress: {
        ...Object.fromEntries(statuses.map((one) => [one, [one]])),
        All: statuses,
        [electronic.label]: [electronic.label],
      },
      // What a change does to the status depends on the whole document, so `advance` decides.
      afterChange: Object.fromEntries([initiated, enrolled, approved, disapproved].map((status) => [status, status])),
      removable: [initiated, enrolled, approved],
      leaving: {
        [approved]: "This removes an approval. Its payment goes to zero, and anything signed becomes an overpayment.",
      },
      actions: [...sharedActions(rules), ...(rules.actions ?? []), ...CORRECTIONS],
    },
  };
}
