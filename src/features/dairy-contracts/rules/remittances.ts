// Money received on a contract's bills (2-DMC 111), and refunds of it (2-MPP 88 B).
import { column, optional, type Column } from "../../../core/tables/columns.js";
import {
  CORRECTION_COLUMNS,
  correctionActions,
  dropCorrection,
  waitingCorrection,
} from "../../../core/tables/corrections.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { choice, date, freeText, money, textKind } from "../../../core/tables/kinds.js";
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import type { InputError } from "../../../core/values/problems.js";
import { cancelReason, required, STATUS } from "../../agreements/rules/agreement.js";
import { CONTRACT } from "./contracts.js";
import { FAMILY } from "./operations.js";

export const RECORDED = "Recorded";
export const REFUND = "Refund";
const CASH = "Cash and coin";

export const remittanceType: Column<string> = column(
  "remittance_type",
  "Remittance type",
  choice([CASH, "Cashier's check", "Money order", "Multi-party check", "Personal check", "Wire transfer", REFUND]),
  "How it was paid. Refund records money paid back to the operation.",
  { need: "key", width: 18 },
);
export const itemNumber: Column<string> = optional(
  column(
    "item_number",
    "Check or item number",
    // One spelling, or the same check could be entered again as 0101.
    textKind((text) =>
      freeText(30)
        .parse(text, {})
        .toUpperCase()
        .replace(/^0+(?=.)/, ""),
    ),
    "The number on the check, money order or wire. Only cash has none.",
    { width: 12 },
  ),
);
export const receivedDate: Column<IsoDate> = column(
  "received_date",
  "Date received",
  date,
  "When the county office received it.",
  { need: "key", width: 12 },
);
export const remitted: Column<Decimal> = column(
  "remittance_amount",
  "Remittance amount",
  money(2, "positive"),
  "The whole remittance, with any part for other programs.",
  { width: 13 },
);
export const applied: Column<Decimal> = column(
  "applied_amount",
  "Amount applied",
  money(2, "positive"),
  "The part that is for this contract.",
  { width: 13 },
);

/** Negative for a refund. */
export function received(remittance: Row): Decimal {
  return remittance.get(remittanceType) === REFUND ? remittance.get(applied).neg() : remittance.get(applied);
}

function* remittanceFaults(row: Row): Iterable<InputError> {
  if (row.get(remittanceType) !== CASH && !row.isFilled(itemNumber)) yield row.blank(itemNumber);
  if (row.get(applied).gt(row.get(remitted)))
    yield row.error(applied, "It is more than the remittance.", "Apply no more than was received.");
}

const OFFICE = ["county", "state"] as const;

export const dairyRemittances: Register = {
  id: "dairy-remittances",
  title: "Dairy remittances",
  summary:
    "Fees and premiums received on dairy contracts, and refunds. A wrong amount is corrected. After any other mistake, cancel the remittance and enter it again.",
  family: FAMILY,
  columns: [...CONTRACT, remittanceType, itemNumber, receivedDate, remitted, applied],
  key: [...CONTRACT, remittanceType, itemNumber, receivedDate],
  headline: [applied, waitingCorrection],
  derived: [cancelReason, ...CORRECTION_COLUMNS],
  editors: OFFICE,
  lifeCycle: {
    statuses: [RECORDED, STATUS.cancelled],
    afterChange: { [STATUS.cancelled]: RECORDED },
    removable: [],
    actions: [
      {
        ...{
          id: "cancel",
          label: "Cancel remittance",
          roles: OFFICE,
          from: [RECORDED],
          to: STATUS.cancelled,
          previewed: true,
        },
        inputs: [required(cancelReason)],
        apply: dropCorrection,
      },
      {
        id: "restore",
        label: "Undo cancellation",
        roles: OFFICE,
        from: [STATUS.cancelled],
        to: RECORDED,
        previewed: true,
      },
      ...correctionActions({
        roles: OFFICE,
        statuses: [RECORDED],
        entries: [remitted, applied],
        check: remittanceFaults,
      }),
    ],
  },
  check: remittanceFaults,
};
