import { type Expression, sql, type SqlBool } from "kysely";
import { customerNumber, producerName } from "../../core/calculation/program.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import { hasOwnPlace, type Register } from "../../core/tables/register.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import type { InputError } from "../../core/values/problems.js";
import { Directory } from "../../payments/directory.js";
import { loopError } from "../../payments/holds.js";
import { eligibility } from "../../payments/registers/eligibility.js";
import { entityNumber, memberNumber, members } from "../../payments/registers/ownership.js";
import { BUSINESS_TYPES, businessType, producers } from "../../payments/registers/producers.js";
import { limitGroupOf } from "../ledger/limit-groups.js";
import { queueProducers, queueRun } from "../ledger/queue.js";
import { findRows, producerOf, recordingCounties, rowOf } from "../ledger/records.js";
import type { RegisterHooks, Revision } from "../platform/register-hooks.js";
import { type Db, overChunks, withinPlaces } from "../platform/store.js";

const DRAFTS = 2000;

export function producersNamed({ register, row }: Revision): string[] {
  return [producerOf(register, row), ...(register.related ? [row.get(register.related)] : [])];
}

/** True where the producer in the outer query's column `customer` has no record in a register. */
function lacksRecord(db: Db, { id }: Register, customer: string, year?: number): Expression<SqlBool> {
  const own = db
    .selectFrom("records")
    .select("id")
    .where("register", "=", id)
    .where("removed", "=", 0)
    .where("producer", "=", sql.ref<string>(customer));
  return sql`not exists ${year === undefined ? own : own.where("year", "=", year)}`;
}

/** For a register whose records bear on a producer's net: any change runs the payment process for them. */
export const rerunsProducers: RegisterHooks = {
  saved: ({ db }, revisions) =>
    queueRun(
      db,
      revisions.flatMap((revision) =>
        producersNamed(revision).map((customer) => ({ customer, year: Number(revision.row.get(programYear)) })),
      ),
    ),
};

export const producerHooks: RegisterHooks = {
  async check(db, revisions) {
    const removed = revisions.filter((revision) => revision.removed);
    const customers = removed.map(({ row }) => row.get(customerNumber));
    const named = await overChunks(customers, (some) =>
      db
        .selectFrom("records")
        .select(["producer", "related"])
        .where("register", "!=", producers.id)
        .where("removed", "=", 0)
        .where((where) => where.or([where("producer", "in", some), where("related", "in", some)]))
        .unionAll(
          db
            .selectFrom("accounts")
            .select(["customer as producer", "customer as related"])
            .where("customer", "in", some),
        )
        .execute(),
    );
    const inUse = new Set(named.flatMap(({ producer, related }) => [producer, related]));
    return removed
      .filter(({ row }) => inUse.has(row.get(customerNumber)))
      .map(({ row }) =>
        row.error(
          customerNumber,
          "This producer has payments or other records.",
          "The record cannot be deleted, so clear Delete from its Action cell.",
        ),
      );
  },

  async saved({ db }, revisions) {
    const following = db.registers.filter((register) => register.producer && !hasOwnPlace(register));
    // Their other records move with them to a new recording county.
    for (const { before, place, row } of revisions) {
      if (!before || before.place === place) continue;
      await db
        .updateTable("records")
        .set({ place })
        .where("register", "in", pluck(following, "id"))
        .where("producer", "=", row.get(customerNumber))
        .execute();
    }
    await queueProducers(
      db,
      revisions.map(({ row }) => row.get(customerNumber)),
    );
  },

  async drafts(db, { places }) {
    const unknown = await db
      .selectFrom("accounts")
      .select(["customer", "name", "county"])
      .where(withinPlaces("county", places))
      .where(lacksRecord(db, producers, "accounts.customer"))
      .orderBy("id")
      .limit(DRAFTS)
      .execute();
    return distinctBy(unknown, ({ customer }) => customer).map(({ customer, name, county }) => ({
      [customerNumber.name]: customer,
      [producerName.name]: name,
      [stateCode.name]: county.slice(0, 2),
      [countyCode.name]: county.slice(2),
    }));
  },
};

export const eligibilityHooks: RegisterHooks = {
  ...rerunsProducers,
  async drafts(db, { places, year = 0 }) {
    const without = await db
      .selectFrom("records as own")
      .select(["own.producer", "own.content"])
      .where("own.register", "=", producers.id)
      .where("own.removed", "=", 0)
      .where(withinPlaces("own.place", places))
      .where(lacksRecord(db, eligibility, "own.producer", year))
      .orderBy("own.producer")
      .limit(DRAFTS)
      .execute();
    return without.map((record) => ({
      ...rowOf(producers, record).toValues([customerNumber, producerName]),
      [programYear.name]: String(year),
    }));
  },
};

async function ownershipFaults(db: Db, year: number, revisions: readonly Revision[]): Promise<InputError[]> {
  const staying = revisions.filter(({ removed }) => !removed).map(({ row }) => row);
  const revised = new Set(revisions.map(({ row }) => row.key(members.key)));
  const limitGroup = await limitGroupOf(db, year, revisions.flatMap(producersNamed));
  const directory = new Directory({
    producers: await findRows(
      db,
      producers,
      "producer",
      staying.map((row) => row.get(entityNumber)),
    ),
    members: [...limitGroup.members.filter((row) => !revised.has(row.key(members.key))), ...staying],
    eligibility: [],
    combinations: [],
  });
  return staying.flatMap((row) => {
    const type = directory.party(year, row.get(entityNumber))?.record.get(businessType) ?? "";
    if (BUSINESS_TYPES[type]?.form === "person")
      return [
        row.error(
          entityNumber,
          "This producer is an individual, and has no members.",
          "Check the number, or correct the business type.",
        ),
      ];
    const loop = directory.loopFrom(year, row.get(memberNumber), [row.get(entityNumber)]);
    return loop ? [row.error(memberNumber, loopError(loop).message, loopError(loop).remedy)] : [];
  });
}

export const memberHooks: RegisterHooks = {
  ...rerunsProducers,
  tellsRecordingCounty: true,
  async check(db, revisions) {
    const faults: InputError[] = [];
    for (const [year, own] of groupBy(revisions, ({ row }) => Number(row.get(programYear))))
      faults.push(...(await ownershipFaults(db, year, own)));
    return faults;
  },
};

/** A combination shares one limit over all of the year's payments, later ones too, so both recording counties must agree. */
export const combinationHooks: RegisterHooks = {
  ...rerunsProducers,
  asks: (db, revisions) => recordingCounties(db, revisions.flatMap(producersNamed)),
};
