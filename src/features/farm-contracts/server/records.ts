import { programYear } from "../../../core/tables/places.js";
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { findRecords, findRows } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { queuePayment } from "../../agreements/server/obligations.js";
import { FORM_NUMBERS } from "../rules/columns.js";
import { contracts } from "../rules/contracts.js";
import { farmProducers, farms, plantings } from "../rules/farm-registers.js";
import { type Farm, FARM_KEY } from "../rules/farms.js";

/** The register that keeps each part of a farm's record. */
export const FARM_PARTS: Readonly<Record<keyof Farm, Register>> = { lines: farms, people: farmProducers, plantings };

/** From this year a producer's farms count together under the ten-acre rule (7 U.S.C. 9014(d)). */
export const FIRST_COMBINED_YEAR = 2019;

export function farmKey(row: Row): string {
  return row.key(FARM_KEY);
}

/** Looks up the records of the farms that these rows name. A farm that is not on file has an empty one. */
export async function farmsOf(db: Db, rows: readonly Row[]): Promise<(row: Row) => Farm> {
  const keys = new Set(rows.map(farmKey));
  const load = async (register: Register): Promise<Map<string, Row[]>> =>
    groupBy(await findRows(db, register, "together", keys), farmKey);
  const [lines, people, planted] = [await load(farms), await load(farmProducers), await load(plantings)];
  return (row) => ({
    lines: lines.get(farmKey(row)) ?? [],
    people: people.get(farmKey(row)) ?? [],
    plantings: planted.get(farmKey(row)) ?? [],
  });
}

/** The keys of every contract that these farms could have. */
export function contractKeys(farmKeys: Iterable<string>): string[] {
  return [...new Set(farmKeys)].flatMap((key) => FORM_NUMBERS.map((form) => `${key}${form}|`));
}

/** The rows of approved contracts that belong to these rows' producers, in the same year. */
export async function approvedRecordsOf(db: Db, rows: readonly Row[]): Promise<RecordRow[]> {
  const found: RecordRow[] = [];
  for (const [year, own] of groupBy(rows, (row) => Number(row.get(programYear)))) {
    const customers = new Set(own.map((row) => row.get(contracts.rules.producer)));
    found.push(...(await findRecords(db, contracts, "producer", customers, { year })));
  }
  return found.filter(({ status }) => status === STATUS.approved);
}

export function recalculateApproved(db: Db, records: readonly RecordRow[]): Promise<void> {
  const approved = records.filter(({ status }) => status === STATUS.approved);
  return queuePayment(
    db,
    contracts,
    Array.from(
      groupBy(approved, ({ together }) => together),
      ([key, [{ year }]]) => ({ key, year }),
    ),
  );
}
