import type { RegisterFilter } from "../../api/routes/registers.js";
import type { InputError } from "../../core/problems.js";
import type { Row, RowValues } from "../../core/row.js";
import type { Stamp } from "../services.js";
import type { Db, Tx } from "../store/store.js";
import type { Revision } from "./records.js";

/** What a register needs of the database beyond keeping its records. All of it is optional. */
export interface RegisterHooks {
  /** Refuses revisions in view of other records or the ledger. Each error points at its row. */
  check?(db: Db, revisions: readonly Revision[]): Promise<InputError[]>;
  /** What follows from saved revisions, in the same transaction. */
  saved?(tx: Tx, revisions: readonly Revision[], stamp: Stamp): Promise<void>;
  /** Fills derived columns that change without the record changing. */
  derive?(db: Db, rows: readonly Row[], today: string): Promise<void>;
  drafts?(db: Db, filter: RegisterFilter & { readonly places: readonly string[] }): Promise<RowValues[]>;
}
