// Keeps each amount's turn at the limits from one run to the next, so that a raised amount or a payee who becomes
// eligible takes only what is left. A partial reduction that is lifted keeps its amount's turn.
import { groupBy } from "../core/values/collections.js";
import { Decimal } from "../core/values/decimal.js";
import type { Figures } from "../core/tables/figures.js";
import { asCents, toDollars, type Cents } from "../core/values/money.js";
import { InputError } from "../core/values/problems.js";
import { addAllUsage, addUsage, reductionsIn, type Kept, type Usage } from "./attribution.js";
import type { Directory } from "./directory.js";
import { determineNet, type Paid, type Payable } from "./determine-net.js";
import { itemNetOf, type Determination, type ItemNet } from "./determination.js";

type LimitPlace = readonly [item: string, gross: Cents, position: number];

export interface StoredDetermination extends Determination {
  readonly turns: readonly LimitPlace[];
  /** What it takes of each limit, which stays taken while an account that has been paid is on hold. */
  readonly usage: readonly (readonly [key: string, dollars: string])[];
}

export const UNDETERMINED: StoredDetermination = { items: [], turns: [], usage: [] };

export interface AccountToDetermine extends Omit<Payable, "item" | "maintenance" | "kept"> {
  readonly amounts: readonly {
    readonly item: string;
    readonly gross: Cents;
    readonly batch: number;
    readonly row: number;
    readonly maintenance?: Decimal;
    readonly kept?: Kept;
  }[];
  readonly before: StoredDetermination;
  readonly hasBeenPaid: boolean;
  /** A reason to hold it that lies outside the producer's own records. */
  readonly hold?: InputError;
}

interface Entry extends Payable {
  readonly account: AccountToDetermine;
}

interface Queued {
  readonly payable: Entry;
  readonly cents: Cents;
  readonly position: number;
}

/** Room for a batch's rows, so that positions in unrelated limit groups still compare by time. */
const POSITIONS_A_BATCH = 1_000_000;

function queue(accounts: readonly AccountToDetermine[]): Queued[] {
  const kept: Queued[] = [];
  const increases: (Omit<Queued, "position"> & { batch: number; row: number })[] = [];
  for (const account of accounts) {
    const { program, year, customer, approvalDate } = account;
    for (const { item, gross, batch, row, maintenance, kept: paidFor } of account.amounts) {
      const payable = { program, year, customer, approvalDate, item, maintenance, kept: paidFor, account };
      let left: number = gross;
      for (const [own, cents, position] of account.before.turns) {
        if (own !== item || left === 0) continue;
        kept.push({ payable, cents: asCents(Math.min(cents, left)), position });
        left -= Math.min(cents, left);
      }
      if (left > 0) increases.push({ payable, cents: asCents(left), batch, row });
    }
  }
  kept.sort((a, b) => a.position - b.position);
  let last = kept.at(-1)?.position ?? 0;
  increases.sort((a, b) => a.batch - b.batch || a.row - b.row);
  return [
    ...kept,
    ...increases.map(({ payable, cents, batch, row }) => ({
      payable,
      cents,
      position: (last = Math.max(last + 1, batch * POSITIONS_A_BATCH + Math.min(row, POSITIONS_A_BATCH))),
    })),
  ];
}

function determineInOrder(
  queued: readonly Queued[],
  directory: Directory,
  figures: Figures,
  used: Usage,
): ReturnType<typeof determineNet<Entry>> {
  return determineNet(
    queued.map(({ payable, cents }) => ({ payable, gross: toDollars(cents) })),
    directory,
    figures,
    used,
  );
}

/** An amount that cannot be paid at all gives up its place in the order. */
function keepsItsTurn({ usage, net }: Paid): boolean {
  return usage.size > 0 || reductionsIn(net.tree).some(({ cause }) => cause === "limit");
}

function storedOf(
  account: AccountToDetermine,
  nets: readonly [Entry, Paid][],
  queued: readonly Queued[],
): StoredDetermination {
  const [items, turns] = [[] as ItemNet[], [] as LimitPlace[]];
  for (const { item } of account.amounts)
    for (const [entry, { net }] of nets) if (entry.item === item) items.push(itemNetOf(item, net));
  for (const { payable, cents, position } of queued)
    if (nets.some(([entry, net]) => entry === payable && keepsItsTurn(net)))
      turns.push([payable.item, cents, position]);
  const [used, usage] = [new Map() as Usage, [] as [string, string][]];
  for (const [, paid] of nets) addAllUsage(used, paid.usage);
  used.forEach((amount, key) => usage.push([key, amount.toString()]));
  return { items, turns, usage: usage.length > 1 ? usage.sort() : usage };
}

/** Determines the net of each of these accounts; they must include every account that can share a limit with any of them. */
export function determineAccounts(
  accounts: readonly AccountToDetermine[],
  directory: Directory,
  figures: Figures,
): StoredDetermination[] {
  const holds = new Map<AccountToDetermine, InputError>();
  for (const account of accounts) if (account.hold) holds.set(account, account.hold);
  for (;;) {
    const used: Usage = new Map();
    for (const { year, before, hasBeenPaid } of holds.keys()) {
      for (const [key, dollars] of hasBeenPaid ? before.usage : []) {
        // Its holder may have been combined with someone since.
        const now = key.replace(/[^|]+$/, (holder) => directory.holderOf(year, holder));
        addUsage(used, now, new Decimal(dollars));
      }
    }
    const queued = queue(accounts.filter((account) => !holds.has(account)));
    const determined = determineInOrder(queued, directory, figures, used);
    const known = holds.size;
    for (const [{ account }, outcome] of determined)
      if (outcome instanceof InputError && !holds.has(account)) holds.set(account, outcome);
    // One held item holds its whole account, which changes what is left for the others.
    if (holds.size > known) continue;

    const netsOf = groupBy(determined as [Entry, Paid][], ([{ account }]) => account);
    const turnsOf = groupBy(queued, ({ payable }) => payable.account);
    return accounts.map((account) => {
      const hold = holds.get(account);
      if (!hold) return storedOf(account, netsOf.get(account) ?? [], turnsOf.get(account) ?? []);
      return {
        ...(account.hasBeenPaid ? account.before : UNDETERMINED),
        hold: `${hold.message} ${hold.remedy}`.trim(),
      };
    });
  }
}
