// The contract collection table of 2-DMC 302, with the money received.
import type { RecordDocument } from "../../../api/routes/registers.js";
import { formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import { placeName, programYear } from "../../../core/tables/places.js";
import { describeRecord, ownPlace } from "../../../core/tables/register.js";
import { CHARGES, dueDate, remittancesOf, partOf, type BillLine } from "../rules/bills.js";
import { isMpp } from "../rules/contracts.js";
import { describeCoverage, type Filed } from "../rules/coverage.js";
import { operation } from "../rules/operations.js";
import { applied, itemNumber, receivedDate, remittanceType } from "../rules/remittances.js";
import type { Books } from "./books.js";

const NAMES = { fee: "Administrative fee", premium: "Premium", supplemental: "Supplemental premium" } as const;
const PARTS: readonly (readonly [keyof BillLine, string])[] = [
  ["due", "For the year"],
  ["waived", "Waived"],
  ["credited", "MPP credit"],
  ["billed", "Billed"],
  ["deducted", "From payments"],
  ["paid", "Paid"],
  ["receivable", "Receivable"],
  ["balance", "Balance due"],
];

export function statementOf(books: Books, filed: Filed): RecordDocument {
  const [contract] = filed.rows;
  const [file, bills] = [books.fileOf(contract), books.billsOf(filed)];
  const remainders = [
    ["Refund due", bills.refund],
    ["To be taken off the receivable overnight", bills.overbilled],
    ["Remaining premium credit", bills.creditLeft],
  ] as const;
  return {
    title: `${contract.get(programYear)} ${isMpp(contract) ? "MPP-Dairy" : "DMC"} statement: operation ${contract.get(operation)}, ${placeName(ownPlace(contract))}`,
    note: `The contract is ${filed.status}. The fee is billed once all have signed, and premiums on approval. An unpaid bill becomes a receivable on ${formatDate(dueDate(contract))}.`,
    paragraphs: [
      `Periods covered: ${describeCoverage(file, contract)}.`,
      ...remittancesOf(file, contract).map((one) =>
        describeRecord([receivedDate, remittanceType, itemNumber, applied], one),
      ),
      ...remainders.filter(([, amount]) => amount.gt(0)).map(([label, amount]) => `${label}: ${formatMoney(amount)}.`),
    ],
    columns: [
      { header: "Item", width: 22 },
      ...PARTS.map(([, header]) => ({ header, width: 12, type: "money" as const })),
    ],
    rows: [
      ...CHARGES.map((name) => [NAMES[name], ...PARTS.map(([part]) => bills.lines[name][part].toFixed(2))]),
      ["Total", ...PARTS.map(([part]) => partOf(bills, part).toFixed(2))],
    ],
  };
}
