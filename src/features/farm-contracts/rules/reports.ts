// The county and State reports of 2-ARCPLC 51 and 56.
import { customerNumber, share } from "../../../core/calculation/program.js";
import type { Column } from "../../../core/tables/columns.js";
import { programYear } from "../../../core/tables/places.js";
import type { RegisterView } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { mailingAddress } from "../../../payments/registers/producers.js";
import { coveredCrop } from "../../../programs/crops/crops.js";
import { baseAcres } from "../../../programs/crops/farm.js";
import { plcYield } from "../../../programs/crops/price-loss.js";
import {
  cancelReason,
  decisionDate,
  ELECTRONIC,
  enrollmentDate,
  type Rows,
  signatureDate,
  STATUS,
} from "../../agreements/rules/agreement.js";
import { contractAcres, electronicApprover, form, FORMS, kindOf, physicalElection, toReview } from "./columns.js";
import {
  type Farm,
  FARM_KEY,
  genericBase,
  isReported,
  linesOf,
  operatorAddress,
  operatorName,
  overrideShare,
  reportedAcres,
  role,
  SMALL_FARM_ACRES,
  stated,
  sumOf,
} from "./farms.js";
import { shareTotals } from "./rules.js";
import { CASH_RENT, hasSigned, lacksSignature, signatureType } from "./signatures.js";

const { initiated, enrolled, approved, cancelled } = STATUS;
const ACTIVE = [initiated, enrolled, approved];

/** The plantings that a contract pays on. */
function paidPlantings([first]: Rows, farm: Farm): readonly Row[] {
  const kind = kindOf(first);
  return kind === FORMS.individual || (kind === FORMS.crops && genericBase(farm).gt(0)) ? farm.plantings : [];
}

const FINDINGS: readonly { id: string; title: string; applies(rows: Rows, farm: Farm): boolean }[] = [
  {
    id: "shares",
    title: "Shares not equal to 100%",
    applies: (rows) => shareTotals(rows).some(({ sum }) => !sum.eq(1)),
  },
  { id: "not-certified", title: "Cropland not reported", applies: (_, farm) => !isReported(farm) },
  {
    id: "ten-acres",
    title: "Ten base acres or less",
    applies: (_, { lines }) => sumOf(lines, baseAcres).lte(SMALL_FARM_ACRES),
  },
  {
    id: "generic-override",
    title: "Generic share override",
    applies: (rows, farm) => paidPlantings(rows, farm).some((one) => one.isFilled(overrideShare)),
  },
  {
    id: "planted-unsigned",
    title: "Planting share without a signature",
    applies: (rows, farm) =>
      paidPlantings(rows, farm).some(
        (one) => one.get(share).gt(0) && !rows.some((row) => row.agrees(one, customerNumber) && hasSigned(row)),
      ),
  },
  {
    id: "generic-no-yield",
    title: "Generic crop without a PLC yield",
    applies: (rows, farm) =>
      kindOf(rows[0]) === FORMS.crops &&
      paidPlantings(rows, farm).some((one) => !stated(linesOf(farm, one.get(coveredCrop)), plcYield)),
  },
];

export function findingsOf(rows: Rows, farm: Farm): string | undefined {
  const found = FINDINGS.filter(({ applies }) => applies(rows, farm));
  return pluck(found, "title").join("; ") || undefined;
}

function signedBy(type: string): (row: Row) => boolean {
  return (row) => row.peek(signatureType) === type;
}

function hasInterest(row: Row): boolean {
  return row.peek(contractAcres)?.gt(0) ?? false;
}

/** A line for each producer on a contract, with their address. */
function byProducer(...columns: Column[]): Pick<RegisterView, "onePerProducer" | "columns"> {
  return {
    onePerProducer: true,
    columns: [...FARM_KEY, form, customerNumber, nameOnFile, role, ...columns, mailingAddress],
  };
}

export const CONTRACT_VIEWS: readonly RegisterView[] = [
  { id: "initiated", title: "Initiated but not enrolled", statuses: [initiated] },
  { id: "enrolled", title: "Enrolled, pending approval", statuses: [enrolled] },
  { id: "approved", title: "Approved", statuses: [approved], dated: decisionDate },
  {
    id: "approved-electronically",
    title: "Approved electronically",
    statuses: [approved],
    where: (row) => row.isFilled(electronicApprover),
  },
  { id: "cancelled", title: "Cancelled", statuses: [cancelled] },
  {
    id: "operators",
    title: "Operators' addresses",
    onePerGroup: true,
    columns: [...FARM_KEY, form, operatorName, operatorAddress, cancelReason],
  },
  { id: "missing-signatures", title: "Missing signatures", statuses: ACTIVE, where: lacksSignature },
  {
    ...byProducer(),
    id: "missing-signatures-addresses",
    title: "Missing signatures, with addresses",
    statuses: ACTIVE,
    // A tenant's share may be in another of their rows.
    where: (row) => lacksSignature(row) || (!row.isFilled(signatureType) && hasInterest(row)),
  },
  { ...byProducer(signatureDate), id: "electronic", title: "Electronic signatures", where: signedBy(ELECTRONIC) },
  { id: "cash-rent", title: "Cash rent certifications", statuses: ACTIVE, where: signedBy(CASH_RENT) },
  {
    ...byProducer(contractAcres),
    id: "sharing",
    title: "Producers with a share, with addresses",
    statuses: [enrolled, approved],
    where: (row) => (kindOf(row) === FORMS.individual ? row.isFilled(signatureType) : hasInterest(row)),
  },
  {
    ...byProducer(contractAcres, reportedAcres),
    id: "over-reported",
    title: "Contract acres above reported acres",
    statuses: [enrolled, approved],
    where: (row) => kindOf(row) !== FORMS.cotton && row.get(contractAcres).gt(row.peek(reportedAcres) ?? 0),
  },
  { id: "physical", title: "Physical county elected", where: (row) => row.isFilled(physicalElection) },
  ...FINDINGS.map(({ id, title }) => ({
    id,
    title,
    statuses: ACTIVE,
    where: (row: Row) => row.peek(toReview)?.includes(title) ?? false,
  })),
  {
    id: "late",
    title: "Enrolled after September 30",
    dated: enrollmentDate,
    where: (row) => (row.peek(enrollmentDate) ?? "") > `${row.get(programYear)}-09-30`,
  },
];
