import { groupBy, pluck } from "../../core/values/collections.js";
import type { IsoDate } from "../../core/values/dates.js";
import { asCents, type Cents, NO_CENTS, toCents } from "../../core/values/money.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import { invariant } from "../../core/values/problems.js";
import type { RowValues } from "../../core/tables/row.js";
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

export interface Allotment {
  readonly fund: Fund;
  readonly key: string;
  /** Nothing where none is on file. */
  readonly cents: Cents;
  readonly payableFrom?: IsoDate;
}

/** The allotment that each of these accounts draws on. Accounts that share one are given the same object. */
export async function allotmentsOf(db: Db, accounts: readonly Fund[]): Promise<(account: Fund) => Allotment> {
  const byFund = groupBy(accounts, (account) => allotmentKey(fundOf(account)));
  const rows = await findRows(db, allotments, "key", byFund.keys());
  const onFile = new Map(rows.map((row) => [row.key(allotments.key), row]));
  const found = new Map<Fund, Allotment>();
  for (const [key, own] of byFund) {
    const row = onFile.get(key);
    const cents = row ? toCents(row.get(allotted)) : NO_CENTS;
    const allotment = { fund: fundOf(own[0]), key, cents, payableFrom: row?.peek(payableFrom) };
    for (const account of own) found.set(account, allotment);
  }
  return (account) => found.get(account) as Allotment;
}

export interface Draw {
  readonly allotment: Allotment;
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
  returned: readonly Draw[],
  requested: readonly D[],
): Promise<Drawing<D>> {
  const drawnOn = [...new Set(pluck([...returned, ...requested], "allotment"))];
  const plan = async (
    isLocked: boolean,
  ): Promise<{ granted: Set<D>; before: Map<string, Cents>; now: Map<string, number> }> => {
    if (isLocked && drawnOn.length > 0) await tx.lock(drawnOn.map(({ key }) => `fund ${key}`));
    const before = await committedTo(tx.db, pluck(drawnOn, "fund"));
    const [granted, now] = [new Set<D>(), new Map<string, number>(before)];
    for (const { allotment, cents } of returned) now.set(allotment.key, (now.get(allotment.key) ?? 0) - cents);
    for (const draw of requested) {
      const then = (now.get(draw.allotment.key) ?? 0) + draw.cents;
      if (then > draw.allotment.cents) continue;
      now.set(draw.allotment.key, then);
      granted.add(draw);
    }
    return { granted, before, now };
  };

  const hoped = await plan(false);
  const locked = hoped.granted.size < requested.length ? await plan(true) : undefined;
  const { granted } = locked ?? hoped;
  const save = async (): Promise<void> => {
    const { granted: covered, before, now } = locked ?? (await plan(true));
    if (covered.size < granted.size) throw new LostRace();
    for (const { fund, key, cents } of drawnOn) {
      const [was, committed] = [before.get(key) ?? 0, asCents(now.get(key) ?? 0)];
      if (committed === was) continue;
      invariant(committed >= 0 && committed <= cents, "an allotment is never exceeded");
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
