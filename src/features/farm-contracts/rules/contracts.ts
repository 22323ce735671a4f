// CCC-861 and CCC-866 (ARC-CO and PLC), CCC-862 (ARC-IC) and CCC-957 (CTAP): 2-ARCPLC 11 to 58.
import { customerNumber, farmNumber } from "../../../core/calculation/program.js";
import { optional } from "../../../core/tables/columns.js";
import { programYear } from "../../../core/tables/places.js";
import type { RegisterAction } from "../../../core/tables/register.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { mailingAddress } from "../../../payments/registers/producers.js";
import {
  agreement,
  type Agreement,
  decisionDate,
  enrollmentDate,
  required,
  SIGN,
  signatureDate,
  STATUS,
} from "../../agreements/rules/agreement.js";
import { approveLate, lateReason } from "../../agreements/rules/periods.js";
import {
  contractAcres,
  contractCrop,
  contractShare,
  electronicApprover,
  form,
  FORMS,
  kindOf,
  physicalElection,
  refused,
  stateOverride,
  toReview,
  violation,
} from "./columns.js";
import { FAMILY, FARM_KEY, operatorAddress, operatorName, reportedAcres, role } from "./farms.js";
import { CONTRACT_VIEWS } from "./reports.js";
import { inconsistencies, omissions, rowFaults } from "./rules.js";
import { signatureType } from "./signatures.js";

export const FARM_MODIFIED = "Farm Record Modification";
/** From this year ARC-CO always follows the physical county (7 U.S.C. 9017(a); 7 CFR 1412.53(a)). */
export const FIRST_PHYSICAL_YEAR = 2019;

const { initiated, enrolled, approved } = STATUS;
const ELECTING = {
  roles: ["county", "state"],
  from: [initiated, enrolled, approved],
  writes: [physicalElection],
} as const;

export const electPhysical: RegisterAction = {
  ...ELECTING,
  id: "elect-physical",
  label: "Elect physical county",
  apply: (row) => row.set(physicalElection, "Yes"),
  *check(row) {
    if (kindOf(row) !== FORMS.crops) yield row.error(form, "It has no ARC-CO.", "Leave it out.");
    if (Number(row.get(programYear)) >= FIRST_PHYSICAL_YEAR)
      yield row.error(programYear, `From ${FIRST_PHYSICAL_YEAR} the physical county always counts.`, "Leave it out.");
  },
};
export const removePhysical: RegisterAction = {
  ...ELECTING,
  id: "remove-physical",
  label: "Remove physical county",
  apply: (row) => row.set(physicalElection, undefined),
};
const enrollByOverride: RegisterAction = {
  id: "override-enroll",
  label: "Enroll by State override",
  roles: ["state"],
  from: [initiated],
  to: enrolled,
  inputs: [required(enrollmentDate)],
  writes: [stateOverride],
  apply: (row, by) => row.set(stateOverride, by),
  *check(row) {
    if (kindOf(row) === FORMS.individual) yield row.error(form, "It states no shares.", "Enroll it as usual.");
  },
};
export const approveByOverride: RegisterAction = {
  id: "override-approve",
  label: "Approve by State override",
  roles: ["state"],
  from: [enrolled],
  to: approved,
  inputs: [required(decisionDate)],
};

/** 2-ARCPLC 41. */
const approveElectronically: RegisterAction = {
  id: "approve-electronically",
  label: "Approve electronically",
  roles: ["county", "state"],
  from: [enrolled],
  to: approved,
  writes: [electronicApprover, decisionDate],
  apply(row, by, today) {
    row.set(electronicApprover, by);
    row.set(decisionDate, today);
  },
};

export const contracts: Agreement = agreement(
  {
    id: "contracts",
    title: "Contracts",
    summary: "ARC, PLC and CTAP contracts, with a row for each producer and base crop. Approving one pays it.",
    family: FAMILY,
    columns: [
      ...[...FARM_KEY, form, customerNumber, contractCrop, contractShare],
      ...[signatureType, signatureDate, refused, violation],
    ],
    key: [...FARM_KEY, form, customerNumber, contractCrop],
    headline: [nameOnFile, contractShare],
    derived: [nameOnFile, optional(role), toReview, stateOverride, physicalElection, electronicApprover],
    forReports: [contractAcres, reportedAcres, mailingAddress, operatorName, operatorAddress, lateReason],
    editors: ["county", "state"],
    check: rowFaults,
    views: CONTRACT_VIEWS,
    drafts: "Start from farm records",
    rollsOver: true,
    nationwide: { unit: farmNumber, actions: [SIGN] },
  },
  {
    document: [...FARM_KEY, form],
    producer: customerNumber,
    signatureType,
    cancelReasons: [
      ...["Acreage Reporting Violation", "Entered in Error", FARM_MODIFIED, "FAV Violation"],
      ...["Out Transfer", "Producer Withdrew Contract", "Reconstitution"],
    ],
    incomplete: omissions,
    consistent: inconsistencies,
    signedFor: [contractShare],
    afterApproval: [refused, violation],
    untilChanged: [stateOverride, electronicApprover, lateReason],
    untilCancelled: [physicalElection],
    actions: [approveElectronically, electPhysical, removePhysical, enrollByOverride, approveByOverride, approveLate],
  },
);
