import { customerNumber, producerName } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { operatorAddress, operatorName, operatorOf, type Farm } from "../rules/farms.js";
import { mailingAddress, producers } from "../../../payments/registers/producers.js";
import { findRows } from "../../../server/ledger/records.js";
import type { Db } from "../../../server/platform/store.js";

/** Fills in each row's operator, and the address of its own producer if it has one, as Producers has them today. */
export async function showContacts(db: Db, rows: readonly Row[], farmOf: (row: Row) => Farm): Promise<void> {
  const named = rows.flatMap((row) => [operatorOf(farmOf(row)) ?? [], row.peek(customerNumber) ?? []].flat());
  const onFile = await findRows(db, producers, "producer", new Set(named));
  const byNumber = new Map<string | undefined, Row>(onFile.map((one) => [one.get(customerNumber), one]));
  for (const row of rows) {
    const operator = byNumber.get(operatorOf(farmOf(row)));
    row.set(operatorName, operator?.peek(producerName));
    row.set(operatorAddress, operator?.peek(mailingAddress));
    row.set(mailingAddress, byNumber.get(row.peek(customerNumber))?.peek(mailingAddress));
  }
}
