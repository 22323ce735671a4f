import type { AccountKey } from "../../core/amounts.js";
import type { Program } from "../../core/program.js";
import type { RowValues } from "../../core/row.js";
import type { Agreement, Rows } from "../../payments/agreements/agreement.js";
import type { RegisterHooks } from "../registers/hooks.js";
import type { Db } from "../store/store.js";

/** A contract or application as it is stored. */
export interface Document {
  /** What its rows have in common. */
  readonly key: string;
  readonly status: string;
  readonly rows: Rows;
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

export function unitOf({ year, county, unit }: Omit<Scope, "programs">): string {
  return `${year}|${county}|${unit}`;
}

/** How one kind of agreement turns into payments. */
export interface PaymentSource {
  readonly agreement: Agreement;
  /** The unit that a document pays on, and under which programs. Once it is approved, it alone says what they pay there. */
  scope(document: Document): Scope;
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
