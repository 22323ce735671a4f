import { distinctBy, pluck } from "../../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { toDollars, type Cents } from "../../../core/values/money.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";
import { invariant } from "../../../core/values/problems.js";
import { customerNumber, producerName } from "../../../core/calculation/program.js";
import { Row } from "../../../core/tables/row.js";
import { unlikeTaxId, withoutTaxIds } from "../../../core/values/text.js";
import { BASIS_CODES, type DebtCause } from "../rules/causes.js";
import * as debt from "../rules/columns.js";
import { receivables } from "../rules/receivables.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { producers } from "../../../payments/registers/producers.js";
import { findRecords, findRows, saveRevisions } from "../../../server/ledger/records.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Tx } from "../../../server/platform/store.js";

export interface NewReceivable {
  /** Names its source, once in the county and in at most 120 characters, such as `OP-12`. */
  readonly reference: string;
  readonly customer: string;
  /** State and county, five digits. */
  readonly county: string;
  /** A program's id, or another origin in at most 40 characters. */
  readonly origin: string;
  readonly year: number;
  readonly unit?: string;
  readonly principal: Cents;
  readonly cause: DebtCause;
  /** Today unless stated. */
  readonly established?: IsoDate;
  /** The last disbursement, from which any program interest runs. */
  readonly disbursed?: IsoDate;
  readonly remarks?: string;
  /** The overpayment that it is, or is part of. */
  readonly overpayment?: number;
}

export function remarksOf(text: string = ""): string | undefined {
  return withoutTaxIds(text).slice(0, 500).trim() || undefined;
}

function rowFor(one: NewReceivable, name: string | undefined, stamp: Stamp): Row {
  invariant(one.principal > 0, "a debt is above zero");
  const row = new Row();
  row.set(stateCode, one.county.slice(0, 2));
  row.set(countyCode, one.county.slice(2));
  row.set(debt.debtReference, debt.debtReference.kind.parse(unlikeTaxId(one.reference), {}));
  row.set(customerNumber, one.customer);
  row.set(nameOnFile, name);
  row.set(debt.debtOrigin, debt.debtOrigin.kind.parse(one.origin, {}));
  row.set(debt.debtYear, String(one.year));
  row.set(debt.debtUnit, one.unit);
  row.set(debt.debtPrincipal, toDollars(one.principal));
  row.set(debt.debtCause, one.cause);
  row.set(debt.basisCode, BASIS_CODES[one.cause]);
  row.set(debt.establishedOn, one.established ?? dayOf(stamp.at));
  row.set(debt.disbursedOn, one.disbursed);
  row.set(debt.debtRemarks, remarksOf(one.remarks));
  row.set(debt.debtSource, "Automatic");
  row.set(debt.overpaymentId, one.overpayment?.toString());
  return row;
}

/**
 * Establishes each debt whose reference is new to its county, and gives the record keys of all of them. The caller
 * holds the `registers` lock; if only shared, it also holds whatever the reference names.
 */
export async function establishReceivables(
  { db }: Pick<Tx, "db">,
  debts: readonly NewReceivable[],
  stamp: Stamp,
): Promise<string[]> {
  const customers = pluck(debts, "customer");
  const onFile = await findRows(db, producers, "producer", customers);
  const names = new Map(onFile.map((row) => [row.get(customerNumber), row.peek(producerName)]));
  const asked = debts.map((one) => {
    const row = rowFor(one, names.get(one.customer), stamp);
    return { row, place: one.county, key: row.key(receivables.key) };
  });
  const keys = pluck(asked, "key");
  const found = await findRecords(db, receivables, "key", keys, { removedToo: true });
  const stored = new Map(found.map((record) => [record.key, record]));
  const revisions = distinctBy(asked, ({ key }) => key)
    .filter(({ key }) => stored.get(key)?.removed !== 0)
    .map(({ row, place, key }) => ({
      register: receivables,
      before: stored.get(key),
      row,
      place,
      status: "Open",
      action: "Established",
    }));
  await saveRevisions(db, revisions, stamp);
  return keys;
}
