import type { RecordDocument, RegisterFilter } from "../../api/routes/registers.js";
import type { IsoDate } from "../../core/dates.js";
import type { InputError } from "../../core/problems.js";
import type { Row, RowValues } from "../../core/row.js";
import type { User } from "../../core/users.js";
import type { Stamp } from "../services.js";
import type { Db, Tx } from "../store/store.js";
import type { RecordRow, Revision } from "./records.js";

/** What a register needs of the database beyond keeping its records. All of it is optional. */
export interface RegisterHooks {
  /** Alters the revisions that a user asked for, or adds to them, before they are checked. */
  revise?(
    db: Db,
    revisions: readonly Revision[],
    stamp: Stamp,
  ): Promise<{ revisions: readonly Revision[]; faults: readonly InputError[] }>;
  /** Refuses revisions in view of other records or the ledger. Each error points at its row. */
  check?(db: Db, revisions: readonly Revision[], stamp: Stamp): Promise<InputError[]>;
  /** What follows from saved revisions, in the same transaction. */
  saved?(tx: Tx, revisions: readonly Revision[], stamp: Stamp): Promise<void>;
  /** Revisions that saved ones force on other registers, as a cancellation. They are completed by their own `revise`. */
  entails?(db: Db, revisions: readonly Revision[]): Promise<Revision[]>;
  /** The counties that must agree to these revisions, whatever they do to today's payments, and for which producer. */
  asks?(db: Db, revisions: readonly Revision[]): Promise<{ place: string; customer: string }[]>;
  /** Fills derived columns that change without the record changing. */
  derive?(db: Db, rows: readonly Row[], today: IsoDate): Promise<void>;
  document?(db: Db, id: string, record: RecordRow, row: Row, asOf: IsoDate, user: User): Promise<RecordDocument>;
  /** Once a night, with the `registers` lock held. */
  nightly?(tx: Tx, stamp: Stamp): Promise<void>;
  drafts?(
    db: Db,
    filter: RegisterFilter & { readonly places: readonly string[]; readonly keyPrefix?: string },
  ): Promise<RowValues[]>;
}
