// Why a debt arose, and what follows from that: its basis code, and whether it bears program interest.
import type { IsoDate } from "../../../core/values/dates.js";

export const DEBT_CAUSES = [
  "Payment lowered",
  "Payment limit",
  "AGI",
  "Misrepresentation or fraud",
  "Scheme or device",
  "Conservation compliance",
  "Controlled substance",
  "Member contribution",
  "Substantive change",
  "Other ineligibility",
  "AGI on a conservation contract",
  "Denied market gain",
  "Reversed market gain",
  "PFC reduction",
  "PFC debt",
  "Unpaid premium or fee",
  "Payment to the deceased",
  "Cancelled loan disbursement",
  "Other",
] as const;
export type DebtCause = (typeof DEBT_CAUSES)[number];

/** Of the PFC/DCP transition. */
export function isTransitional(cause: DebtCause): boolean {
  return cause === "PFC reduction" || cause === "PFC debt";
}

/** Notices PL-256 2 F, 3 D and 3 E, and PF-197 2 B. No source gives a code for any other cause. */
export const BASIS_CODES: Readonly<Partial<Record<DebtCause, string>>> = {
  AGI: "427",
  "AGI on a conservation contract": "427",
  "Denied market gain": "Receivable Generated due to Eligibility Issues",
  "Reversed market gain": "Program Earnings Exceeded",
  "PFC reduction": "10-315",
  "PFC debt": "10-428",
};

/** The code for a cause. Any other code is kept, unless it belongs to another cause. */
export function basisCodeFor(cause: DebtCause, typed: string | undefined): string | undefined {
  return BASIS_CODES[cause] ?? (typed && Object.values(BASIS_CODES).includes(typed) ? undefined : typed);
}

const DAIRY: readonly DebtCause[] = [
  "Misrepresentation or fraud",
  "Scheme or device",
  "Conservation compliance",
  "Controlled substance",
];
const COTTON: readonly DebtCause[] = [...DAIRY, "AGI", "Substantive change"];

type Listing = readonly [rule: string, causes: readonly DebtCause[]];

const ARC_PLC: Listing = ["2-ARCPLC 302 B", [...COTTON, "Member contribution"]];
const ELSEWHERE: Listing = ["Notice PL-256 2 F", ["AGI", "AGI on a conservation contract"]];
const LISTINGS: ReadonlyMap<string, Listing> = new Map([
  ["arc-co", ARC_PLC],
  ["pilot-arc-co", ARC_PLC],
  ["arc-ic", ARC_PLC],
  ["plc", ARC_PLC],
  ["ctap", ["1-CTAP 752 B", COTTON]],
  ["mpp", ["2-MPP 206 B", DAIRY]],
]);

const LAST_FREE_MILC_DAY = "2007-06-30";

/** The rule that charges program interest on such a debt, if one does. */
export function programInterestRule(origin: string, cause: DebtCause, established: IsoDate): string | undefined {
  if (origin === "milc") return established > LAST_FREE_MILC_DAY ? "Notice PS-596 6 B" : undefined;
  const [rule, causes] = LISTINGS.get(origin) ?? ELSEWHERE;
  return causes.includes(cause) ? rule : undefined;
}

/** The payment from which a PFC reduction is offset (Notice PF-197 2 B). */
export const TRANSITION = { program: "dcp", year: 2002 } as const;
