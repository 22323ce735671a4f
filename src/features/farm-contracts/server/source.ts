import { approvalDate, customerNumber, farmNumber } from "../../../core/calculation/program.js";
import { programYear, stateCode } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import { distinctBy, groupBy, pluck } from "../../../core/values/collections.js";
import { baseAcres } from "../../../programs/crops/farm.js";
import { ctap } from "../../../programs/ctap/index.js";
import { pilotArcCo } from "../../../programs/pilot-arc-co/index.js";
import { accountsOnUnits } from "../../../server/ledger/accounts.js";
import { findRecords, findRows, rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { documentsOf } from "../../agreements/server/documents.js";
import type { Document, Payable, PaymentSource, ProgramRows } from "../../agreements/server/source.js";
import { form, FORMS, kindOf, NEWER_FORM } from "../rules/columns.js";
import { contracts } from "../rules/contracts.js";
import { farmProducers } from "../rules/farm-registers.js";
import { baseCrop, election, type Farm, SMALL_FARM_ACRES, sumOf } from "../rules/farms.js";
import { paymentRows, PROGRAMS_OF } from "../rules/payment-rows.js";
import { contractHooks } from "./hooks.js";
import { approvedRecordsOf, FARM_PARTS, farmKey, farmsOf, FIRST_COMBINED_YEAR } from "./records.js";

/** Those of a small farm's producers whose farms, in any county, together pass the ten-acre rule. */
async function withOtherFarms(db: Db, { lines, people }: Farm, year: number): Promise<Set<string>> {
  if (year < FIRST_COMBINED_YEAR || sumOf(lines, baseAcres).gt(SMALL_FARM_ACRES)) return new Set();
  const customers = people.map((one) => one.get(customerNumber));
  const interests = await findRows(db, farmProducers, "producer", customers, year);
  const farmOf = await farmsOf(db, interests);
  const passing = [...groupBy(interests, (one) => one.get(customerNumber))].filter(([, own]) =>
    sumOf(
      own.flatMap((one) => farmOf(one).lines),
      baseAcres,
    ).gt(SMALL_FARM_ACRES),
  );
  return new Set(passing.map(([customer]) => customer));
}

/** Where a sheet recorded the account first, its original approval date stands (2-ARCPLC 266 C). */
async function withRecordedDates(db: Db, document: Document, all: readonly ProgramRows[]): Promise<ProgramRows[]> {
  const accounts = await accountsOnUnits(db, [contractSource.scope(document)]);
  return all.map(({ program, rows }) => ({
    program,
    rows: rows.map((values) => {
      const own = accounts.find((one) => one.program === program.id && one.customer === values[customerNumber.name]);
      return own?.approval_date ? { ...values, [approvalDate.name]: own.approval_date } : values;
    }),
  }));
}

export const contractSource: PaymentSource = {
  agreement: contracts,
  hooks: contractHooks,

  scope: ({ rows: [row] }) => ({
    year: Number(row.get(programYear)),
    county: ownPlace(row),
    unit: row.get(farmNumber),
    programs: PROGRAMS_OF[kindOf(row)],
  }),

  programsCovered: [...Object.values(PROGRAMS_OF).flat(), pilotArcCo],
  async onFile(db, program, amounts) {
    // CCC-861 and CCC-862 are for the same base acres, so either one speaks for ARC and PLC alike.
    const forms = program === ctap ? [FORMS.cotton] : [FORMS.crops, NEWER_FORM, FORMS.individual];
    const keysOf = ({ year, county, unit }: Payable): string[] =>
      forms.map((one) => `${year}|${county.slice(0, 2)}|${county.slice(2)}|${unit}|${one}|`);
    const found = new Map((await documentsOf(db, contracts, amounts.flatMap(keysOf))).map((one) => [one.key, one]));
    return (amount) => keysOf(amount).flatMap((key) => found.get(key) ?? []);
  },
  async inputRecords(db, rows) {
    const found: RecordRow[] = [];
    for (const register of Object.values(FARM_PARTS))
      found.push(...(await findRecords(db, register, "together", rows.map(farmKey))));
    return found;
  },
  async rowsOf(db, document) {
    const { rows } = document;
    const farm = (await farmsOf(db, rows))(rows[0]);
    const passing = await withOtherFarms(db, farm, Number(rows[0].get(programYear)));
    return withRecordedDates(db, document, paymentRows(rows, farm, passing));
  },

  async otherTerms(db, rows) {
    if (kindOf(rows[0]) === FORMS.cotton) return [];
    const elected = (await farmsOf(db, rows))(rows[0]).lines.filter((line) => line.isFilled(election));
    return distinctBy(elected, (line) => line.get(baseCrop)).map((line) => [
      "Program elected",
      line.get(baseCrop),
      line.get(election),
    ]);
  },

  async companions(db, { rows }) {
    if (kindOf(rows[0]) !== FORMS.individual) return [];
    const others = (await approvedRecordsOf(db, rows)).filter(
      (record) => rowOf(contracts, record).key([stateCode, form]) === rows[0].key([stateCode, form]),
    );
    return [...new Set(pluck(others, "together"))];
  },
};
