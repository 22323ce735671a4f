import { distinctBy } from "../../core/values/collections.js";
import { formatCents, NO_CENTS, toCents, toDollars } from "../../core/values/money.js";
import { programYear } from "../../core/tables/places.js";
import { ownPlace } from "../../core/tables/register.js";
import type { Row } from "../../core/tables/row.js";
import { allotments, allotted, committed } from "../../payments/registers/funds.js";
import { programColumn } from "../../programs/catalog.js";
import { allotmentDraft, allotmentKey, committedTo, type Fund, fundOf } from "../ledger/funds.js";
import { queueAccounts } from "../ledger/queue.js";
import { withinPlaces } from "../platform/store.js";
import type { RegisterHooks } from "../platform/register-hooks.js";
import { findRecords } from "../ledger/records.js";

function fundIn(row: Row): Fund {
  return { program: row.get(programColumn), year: Number(row.get(programYear)), county: ownPlace(row) };
}

export const allotmentHooks: RegisterHooks = {
  async check(db, revisions) {
    const used = await committedTo(
      db,
      revisions.map(({ row }) => fundIn(row)),
    );
    return revisions.flatMap(({ row, removed }) => {
      const issued = used.get(row.key(allotments.key)) ?? NO_CENTS;
      if ((removed ? 0 : toCents(row.get(allotted))) >= issued) return [];
      return [
        row.error(
          allotted,
          `${formatCents(issued)} has been issued against it.`,
          "Enter an allotment of at least that amount.",
        ),
      ];
    });
  },

  async saved({ db }, revisions) {
    for (const { program, year, county } of revisions.map(({ row }) => fundIn(row))) {
      await queueAccounts(db, { places: [county], program, year, standings: ["no-funds", "to-certify", "to-sign"] });
    }
  },

  async derive(db, rows) {
    const used = await committedTo(db, rows.map(fundIn));
    for (const row of rows) row.set(committed, toDollars(used.get(row.key(allotments.key)) ?? NO_CENTS));
  },

  async drafts(db, { places }) {
    const waiting = await db
      .selectFrom("accounts")
      .select(["program", "year", "county"])
      .distinct()
      .where("standing", "=", "no-funds")
      .where(withinPlaces("county", places))
      .execute();
    const funds = distinctBy(waiting.map(fundOf), allotmentKey);
    const known = new Set((await findRecords(db, allotments, "key", funds.map(allotmentKey))).map(({ key }) => key));
    return funds.filter((fund) => !known.has(allotmentKey(fund))).map(allotmentDraft);
  },
};
