import { groupBy } from "../../core/collections.js";
import type { Program } from "../../core/program.js";
import type { Db } from "../store/store.js";
import type { Work } from "../work.js";
import { applicationSource } from "./applications/source.js";
import { contractSource } from "./contracts/source.js";
import { dairyContractSource } from "./dairy/contracts.js";
import { dairyOperationSource } from "./dairy/operations.js";
import { documentsOf } from "./documents.js";
import type { Document, PaymentSource, Scope } from "./source.js";

export const PAYMENT_SOURCES: readonly PaymentSource[] = [
  applicationSource,
  dairyOperationSource,
  dairyContractSource,
  contractSource,
];

/** The kind of document that pays a program, or that its payments follow. */
export function sourceOf(program: Program): PaymentSource | undefined {
  return PAYMENT_SOURCES.findLast(({ governs }) => governs.includes(program));
}

/** Which document a piece of queued work is for. */
export function queuedDocument({ subject }: Pick<Work, "subject">): { source: PaymentSource; key: string } | undefined {
  const source = PAYMENT_SOURCES.find(({ agreement }) => subject.startsWith(`${agreement.id} `));
  return source && { source, key: subject.slice(source.agreement.id.length + 1) };
}

export interface QueuedDocument {
  readonly source: PaymentSource;
  readonly document: Document;
  readonly scope: Scope;
  readonly customers: readonly string[];
}

export async function queuedDocuments(db: Db, work: readonly Pick<Work, "subject">[]): Promise<QueuedDocument[]> {
  const found: QueuedDocument[] = [];
  for (const [source, own] of groupBy(
    work.flatMap((one) => queuedDocument(one) ?? []),
    (one) => one.source,
  ))
    for (const document of await documentsOf(
      db,
      source.agreement,
      own.map(({ key }) => key),
    )) {
      const customers = document.rows.map((row) => row.get(source.agreement.rules.producer));
      found.push({ source, document, customers, scope: source.scope(document) });
    }
  return found;
}
