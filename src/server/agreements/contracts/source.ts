import { groupBy } from "../../../core/collections.js";
import { programYear, stateCode } from "../../../core/places.js";
import { customerNumber, farmNumber } from "../../../core/program.js";
import { ownPlace } from "../../../core/register.js";
import { form, FORMS } from "../../../payments/agreements/contracts/columns.js";
import { contracts } from "../../../payments/agreements/contracts/contracts.js";
import { farmProducers, SMALL_FARM_ACRES, sumOf, type Farm } from "../../../payments/agreements/contracts/farms.js";
import { paymentRows, PROGRAMS_OF } from "../../../payments/agreements/contracts/payment-rows.js";
import { baseAcres } from "../../../programs/crops/farm.js";
import { findRows, rowOf } from "../../registers/records.js";
import type { Db } from "../../store/store.js";
import type { PaymentSource } from "../source.js";
import { contractHooks } from "./hooks.js";
import { approvedRecordsOf, farmsOf, FIRST_COMBINED_YEAR } from "./records.js";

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

export const contractSource: PaymentSource = {
  agreement: contracts,
  hooks: contractHooks,

  scope: ({ rows: [row] }) => ({
    year: Number(row.get(programYear)),
    county: ownPlace(row),
    unit: row.get(farmNumber),
    programs: PROGRAMS_OF[row.get(form)],
  }),

  async rowsOf(db, { rows }) {
    const farm = (await farmsOf(db, rows))(rows[0]);
    return paymentRows(rows, farm, await withOtherFarms(db, farm, Number(rows[0].get(programYear))));
  },

  async companions(db, { rows }) {
    if (rows[0].get(form) !== FORMS.individual) return [];
    const others = (await approvedRecordsOf(db, rows)).filter(
      (record) => rowOf(contracts, record).key([stateCode, form]) === rows[0].key([stateCode, form]),
    );
    return [...new Set(others.map(({ together }) => together))];
  },
};
