/** Where an account stands after a run, in the words that sheets and reports use. */
export const ACCOUNT_STATUSES = {
  queued: "Recorded",
  held: "Held",
  "not-payable": "Not payable",
  zero: "Computed to zero",
  "no-funds": "Waiting for funds",
  "to-certify": "To certify",
  "to-sign": "To sign",
  paid: "Signed",
  overpaid: "Overpaid",
} as const;
export type AccountStatus = keyof typeof ACCOUNT_STATUSES;

/** A payment goes from `to-certify` to `signed`, and an overpayment from `pending` to `receivable`, unless cancelled first. */
export const PAYMENT_STATUSES = {
  "to-certify": "To certify",
  "to-sign": "To sign",
  signed: "Signed",
  pending: "Pending overpayment",
  receivable: "Sent to receivables",
  cancelled: "Cancelled",
} as const;
export type PaymentStatus = keyof typeof PAYMENT_STATUSES;

/** What can be done on the worklist, to payments in which status, and by whom. */
export const WORKLIST_STEPS = {
  certify: { from: "to-certify", to: "to-sign", roles: ["certifier"], label: "Certify", done: "certified" },
  sign: { from: "to-sign", to: "signed", roles: ["signer"], label: "Sign", done: "signed" },
  send: {
    from: "pending",
    to: "receivable",
    roles: ["county", "certifier", "signer"],
    label: "Send to receivables",
    done: "sent to receivables",
  },
} as const;
export type WorklistStep = keyof typeof WORKLIST_STEPS;

export const WORKLIST_STEP_NAMES = Object.keys(WORKLIST_STEPS) as WorklistStep[];

export function isUnsigned({ status }: { readonly status: PaymentStatus }): boolean {
  return status === "to-certify" || status === "to-sign";
}
