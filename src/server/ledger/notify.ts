// Tells a county what someone outside its office did to its records (2-PDAP 14; 2-ARCPLC 45 and 91).
import type { Register } from "../../core/tables/register.js";
import { chunks, distinctBy } from "../../core/values/collections.js";
import type { Stamp } from "../platform/services.js";
import { inserting, ROWS_A_STATEMENT, type Tx } from "../platform/store.js";
import { enqueue } from "../platform/work.js";

export interface Notice {
  /** The five-digit county that is told. */
  readonly place: string;
  /** What its link in the pane opens. */
  readonly register: Pick<Register, "id">;
  /** One sentence. It is e-mailed too, so it holds no amount, and nothing personal but names. */
  readonly text: string;
}

/** Lists the notices in their counties' panes and queues their e-mail. Equal ones, as from a contract's rows, count once. */
export async function notify({ db }: Tx, notices: readonly Notice[], { at }: Stamp): Promise<void> {
  const rows = distinctBy(notices, ({ place, text }) => `${place}|${text}`).map(({ place, register, text }) => ({
    place,
    register: register.id,
    text,
    at,
    dismissed_by: "",
  }));
  for (const some of chunks(rows, ROWS_A_STATEMENT)) {
    const added = await inserting(db, "notifications", some).returning("id").execute();
    await enqueue(
      db,
      "mail",
      added.map(({ id }) => ({ year: 0, subject: String(id) })),
    );
  }
}
