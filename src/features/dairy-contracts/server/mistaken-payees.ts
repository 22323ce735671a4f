// Someone who was paid on a contract by mistake owes back only what they received. The premium is the operation's to pay.
import { sql } from "kysely";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { addCents } from "../../../core/values/money.js";
import { findRows } from "../../../server/ledger/records.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Tx } from "../../../server/platform/store.js";
import { overpaymentId } from "../../receivables/rules/columns.js";
import { findReceivables, postEvents } from "../../receivables/server/receivable.js";
import { dairyContracts } from "../rules/contracts.js";
import { hasPart } from "../rules/coverage.js";
import { contractOf, filesOf } from "./files.js";
import { recalculateContracts } from "./review.js";
import { accountOf, giveBack, overpaidAccount, withheldFrom } from "./withheld.js";

/** Once all of such a person's payments are in receivables, their premium comes off that debt and is billed again. */
export async function returnWithheldPremium({ db }: Tx, stamp: Stamp): Promise<void> {
  const withheld = await withheldFrom(db, sql`accounts.signed = 0`);
  for (const own of groupBy(withheld, (one) => `${accountOf(one)} ${one.operation}`).values()) {
    const [[{ operation, year, county, unit, customer }], cents] = [own, addCents(pluck(own, "cents"))];
    if (cents === 0) continue;
    const key = `${operation}|${year}|${county.slice(0, 2)}|${county.slice(2)}|${unit}|`;
    const [row] = await findRows(db, dairyContracts, "together", [key]);
    const file = row && (await filesOf(db, [row]))(operation);
    const contract = file && contractOf(file, row);
    if (!contract || hasPart(file, contract.rows, customer)) continue;
    const debt = (await findReceivables(db, "producer", [customer])).findLast(
      (one) => one.row.isFilled(overpaymentId) && accountOf(overpaidAccount(one)) === accountOf(own[0]),
    );
    if (!debt || debt.record.status === "Written off") continue;
    giveBack(debt, operation, cents, dayOf(stamp.at));
    await postEvents(db, [debt], stamp);
    await recalculateContracts(db, [row]);
  }
}
