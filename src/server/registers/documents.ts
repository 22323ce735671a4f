import type { Received } from "../../api/contract.js";
import type { RecordDocument } from "../../api/routes/registers.js";
import { dayOf, type IsoDate } from "../../core/values/dates.js";
import type { Register } from "../../core/tables/register.js";
import type { User } from "../../core/values/users.js";
import { reportSheet } from "../../payments/reports.js";
import { download } from "../platform/downloads.js";
import { notFound } from "../platform/refusals.js";
import type { Clock, Download, Services } from "../platform/services.js";
import { hooksOf } from "./catalog.js";
import { visibleRecord } from "./lists.js";
import { rowOf } from "../ledger/records.js";

export async function documentOf(
  { store: { db }, clock }: Services,
  register: Register,
  user: User,
  query: Received<"GET /:register/document">["query"],
): Promise<RecordDocument> {
  const record = await visibleRecord(db, register, user, query.key);
  const { document } = hooksOf(db, register);
  if (!document || record.removed || !register.documents?.some(({ id }) => id === query.document))
    throw notFound("such document");
  const today = dayOf(clock());
  return document(db, query.document, record, rowOf(register, record), (query.asOf ?? today) as IsoDate, user, today);
}

export function documentPdf(name: string, document: RecordDocument, clock: Clock): Promise<Download> {
  const sheet = { ...reportSheet(document, "", document.rows), paragraphs: document.paragraphs };
  return download(name, "pdf", clock, sheet, () => Promise.resolve({ items: sheet.rows }));
}
