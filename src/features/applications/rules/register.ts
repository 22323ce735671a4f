import { column, type Column } from "../../../core/tables/columns.js";
import { choice } from "../../../core/tables/kinds.js";
import { cautionReason, customerNumber } from "../../../core/calculation/program.js";
import type { RegisterAction, RegisterView } from "../../../core/tables/register.js";
import { fscsc } from "../../../programs/fscsc/index.js";
import { applicationNumber, isCommittees } from "../../../programs/pandemic/columns.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import {
  agreement,
  cancelReason,
  decisionDate,
  ELECTRONIC,
  enrollmentDate,
  obligatedAmount,
  obligation,
  obligationNote,
  required,
  signatureDate,
  STATUS,
  UNDECIDED,
  type Agreement,
} from "../../agreements/rules/agreement.js";
import { applicationFaults, rowFaults } from "./checks.js";
import { appliedFor, figuresOf, FILING, FORMS, linesOf, ofAllForms, questionsOf } from "./forms.js";

const signatureType: Column<string> = column(
  "signature_type",
  "Signature type",
  choice(["In person", "Mailed", "E-mailed or faxed", "Box", "Box or OneSpan", ELECTRONIC]),
  "How the signed application came in (2-PDAP 94 C).",
  { need: "optional", width: 17 },
);

const override: Column<string> = column(
  "authorized_override",
  "Authorized override",
  choice(["Late filed", "Relief granted"]),
  "Why the State office lets an FSCSC application be approved (2-PDAP 94 C).",
  { need: "optional", width: 14 },
);

const authorizeOverride: RegisterAction = {
  id: "override",
  label: "Authorize override",
  roles: ["state"],
  from: UNDECIDED,
  inputs: [required(override)],
  *check(row) {
    if (row.get(appliedFor) !== fscsc.name)
      yield row.error(appliedFor, `Only ${fscsc.name} has one.`, "Take this application out of your selection.");
  },
};

const SIGNATURE = [signatureType, signatureDate];
const [LINES, FIGURES, QUESTIONS] = [ofAllForms(linesOf), ofAllForms(figuresOf), ofAllForms(questionsOf)];
const KEY = [...FILING, ...LINES, customerNumber];
const WHOSE = [...KEY, nameOnFile];
const ADJUSTMENTS = FIGURES.filter(isCommittees);
/** The producer's figure stands just before the committee's. */
const ADJUSTABLE = FIGURES.filter((one, index) => isCommittees(one) || isCommittees(FIGURES[index + 1] ?? one));
const OBLIGATED = { statuses: [STATUS.approved], dated: decisionDate };

/** 2-PDAP 15 C. */
const REPORTS: readonly RegisterView[] = [
  {
    id: "application-status",
    title: "Application status",
    columns: [...WHOSE, ...SIGNATURE, override, decisionDate, obligation, cancelReason],
    dated: signatureDate,
  },
  {
    id: "coc-adjustment",
    title: "COC adjustment",
    where: (row) => ADJUSTMENTS.some((one) => row.isFilled(one)),
    columns: [...WHOSE, ...ADJUSTABLE, decisionDate],
    dated: signatureDate,
  },
  {
    id: "producer-detail",
    title: "Producer detailed application",
    columns: [...WHOSE, ...FIGURES, ...QUESTIONS, ...SIGNATURE, enrollmentDate, decisionDate],
    dated: signatureDate,
  },
  {
    ...OBLIGATED,
    id: "approved-obligation",
    title: "Approved obligation",
    where: (row) => row.peek(obligation) === "Approved",
    columns: [...FILING, customerNumber, nameOnFile, decisionDate, obligatedAmount],
    onePerGroup: true,
  },
  {
    ...OBLIGATED,
    id: "failed-obligation",
    title: "Failed or rejected obligation",
    where: (row) => ["Pending", "Failed", "Rejected"].includes(row.get(obligation)),
    columns: [...FILING, customerNumber, nameOnFile, decisionDate, obligation, obligationNote],
    onePerGroup: true,
  },
];

const BY_PROGRAM = FORMS.map((form): RegisterView => ({
  id: form.program.id,
  title: `${form.program.name} applications`,
  where: (row) => row.peek(appliedFor) === form.program.name,
  typed: [...FILING, ...linesOf(form), customerNumber, ...figuresOf(form), ...questionsOf(form), ...SIGNATURE],
}));

export const applications: Agreement = agreement(
  {
    id: "applications",
    title: "Pandemic applications",
    summary:
      "Applications for the six pandemic programs. Choose a program under Report for a sheet of its columns alone.",
    family: "Pandemic programs",
    columns: [...KEY, ...FIGURES, ...QUESTIONS, ...SIGNATURE, cautionReason],
    key: KEY,
    headline: [nameOnFile],
    derived: [nameOnFile, override],
    editors: ["county", "state"],
    *check(row) {
      yield* rowFaults(row);
      if (SIGNATURE.some((one) => row.isFilled(one)))
        yield* SIGNATURE.filter((one) => !row.isFilled(one)).map((one) => row.blank(one));
    },
    nationwide: { unit: applicationNumber, actions: [] },
    views: [...BY_PROGRAM, ...REPORTS],
  },
  {
    document: FILING,
    producer: customerNumber,
    signatureType,
    cancelReasons: ["Entered in error", "Withdrawn by the producer", "Replaced by another application"],
    incomplete: (rows) =>
      rows
        .filter((row) => !row.isFilled(signatureDate))
        .map((row) => row.error(signatureDate, "The producer has not signed.", "Record their signature first.")),
    enrolledOnceSigned: true,
    afterApproval: [cautionReason],
    suspendable: true,
    untilCancelled: [override],
    actions: [authorizeOverride],
    consistent: applicationFaults,
    adjustments: ADJUSTMENTS.flatMap((committee) =>
      FIGURES.filter(({ name }) => `coc_${name}` === committee.name).map((own) => [own, committee] as const),
    ),
    signedFor: [...FIGURES.filter((one) => !isCommittees(one)), ...QUESTIONS],
  },
);
