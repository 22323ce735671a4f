import { distinctBy, pluck } from "../../core/values/collections.js";
import type { IsoDate } from "../../core/values/dates.js";
import { asCents, type Cents, NO_CENTS, toCents } from "../../core/values/money.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import { invariant } from "../../core/values/problems.js";
import type { Row, RowValues } from "../../core/tables/row.js";
import { allotments, allotted, fundPlace, payableFrom } from "../../payments/registers/funds.js";
import { programById, programColumn } from "../../programs/catalog.js";
import { findRows } from "./records.js";
import { type Db, LostRace, overChunks, type Tx } from "../platform/store.js";
import { queueAccounts } from "./queue.js";

/** What one allotment pays for. The county is empty for a national one. */
export interface Fund {
  readonly program: string;
  readonly year: number;
  readonly county: string;
}

export function fundOf({ program, year, county }: Fund): Fund {
  return { program, year, county: fundPlace(programById(program), year, county) };
}

export function allotmentKey({ program, year, county }: Fund): string {
  return `${program}|${year}|${county.slice(0, 2)}|${county.slice(2)}|`;
}

/** The row of the allotments register for a fund, with its amount left blank. */
export function allotmentDraft({ program, year, county }: Fund): RowValues {
  return {
    [programColumn.name]: program,
    [programYear.name]: String(year),
    [stateCode.name]: county.slice(0, 2),
    [countyCode.name]: county.slice(2),
  };
}

/** By allotment key. */
export async function committedTo(db: Db, funds: readonly Fund[]): Promise<Map<string, Cents>> {
  const found = await overChunks(pluck(funds, "county"), (counties) =>
    db.selectFrom("funds").selectAll().where("county", "in", counties).execute(),
  );
  return new Map(found.map((fund) => [allotmentKey(fund), fund.committed]));
}

/** The allotments that some accounts draw on. */
export class Allotments {
  private constructor(private readonly rows: ReadonlyMap<string, Row>) {}

  static async of(db: Db, accounts: readonly Fund[]): Promise<Allotments> {
    const rows = await findRows(
      db,
      allotments,
      "key",
      accounts.map((account) => allotmentKey(fundOf(account))),
    );
    return new Allotments(new Map(rows.map((row) => [row.key(allotments.key), row])));
  }

  cents(fund: Fund): Cents {
    const row = this.rows.get(allotmentKey(fund));
    return row ? toCents(row.get(allotted)) : NO_CENTS;
  }

  payableFrom(account: Fund): IsoDate | undefined {
    return this.rows.get(allotmentKey(fundOf(account)))?.peek(payableFrom);
  }
}

export interface Draw {
  readonly account: Fund;
  readonly cents: Cents;
}

export interface Drawing<D> {
  readonly granted: ReadonlySet<D>;
  /** Writes it, as the last step of the transaction. */
  save(): Promise<void>;
}

/**
 * Gives back what cancelled payments had taken, then grants each request in turn that its allotment still covers.
 * The whole nation draws on one allotment, so while it covers every request it is locked only for saving.
 */
export async function drawFunds<D extends Draw>(
  tx: Tx,
  limits: Allotments,
  returned: readonly Draw[],
  requested: readonly D[],
): Promise<Drawing<D>> {
  const funds = distinctBy(
    [...returned, ...requested].map(({ account }) => fundOf(account)),
    allotmentKey,
  );
  const most = new Map(funds.map((fund) => [allotmentKey(fund), limits.cents(fund)]));
  const keyed = (draws: readonly Draw[]): string[] => draws.map(({ account }) => allotmentKey(fundOf(account)));
  const [returnedTo, requestedOf] = [keyed(returned), keyed(requested)];
  const plan = async (
    isLocked: boolean,
  ): Promise<{ granted: Set<D>; before: Map<string, Cents>; now: Map<string, number> }> => {
    if (isLocked && funds.length > 0) await tx.lock(funds.map((fund) => `fund ${allotmentKey(fund)}`));
    const before = await committedTo(tx.db, funds);
    const [granted, now] = [new Set<D>(), new Map<string, number>(before)];
    returnedTo.forEach((key, at) => now.set(key, (now.get(key) ?? 0) - (returned[at] as Draw).cents));
    requestedOf.forEach((key, at) => {
      const draw = requested[at] as D;
      const then = (now.get(key) ?? 0) + draw.cents;
      if (then > (most.get(key) ?? 0)) return;
      now.set(key, then);
      granted.add(draw);
    });
    return { granted, before, now };
  };

  const hoped = await plan(false);
  const locked = hoped.granted.size < requested.length ? await plan(true) : undefined;
  const { granted } = locked ?? hoped;
  const save = async (): Promise<void> => {
    const { granted: covered, before, now } = locked ?? (await plan(true));
    if (covered.size < granted.size) throw new LostRace();
    for (const fund of funds) {
      const [was, committed] = [before.get(allotmentKey(fund)) ?? 0, asCents(now.get(allotmentKey(fund)) ?? 0)];
      if (committed === was) continue;
      invariant(committed >= 0 && committed <= limits.cents(fund), "an allotment is never exceeded");
      await tx.db
        .insertInto("funds")
        .values({ ...fund, committed })
        .onConflict((conflict) => conflict.columns(["program", "year", "county"]).doUpdateSet({ committed }))
        .execute();
      if (committed < was) await queueAccounts(tx.db, { ...fund, places: [fund.county], standings: ["no-funds"] });
    }
  };
  return { granted, save };
}
