import type { RecordDocument, RegisterFilter } from "../../api/routes/registers.js";
import type { Register } from "../../core/tables/register.js";
import type { Row, RowValues } from "../../core/tables/row.js";
import type { IsoDate } from "../../core/values/dates.js";
import type { InputError } from "../../core/values/problems.js";
import type { User } from "../../core/values/users.js";
import type { RecordRow } from "./schema.js";
import type { Stamp } from "./services.js";
import type { Db, Tx } from "./store.js";

/** A record's next version. */
export interface Revision {
  readonly register: Register;
  readonly before?: RecordRow;
  /** Its values from now on; for a removal, those that it had. */
  readonly row: Row;
  readonly place: string;
  readonly status: string;
  readonly removed?: boolean;
  /** What its history calls this; "Entered" and "Changed" are the two that count as typing in it. */
  readonly action: string;
  /** Made by another county, under nationwide service. */
  readonly visiting?: boolean;
}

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
  asks?(db: Db, revisions: readonly Revision[]): Promise<{ place: string; customer: string; text?: string }[]>;
  /** Whose statements these records stand in, for a register that does not name a producer itself. */
  parties?(db: Db, rows: readonly Row[]): Promise<string[]>;
  /** Whether a recording county is told when another office enters a record that names its producer. */
  readonly tellsRecordingCounty?: boolean;
  /** Fills derived columns that change without the record changing. */
  derive?(db: Db, rows: readonly Row[], today: IsoDate): Promise<void>;
  document?(
    db: Db,
    id: string,
    record: RecordRow,
    row: Row,
    asOf: IsoDate,
    user: User,
    today: IsoDate,
  ): Promise<RecordDocument>;
  /** Takes out of stored rows what the record's own county may not read, before its history shows them. */
  conceal?(db: Db, rows: readonly Row[]): Promise<void>;
  /** Once a night, with the `registers` lock held. */
  nightly?(tx: Tx, stamp: Stamp): Promise<void>;
  drafts?(
    db: Db,
    filter: RegisterFilter & { readonly places: readonly string[]; readonly keyPrefix?: string },
  ): Promise<RowValues[]>;
}
