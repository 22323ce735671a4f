import type { AccountKey } from "../../../core/calculation/amounts.js";
import type { Program } from "../../../core/calculation/program.js";
import type { Row, RowValues } from "../../../core/tables/row.js";
import type { InputError } from "../../../core/values/problems.js";
import type { RegisterHooks } from "../../../server/platform/register-hooks.js";
import type { AccountRow, RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import type { Agreement, Rows } from "../rules/agreement.js";

/** A contract or application as it is stored. */
export interface Document {
  /** What its rows have in common. */
  readonly key: string;
  readonly status: string;
  readonly rows: Rows;
  readonly place: string;
  readonly changedAt: string;
}

/** An amount on its way into the ledger, or already there, with the rows that it stands on. */
export interface Payable extends AccountKey {
  readonly item: string;
  readonly rows: readonly Row[];
  /** The document that recorded it, where a sheet did not. */
  readonly document?: string;
}

export interface ProgramRows {
  readonly program: Program;
  readonly rows: readonly RowValues[];
  /** What is left out until its figures are loaded. The rows are recorded, and the obligation stays pending. */
  readonly toCome?: string;
  /** Another document has the unit's earlier items. These are calculated apart, and the accounts keep that one's terms. */
  readonly follows?: boolean;
}

export type Scope = Omit<AccountKey, "customer"> & { readonly programs: readonly Program[] };

/** How one kind of agreement turns into payments. */
export interface PaymentSource {
  readonly agreement: Agreement;
  /** The unit that a document pays on, and under which programs. Once it is approved, it alone says what they pay there. */
  scope(document: Pick<Document, "rows">): Scope;
  /** The programs that no sheet may pay where one of its documents is on file. */
  readonly programsCovered: readonly Program[];
  /** Finds the documents, in any status, that concern each of some amounts of one program. */
  onFile(db: Db, program: Program, amounts: readonly Payable[]): Promise<(amount: Payable) => Document[]>;
  /** Accounts on other units than their own that these rows' documents may concern. */
  alsoConcerned?(db: Db, rows: readonly Row[]): Promise<AccountRow[]>;
  /** Whether a sheet's amount is for someone else who only shares the document's unit. The document leaves it alone. */
  isStranger?(document: Document, amount: Payable): boolean;
  /** Why an approved document's own amounts must wait, by its key. */
  doubts?(db: Db, documents: readonly Document[]): Promise<Map<string, InputError>>;
  /** The other records that the amounts of these rows' documents are calculated from. */
  inputRecords?(db: Db, rows: readonly Row[]): Promise<RecordRow[]>;
  /** An approved document as its programs' rows. An `InputError` leaves its obligation pending, with that reason. */
  rowsOf(db: Db, document: Document): Promise<ProgramRows[]>;
  /** Other documents that are calculated together with it, as a producer's ARC-IC farms are. */
  companions?(db: Db, document: Document): Promise<string[]>;
  /** Its companions only share its unit, so one that cannot be calculated holds up no other. */
  readonly independent?: boolean;
  /** What a producer signs for that another register keeps, as rows of the summary. */
  otherTerms?(db: Db, rows: Rows): Promise<string[][]>;
  /** The register's own hooks, which run besides those of the life cycle. */
  readonly hooks?: RegisterHooks;
}

declare module "../../../server/platform/feature.js" {
  interface FeatureHooks {
    /** The kinds of contract or application through which the feature pays. */
    readonly sources?: readonly PaymentSource[];
  }
}

export function sourcesOf({ features }: Db): PaymentSource[] {
  return features.flatMap(({ sources = [] }) => sources);
}

/** The kind of document that pays a program, or that its payments follow. */
export function sourceOf(db: Db, program: Program): PaymentSource | undefined {
  return sourcesOf(db).findLast(({ programsCovered }) => programsCovered.includes(program));
}
