// Whoever entered an amount or a payee does not sign that payment.
import { producerName } from "../../core/calculation/program.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { payees } from "../../payments/registers/payees.js";
import { producers } from "../../payments/registers/producers.js";
import { programById } from "../../programs/catalog.js";
import { amountsOf } from "../ledger/accounts.js";
import { findRecords, rowOf, TYPED } from "../ledger/records.js";
import { callFeatures } from "../platform/feature.js";
import type { AccountRow, OwnedPayment, RecordRow, Schema } from "../platform/schema.js";
import { type Stamp, SYSTEM } from "../platform/services.js";
import { type Db, overChunks } from "../platform/store.js";
import { payeeRecordsOf } from "../run/certified-terms.js";

/** A payment, and the user who would sign it or did. */
export interface Signing {
  readonly payment: Pick<OwnedPayment, "id" | "program" | "year" | "customer" | "closed_at">;
  readonly account: AccountRow;
  readonly signer: string;
}

interface Version extends Pick<Schema["record_versions"], "record_id" | "content" | "by_id" | "by_name" | "at"> {
  readonly version: number;
}

async function typedVersions(db: Db, records: readonly RecordRow[]): Promise<Map<number, Version[]>> {
  const typed = db
    .selectFrom("record_versions")
    .select(["record_id", "version", "content", "by_id", "by_name", "at"])
    .where("action", "in", [...TYPED, "Removed"])
    .orderBy("version");
  const found = await overChunks(pluck(records, "id"), (ids) => typed.where("record_id", "in", ids).execute());
  return groupBy(found, ({ record_id }) => record_id);
}

/** What was typed by the time that the payment was signed, or so far. */
function asOfSigning({ payment }: Signing, versions: readonly Version[] = []): Version[] {
  return versions.filter(({ at }) => at <= (payment.closed_at ?? at));
}

function nameIn(version: Version | undefined): string | undefined {
  return version && rowOf(producers, version).peek(producerName);
}

/** Finds the version of the producer's record that gave the name which a payment is signed under. */
export async function namingVersions(
  db: Db,
  signings: readonly Signing[],
): Promise<(one: Signing) => (Version & { name?: string }) | undefined> {
  const records = await findRecords(
    db,
    producers,
    "producer",
    signings.map(({ payment }) => payment.customer),
  );
  const [ids, versions] = [
    new Map(records.map(({ producer, id }) => [producer, id])),
    await typedVersions(db, records),
  ];
  return (one) => {
    const history = asOfSigning(one, versions.get(ids.get(one.payment.customer) ?? 0));
    const naming = history.findLast((version, index) => nameIn(version) !== nameIn(history[index - 1]));
    return naming && { ...naming, name: nameIn(naming) };
  };
}

export async function enteredAPayee(db: Db, signings: readonly Signing[]): Promise<Signing[]> {
  const records = await findRecords(
    db,
    payees,
    "producer",
    signings.map(({ payment }) => payment.customer),
    { removedToo: true },
  );
  const [byProducer, versions] = [groupBy(records, ({ producer }) => producer), await typedVersions(db, records)];
  const naming = await namingVersions(db, signings);
  return signings.filter((one) => {
    const others = payeeRecordsOf(one.payment, byProducer.get(one.payment.customer) ?? []);
    return [naming(one), ...others.flatMap(({ id }) => asOfSigning(one, versions.get(id)))].some(
      (version) => version?.by_id === one.signer,
    );
  });
}

function recordsBehind(db: Db, program: string, keys: readonly string[]): Promise<RecordRow[]> {
  return callFeatures(db, (feature) => feature.recordsBehind?.(db, programById(program), keys));
}

async function versionsBehind(db: Db, program: string, keys: readonly string[]): Promise<Version[]> {
  return [...(await typedVersions(db, await recordsBehind(db, program, keys))).values()].flat();
}

export async function enteredADocument(db: Db, signings: readonly Signing[]): Promise<Signing[]> {
  const keysOf = ({ account }: Signing): string[] => amountsOf(account).flatMap(({ document }) => document ?? []);
  const paidByDocuments = signings.filter((one) => keysOf(one).length > 0);
  const found: Signing[] = [];
  for (const [program, own] of groupBy(paidByDocuments, ({ account }) => account.program)) {
    // Most signers have typed none of them, which one look at them all shows.
    const typists = new Set((await versionsBehind(db, program, own.flatMap(keysOf))).map(({ by_id }) => by_id));
    for (const one of own.filter(({ signer }) => typists.has(signer)))
      if (asOfSigning(one, await versionsBehind(db, program, keysOf(one))).some(({ by_id }) => by_id === one.signer))
        found.push(one);
  }
  return found;
}

/** An amount that has since been corrected counts too, or a colleague's small change would clear the way. */
export async function enteredAnAmount(db: Db, signings: readonly Signing[]): Promise<Signing[]> {
  const entered = db
    .selectFrom("entries")
    .select(["account_id", "by_id"])
    .distinct()
    .where("type", "in", ["amount", "approval-date"]);
  const found = await overChunks(
    signings.map(({ account }) => account.id),
    (ids) => entered.where("account_id", "in", ids).execute(),
  );
  const authors = new Set(found.map(({ account_id, by_id }) => `${account_id} ${by_id}`));
  return signings.filter(({ account, signer }) => authors.has(`${account.id} ${signer}`));
}

/** Finds who typed an account's amounts: in a sheet, or in the contract and the farm record that they come from. */
export async function authorsOf(
  db: Db,
  accounts: readonly AccountRow[],
): Promise<(account: AccountRow) => Stamp["by"][]> {
  const entered = db
    .selectFrom("entries")
    .select(["account_id", "by_id as id", "by_name as name"])
    .distinct()
    .where("type", "=", "amount")
    .where("by_id", "!=", SYSTEM.id);
  const inSheets = groupBy(
    await overChunks(pluck(accounts, "id"), (ids) => entered.where("account_id", "in", ids).execute()),
    ({ account_id }) => account_id,
  );
  const keysOf = (account: AccountRow): string[] => amountsOf(account).flatMap(({ document }) => document ?? []);
  const inRecords = new Map<string, Stamp["by"][]>();
  for (const [program, own] of groupBy(accounts, (account) => account.program)) {
    const records = await recordsBehind(db, program, own.flatMap(keysOf));
    const versions = await typedVersions(db, records);
    for (const [together, group] of groupBy(records, (record) => record.together)) {
      const typed = group.flatMap(({ id }) => versions.get(id) ?? []);
      inRecords.set(
        together,
        typed.map(({ by_id, by_name }) => ({ id: by_id, name: by_name })),
      );
    }
  }
  // A contract's key is its farm's key and one more part.
  const typistsOf = (key: string): Stamp["by"][] =>
    [key, key.replace(/[^|]*\|$/, "")].flatMap((one) => inRecords.get(one) ?? []);
  return (account) =>
    distinctBy([...(inSheets.get(account.id) ?? []), ...keysOf(account).flatMap(typistsOf)], ({ id }) => id);
}
