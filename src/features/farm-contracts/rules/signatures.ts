// Who must sign a contract, and in which ways they may (2-ARCPLC 22 C and E).
import { column, type Column } from "../../../core/tables/columns.js";
import { choice } from "../../../core/tables/kinds.js";
import type { InputError } from "../../../core/values/problems.js";
import { share } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { listOf } from "../../../core/values/text.js";
import { ELECTRONIC, signatureDate } from "../../agreements/rules/agreement.js";
import { OWNERS, role, TENANT } from "./farms.js";

const SIGNED = ["Paper", "FAX", ELECTRONIC];
export const CASH_RENT = "Cash Rent Certification";

/** These stand in for the signature of someone with no share, if they are of these types. */
const IN_PLACE: Readonly<Record<string, readonly string[]>> = {
  "Cash Lease": [...OWNERS, "Operator"],
  "Undivided Interest": OWNERS,
  "Spouse/Joint Owner": OWNERS,
  [CASH_RENT]: OWNERS,
  "No Interest in DCP Cropland": OWNERS,
  "Joint Venture/No ID": [...OWNERS, "Operator"],
  "Prior Contract Signature": OWNERS,
};

export const signatureType: Column<string> = column(
  "signature_type",
  "Signature type",
  choice([...SIGNED, ...Object.keys(IN_PLACE)]),
  "How the producer signed; blank until they have.",
  { need: "optional", aliases: ["type of signature"], width: 16 },
);

export function hasShare(row: Row): boolean {
  return row.peek(share)?.gt(0) ?? false;
}

/** Only a producer's own signature lets them be paid. */
export function hasSigned(row: Row): boolean {
  return SIGNED.includes(row.peek(signatureType) ?? "");
}

export function lacksSignature(row: Row): boolean {
  return !row.isFilled(signatureType) && (hasShare(row) || row.peek(role) !== TENANT);
}

/** `standing` is the producer's type on the farm, where it is known. */
export function* signatureFaults(row: Row, standing?: string): Iterable<InputError> {
  const type = row.peek(signatureType);
  const allowed = IN_PLACE[type ?? ""];
  if (!type && row.isFilled(signatureDate)) yield row.blank(signatureType);
  if (hasSigned(row) && !row.isFilled(signatureDate)) yield row.blank(signatureDate);
  if (allowed && hasShare(row))
    yield row.error(signatureType, `${type} is for a producer with no share.`, "Have them sign, or remove the share.");
  if (allowed && standing && !allowed.includes(standing))
    yield row.error(
      signatureType,
      `${type} is for an ${listOf(allowed, "or").toLowerCase()}, not an ${standing.toLowerCase()}.`,
      "Choose another type.",
    );
}
