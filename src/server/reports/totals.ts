// Recorded money added up, for a State's view and for cells.
import { type RawBuilder, sql } from "kysely";
import type { RecordedQuery } from "../../api/routes/worksheets.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { asCents, centsText } from "../../core/values/money.js";
import { covers } from "../../core/values/users.js";
import { matching } from "../ledger/queue.js";
import { placesToList, Refused } from "../platform/refusals.js";
import type { Handlers } from "../platform/services.js";

function sumWhere(amount: string, condition: string): RawBuilder<number> {
  return sql<number>`coalesce(sum(case when ${sql.raw(condition)} then ${sql.raw(amount)} else 0 end), 0)`;
}

const MOST_PLACES = 200;

export const totalHandlers = {
  async "GET /summary/counties"({ query }, user, { store: { db } }) {
    const rows = await db
      .selectFrom("accounts")
      .select(["county", "program", sql<number>`count(*)`.as("payments")])
      .select([
        sumWhere("gross", "1 = 1").as("confirmed"),
        sumWhere("gross", "stake > 0").as("questioned"),
        sumWhere("gross", "standing in ('held', 'no-funds')").as("held"),
        sumWhere("net - signed", "standing = 'to-certify'").as("toCertify"),
        sumWhere("net - signed", "standing = 'to-sign'").as("toSign"),
        sumWhere("signed", "1 = 1").as("signed"),
        sumWhere("signed - net", "standing = 'overpaid'").as("overpaid"),
      ])
      .where(matching({ ...query, places: placesToList(user, query.place) }))
      .groupBy(["county", "program"])
      .orderBy("county")
      .orderBy("program")
      .execute();
    return rows.map(({ county, program, payments, ...cents }) => {
      const amounts = Object.entries(cents).map(([name, sum]) => [name, centsText(asCents(sum))]);
      return { county, program, payments, ...(Object.fromEntries(amounts) as Record<keyof typeof cents, string>) };
    });
  },

  async "POST /accounts/totals"({ body: { queries } }, user, { store: { db } }) {
    const allowed = queries.filter(({ place }) => covers(user, place));
    const groups = groupBy(allowed, ({ program, year, place }) => `${program}|${year}|${place.slice(0, 2)}`);
    if (groups.size > MOST_PLACES)
      throw new Refused(413, "Too many programs, years and States are asked for at once.", "Ask for fewer at a time.");
    const answers = new Map<RecordedQuery, { gross: string; net: string; signed: string }>();
    for (const own of groups.values()) {
      const [{ program, year }, places] = [own[0], [...new Set(pluck(own, "place"))]];
      const accounts = await db
        .selectFrom("accounts")
        .select(["county", "unit", "customer", "gross", "net", "signed"])
        .where(matching({ program, year, places }))
        .execute();
      const keysOf = ({ county, unit, customer }: (typeof accounts)[number]): string[] =>
        [county, county.slice(0, 2)].flatMap((place) =>
          ["", unit].flatMap((farm) => ["", customer].map((one) => `${place}|${farm}|${one}`)),
        );
      const sums = new Map(
        own.map(({ place, unit = "", customer = "" }) => [
          `${place}|${unit}|${customer}`,
          { gross: 0, net: 0, signed: 0 },
        ]),
      );
      for (const account of accounts)
        for (const sum of keysOf(account).flatMap((key) => sums.get(key) ?? []))
          for (const name of ["gross", "net", "signed"] as const) sum[name] += account[name];
      for (const query of own) {
        const {
          gross = 0,
          net = 0,
          signed = 0,
        } = sums.get(`${query.place}|${query.unit ?? ""}|${query.customer ?? ""}`) ?? {};
        answers.set(query, {
          gross: centsText(asCents(gross)),
          net: centsText(asCents(net)),
          signed: centsText(asCents(signed)),
        });
      }
    }
    return queries.map((query) => answers.get(query) ?? null);
  },
} satisfies Partial<Handlers>;
