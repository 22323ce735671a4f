// A producer's own part of each contract and application, whichever register holds it.
import { createHash } from "node:crypto";
import type { OwnAgreement } from "../../../api/routes/producer.js";
import type { RegisterAction } from "../../../core/tables/register.js";
import { groupBy } from "../../../core/values/collections.js";
import { invariant } from "../../../core/values/problems.js";
import type { User } from "../../../core/values/users.js";
import { findRecords } from "../../../server/ledger/records.js";
import { Refused } from "../../../server/platform/refusals.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { type Agreement, decisionDate, enrollmentDate, SIGN, signatureDate } from "../rules/agreement.js";
import { documentOf } from "./documents.js";
import { type PaymentSource, sourcesOf } from "./source.js";
import { summaryOf } from "./summary.js";

export interface Own {
  readonly source: PaymentSource;
  readonly records: readonly [RecordRow, ...RecordRow[]];
}

/** Everything that a producer can reach is found here, by the customer number that they signed in with. */
export async function ownAgreements(db: Db, { customer }: User): Promise<Own[]> {
  const all: Own[] = [];
  for (const source of sourcesOf(db)) {
    const found = await findRecords(db, source.agreement, "producer", customer ? [customer] : []);
    for (const records of groupBy(
      found.sort((a, b) => a.id - b.id),
      ({ together }) => together,
    ).values())
      all.push({ source, records });
  }
  return all;
}

/** Another producer's gets the same answer as one that does not exist. */
export async function ownAgreement(
  db: Db,
  user: User,
  { register, document }: Pick<OwnAgreement, "register" | "document">,
): Promise<Own> {
  const own = (await ownAgreements(db, user)).find(
    ({ source, records }) => source.agreement.id === register && records[0].together === document,
  );
  if (!own)
    throw new Refused(404, "You have no such contract or application.", "Reload the page, or ask your county office.");
  return own;
}

export function signing({ lifeCycle }: Agreement): RegisterAction {
  const action = lifeCycle?.actions.find(({ id }) => id === SIGN);
  invariant(action, "every agreement can be signed");
  return action;
}

/** Only what they sign for is listed, so that a column added for the office stays there. */
export async function describeOwn(db: Db, { source, records }: Own): Promise<OwnAgreement> {
  const { agreement } = source;
  const [[first], document] = [records, documentOf(agreement, records)];
  const { rows } = document;
  const { signedFor = [], signatureType } = agreement.rules;
  const shown = [...agreement.key, ...signedFor, signatureType, signatureDate].map(({ name }) => name);
  const columns = agreement.columns.filter(({ name }) => shown.includes(name));
  const theirs = { ...agreement, columns, derived: [enrollmentDate, decisionDate] };
  const summary = summaryOf(theirs, document, first.place);
  const terms = (await source.otherTerms?.(db, rows)) ?? [];
  return {
    register: agreement.id,
    document: first.together,
    signable: signing(agreement).from.includes(first.status) && rows.some((row) => !row.isFilled(signatureType)),
    version: createHash("sha256")
      .update([...records.map(({ id, version }) => `${id}.${version}`), ...terms].join())
      .digest("hex"),
    summary: { ...summary, rows: [...summary.rows, ...terms] },
  };
}
