// A change that one office asks for, and that reaches another office's payments. Each county concerned has a record of it.
import { column, type Column } from "../../core/tables/columns.js";
import { code, freeText } from "../../core/tables/kinds.js";
import { countyCode, stateCode } from "../../core/tables/places.js";
import type { Register } from "../../core/tables/register.js";

export const REQUEST_STATUS = {
  waiting: "Waiting",
  asked: "Asked",
  approved: "Approved",
  declined: "Declined",
  withdrawn: "Withdrawn",
} as const;

const DERIVED = { need: "optional", width: 50 } as const;

export const requestNumber: Column<string> = column(
  "request_number",
  "Request",
  code(9, "bare"),
  "The request's number.",
  { need: "key" },
);
export const requestedBy: Column<string> = column(
  "requested_by",
  "Asked by",
  freeText(400),
  "Who is asking, and from which office.",
  { ...DERIVED, width: 30 },
);
export const requestedChange: Column<string> = column(
  "requested_change",
  "Change",
  freeText(1000),
  "What would be saved.",
  DERIVED,
);
export const requestEffect: Column<string> = column(
  "request_effect",
  "Effect",
  freeText(1000),
  "What it would do in this county.",
  DERIVED,
);

const { waiting, asked, approved, declined, withdrawn } = REQUEST_STATUS;
const roles = ["county", "state"] as const;

export const changeRequests: Register = {
  id: "change-requests",
  title: "Changes between offices",
  summary:
    "A change that would lower or redirect another county's payments is saved only once that county approves it.",
  family: "Office",
  columns: [stateCode, countyCode, requestNumber],
  key: [stateCode, countyCode, requestNumber],
  headline: [requestedBy, requestedChange, requestEffect],
  derived: [requestedBy, requestedChange, requestEffect],
  editors: [],
  lifeCycle: {
    statuses: [waiting, asked, approved, declined, withdrawn],
    afterChange: {},
    removable: [],
    actions: [
      { id: "approve", label: "Approve", roles, from: [waiting], to: approved, awaited: true, secondPerson: true },
      { id: "decline", label: "Decline", roles, from: [waiting], to: declined },
      { id: "withdraw", label: "Withdraw", roles, from: [asked], to: withdrawn },
    ],
  },
  together: { by: [requestNumber], check: () => [] },
};
