// The checks that disburse a loan (2-FSFL 400).
import { optional } from "../../../core/tables/columns.js";
import type { Register, RegisterAction } from "../../../core/tables/register.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { WORKLIST_STEPS } from "../../../payments/statuses.js";
import { CHECK, certifiedBy, FAMILY, LOAN_KEY, signedBy } from "./columns.js";
import { OFFICE } from "./life-cycle.js";

export const CHECK_STATUS = {
  draft: "Draft",
  toCertify: "To certify",
  toSign: "To sign",
  signed: "Signed",
  cancelled: "Cancelled",
} as const;
const { draft, toCertify, toSign, signed } = CHECK_STATUS;

const certify: RegisterAction = {
  id: "certify",
  label: "Certify",
  roles: WORKLIST_STEPS.certify.roles,
  from: [toCertify],
  to: toSign,
  awaited: true,
  apply: (row, by) => row.set(certifiedBy, by),
};

const sign: RegisterAction = {
  id: "sign",
  label: "Sign",
  roles: WORKLIST_STEPS.sign.roles,
  from: [toSign],
  to: signed,
  awaited: true,
  secondTo: certify,
  apply: (row, by) => row.set(signedBy, by),
};

export const checkRequests: Register = {
  id: "loan-check-requests",
  title: "Loan check requests",
  summary:
    "The checks that disburse a loan. Once they are requested on the loan, one person certifies and another signs.",
  family: FAMILY,
  columns: [...LOAN_KEY, ...Object.values(CHECK)],
  key: [...LOAN_KEY, CHECK.number],
  headline: [nameOnFile, CHECK.amount, CHECK.payee],
  derived: [nameOnFile, optional(certifiedBy), optional(signedBy)],
  editors: OFFICE,
  lifeCycle: {
    statuses: [draft, toCertify, toSign, signed, CHECK_STATUS.cancelled],
    afterChange: { [draft]: draft },
    removable: [draft],
    actions: [certify, sign],
  },
  together: {
    by: LOAN_KEY,
    check(rows) {
      const own = rows.filter((row) => !row.isFilled(CHECK.payee));
      return (own.length > 1 ? own : []).map((row) =>
        row.error(CHECK.payee, "Only one check may go to the borrower.", "Name a payee, or combine the checks."),
      );
    },
  },
};
