// Takes a limit group's recorded accounts from gross to net, with the holds that the ledger has on them.
import type { Figures } from "../../core/tables/figures.js";
import { groupBy } from "../../core/values/collections.js";
import type { Decimal } from "../../core/values/decimal.js";
import type { IsoDate } from "../../core/values/dates.js";
import { InputError } from "../../core/values/problems.js";
import { keptOf } from "../../payments/determination.js";
import type { Kept } from "../../payments/attribution.js";
import type { Directory } from "../../payments/directory.js";
import { type AccountToDetermine, determineAccounts, type StoredDetermination } from "../../payments/limit-order.js";
import { maintenanceAmount, maintenanceReductions } from "../../payments/registers/funds.js";
import { programById } from "../../programs/catalog.js";
import type { Recalculated } from "../platform/batch-plan.js";
import { callFeatures } from "../platform/feature.js";
import type { AccountRow } from "../platform/schema.js";
import type { Db } from "../platform/store.js";
import { amountsOf, determinationOf } from "./accounts.js";
import { holdsOn } from "./holds.js";
import type { LimitGroup } from "./limit-groups.js";
import { linesIn, type PaymentLine, sumOf } from "./payment-lines.js";
import { findRows } from "./records.js";

export type Determinable = Pick<
  AccountRow,
  "program" | "year" | "county" | "unit" | "customer" | "approval_date" | "amounts" | "settlement" | "signed"
> &
  Partial<Pick<AccountRow, "id" | "signed_items">>;

function keptIn(signed: readonly PaymentLine[], item: string): Kept | undefined {
  const line = signed.find((one) => one.item === item);
  return line && keptOf(line);
}

interface Candidate extends AccountToDetermine {
  readonly account: Determinable;
  hold?: InputError;
}

function toDetermine(account: Determinable, maintenance: ReadonlyMap<string, Decimal>, hold?: InputError): Candidate {
  const { year, county, unit, customer } = account;
  const program = programById(account.program);
  const reductionOf = (item: string): Decimal | undefined =>
    maintenance.get(`${[program.id, year, county.slice(0, 2), county.slice(2), unit, customer, item].join("|")}|`);
  const signed = program.terms.keepsWhatWasPaid ? linesIn(account.signed_items ?? "[]") : [];
  return {
    account,
    program,
    year,
    customer,
    approvalDate: (account.approval_date ?? undefined) as IsoDate | undefined,
    amounts: amountsOf(account).map(({ item, gross, batch, row }) => ({
      item,
      gross,
      batch,
      row,
      maintenance: maintenance.size > 0 ? reductionOf(item) : undefined,
      kept: keptIn(signed, item),
    })),
    before: determinationOf(account),
    hasBeenPaid: account.signed > 0,
    hold,
  };
}

/** A stop bites only where more would be paid, and holding one account can leave more of a limit for another. */
function determineUnlessStopped(
  candidates: readonly Candidate[],
  stops: ReadonlyMap<number, string>,
  directory: Directory,
  figures: Figures,
): StoredDetermination[] {
  for (;;) {
    const determined = determineAccounts(candidates, directory, figures);
    const stopped = candidates.filter(({ account }, at) => {
      const { hold, items } = determined[at] as StoredDetermination;
      return !hold && stops.has(account.id ?? 0) && sumOf(items, "net") > account.signed;
    });
    if (stopped.length === 0) return determined;
    for (const one of stopped) one.hold = new InputError(stops.get(one.account.id ?? 0) ?? "", "");
  }
}

/** Sorts accounts into the smallest sets that share no limit with each other. */
function apart<A extends Determinable>(group: LimitGroup, accounts: readonly A[]): Iterable<A[]> {
  const joinedTo = new Map<string, string>();
  const firstOf = (customer: string): string => {
    let first = customer;
    for (let next = joinedTo.get(first); next !== undefined; next = joinedTo.get(first)) first = next;
    if (first !== customer) joinedTo.set(customer, first);
    return first;
  };
  const join = (one: string, other: string): void => {
    if (firstOf(one) !== firstOf(other)) joinedTo.set(firstOf(other), firstOf(one));
  };
  for (const [one, other] of group.ties) join(one, other);
  // On hold, a paid account keeps what it took of a limit, even that of someone who is no longer tied to it.
  for (const account of accounts.filter(({ signed }) => signed > 0))
    for (const [key] of determinationOf(account).usage) join(account.customer, key.slice(key.lastIndexOf("|") + 1));
  return groupBy(accounts, ({ customer }) => firstOf(customer)).values();
}

/**
 * Determines the net of all of a limit group's accounts for its year; `previewed` is a batch that is not yet recorded.
 * They are worked out a few at a time as they are read, so that a large run keeps little in memory.
 */
export async function determineGroup<A extends Determinable>(
  db: Db,
  limitGroup: LimitGroup,
  accounts: readonly A[],
  directory: Directory,
  figures: Figures,
  previewed?: Recalculated,
): Promise<Iterable<[A, StoredDetermination]>> {
  const reductions = await findRows(db, maintenanceReductions, "producer", limitGroup.customers, limitGroup.year);
  const maintenance = new Map(
    reductions.map((row) => [row.key(maintenanceReductions.key), row.get(maintenanceAmount)]),
  );
  const holds = new Map(await callFeatures(db, (feature) => feature.holds?.(db, accounts, figures, previewed)));
  const recorded = accounts.filter((account): account is A & { id: number } => account.id !== undefined);
  const stops = new Map((await holdsOn(db, recorded)).map(({ account_id, reason }) => [account_id, reason]));

  function* determine(): Generator<[A, StoredDetermination]> {
    for (const together of apart(limitGroup, accounts)) {
      const own = together.map((account) => toDetermine(account, maintenance, holds.get(account)));
      const determined = determineUnlessStopped(own, stops, directory, figures);
      for (const [at, account] of together.entries()) yield [account, determined[at] as StoredDetermination];
    }
  }
  return determine();
}
