// What a user's change does to the payments of counties where they have no authority. It is found out by doing it.
import { sql } from "kysely";
import { producerName } from "../../core/calculation/program.js";
import { programYear } from "../../core/tables/places.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { formatCents, lessCents } from "../../core/values/money.js";
import { covers, type User } from "../../core/values/users.js";
import { members } from "../../payments/registers/ownership.js";
import { payeeProgram, payees } from "../../payments/registers/payees.js";
import { producers } from "../../payments/registers/producers.js";
import { ACCOUNT_STATUSES } from "../../payments/statuses.js";
import { accountName, determinationOf, findAccounts } from "../ledger/accounts.js";
import { limitGroupOf } from "../ledger/limit-groups.js";
import { type Notice, notify } from "../ledger/notify.js";
import type { ProducerYear } from "../ledger/queue.js";
import { producerOf, recordingCounties, rowOf } from "../ledger/records.js";
import { callFeatures } from "../platform/feature.js";
import type { Revision } from "../platform/register-hooks.js";
import type { AccountRow, RecordRow } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, overChunks, type Tx, withinPlaces } from "../platform/store.js";
import { featureKinds, queuedBy } from "../platform/work.js";
import { runFor } from "../run/run.js";
import { hooksOf } from "./catalog.js";
import { producersNamed } from "./producer-hooks.js";
import { commitRevisions } from "./push.js";

/** One county's reason to be asked, for one producer. */
export interface Effect {
  readonly place: string;
  readonly customer: string;
  readonly text: string;
}

/** Thrown to undo a change that other offices must approve first. */
export class AffectsOthers extends Error {
  constructor(
    readonly revisions: readonly Revision[],
    readonly effects: readonly Effect[],
    /** Everyone whose payments it bears on. */
    readonly customers: readonly string[],
  ) {
    super("The change reaches other offices");
  }
}

/** The producers that queued work concerns, with all who are tied to them, and their accounts outside the user's places. */
async function accountsElsewhere(
  db: Db,
  user: User,
  producers: readonly ProducerYear[],
): Promise<{ customers: string[]; accounts: AccountRow[] }> {
  const [customers, accounts]: [string[], AccountRow[]] = [[], []];
  for (const [year, own] of groupBy(producers, (one) => one.year)) {
    const limitGroup = await limitGroupOf(db, year, pluck(own, "customer"));
    const elsewhere = db
      .selectFrom("accounts")
      .selectAll()
      .where("year", "=", year)
      .where(sql<boolean>`not ${withinPlaces("county", user.places)}`);
    accounts.push(
      ...(await overChunks(limitGroup.customers, (some) => elsewhere.where("customer", "in", some).execute())),
    );
    customers.push(...limitGroup.customers);
  }
  return { customers, accounts };
}

/** Whether a revision changes whom an account's next payment would go to. */
function redirects({ register, row, before }: Revision, account: AccountRow): boolean {
  if (producerOf(register, row) !== account.customer || account.standing === "paid" || account.gross === 0)
    return false;
  if (register === payees)
    return (
      row.get(programYear) === String(account.year) && (row.peek(payeeProgram) ?? account.program) === account.program
    );
  return register === producers && !!before && !before.removed && !rowOf(producers, before).agrees(row, producerName);
}

function harmTo(before: AccountRow, after: AccountRow, revisions: readonly Revision[]): string | undefined {
  const whose = `${before.name || before.customer}'s ${before.year} ${accountName(before)}`;
  if (determinationOf(after).hold || after.net >= before.net)
    return revisions.some((one) => redirects(one, before)) ? `${whose} would go to other payees.` : undefined;
  const overpaid =
    after.signed > after.net ? `, so ${formatCents(lessCents(after.signed, after.net))} would be overpaid` : "";
  return `${whose} would fall from ${formatCents(before.net)} to ${formatCents(after.net)}${overpaid}.`;
}

/** Recording counties hear when another office names their producer as a member or a debtor. */
async function namingNotices(db: Db, revisions: readonly Revision[], user: User): Promise<Notice[]> {
  const naming = revisions.filter(
    ({ register, action }) => action === "Entered" && hooksOf(db, register).tellsRecordingCounty,
  );
  const [{ register } = { register: members }] = naming;
  const homes = await recordingCounties(db, naming.flatMap(producersNamed));
  return homes
    .filter(({ place }) => !covers(user, place))
    .map(({ place, customer }) => ({
      place,
      register: producers,
      text: `${user.name}, of another office, named customer ${customer} under ${register.title}.`,
    }));
}

/** Saves revisions and works out what follows. Harm to another office's payments is thrown, and of anything else it is told. */
export async function commitWithinPlaces(
  tx: Tx,
  revisions: readonly Revision[],
  user: User,
  stamp: Stamp,
): Promise<RecordRow[]> {
  const { db } = tx;
  const [first] = revisions;
  if (!first || covers(user, "")) return commitRevisions(tx, revisions, stamp);

  let saved: RecordRow[] = [];
  const work = await queuedBy(db, async () => (saved = await commitRevisions(tx, revisions, stamp)));
  const ofFeatures = work.filter(({ kind }) => featureKinds(db).includes(kind));
  const pending = await callFeatures(db, (feature) => feature.pendingChanges?.(db, ofFeatures));
  const { customers, accounts } = await accountsElsewhere(db, user, [
    ...work.filter(({ kind }) => kind === "run").map(({ year, subject }) => ({ year, customer: subject })),
    ...pending.flatMap(({ year, customers: own }) => own.map((customer) => ({ year, customer }))),
  ]);

  const paidElsewhere = new Set(pluck(accounts, "customer"));
  for (const { apply, customers: own } of pending)
    if (own.some((customer) => paidElsewhere.has(customer))) await apply(tx, stamp.at);
  if (accounts.length > 0) await runFor(tx, accounts, stamp.at);
  const now = new Map((await findAccounts(db, "id", pluck(accounts, "id"))).map((account) => [account.id, account]));

  const asked = (await hooksOf(db, first.register).asks?.(db, revisions)) ?? [];
  const effects: Effect[] = [
    ...accounts.flatMap((before) => {
      const text = harmTo(before, now.get(before.id) as AccountRow, revisions);
      return text ? { place: before.county, customer: before.customer, text } : [];
    }),
    ...asked
      .filter(({ place }) => !covers(user, place))
      .map((one) => ({ text: `It would apply to all later payments to customer ${one.customer}.`, ...one })),
  ];
  if (effects.length > 0) throw new AffectsOthers(revisions, effects, customers);

  const changed = accounts.filter(
    ({ id, net, standing }) => now.get(id)?.net !== net || now.get(id)?.standing !== standing,
  );
  const notices = changed.map((account) => ({
    place: account.county,
    register: first.register,
    text: `${user.name}, of another office, changed ${first.register.title}. Customer ${account.customer}'s ${account.year} ${accountName(account)} is now: ${ACCOUNT_STATUSES[now.get(account.id)?.standing ?? account.standing]}.`,
  }));
  await notify(tx, [...notices, ...(await namingNotices(db, revisions, user))], stamp);
  return saved;
}
