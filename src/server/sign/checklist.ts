import type { Checklist, Need } from "../../api/routes/oversight.js";
import { accountKeyOf } from "../../core/calculation/amounts.js";
import { batchNumberOf } from "../../core/calculation/changes.js";
import { customerNumber, producerName, share } from "../../core/calculation/program.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Register } from "../../core/tables/register.js";
import { Row, type RowValues } from "../../core/tables/row.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { addCents, asCents, centsText, formatCents } from "../../core/values/money.js";
import { plural } from "../../core/values/text.js";
import { covers, type User } from "../../core/values/users.js";
import { TIERS } from "../../payments/holds.js";
import { eligibility } from "../../payments/registers/eligibility.js";
import { allotments } from "../../payments/registers/funds.js";
import { entityNumber, memberNumber, members } from "../../payments/registers/ownership.js";
import { producers } from "../../payments/registers/producers.js";
import { type AccountStatus, WORKLIST_STEPS } from "../../payments/statuses.js";
import { programById } from "../../programs/catalog.js";
import { accountName, accountStatus, accountsWithKeys, underReceipt } from "../ledger/accounts.js";
import { StoredBatch } from "../ledger/current-inputs.js";
import { allotmentDraft, allotmentKey, allotmentsOf, committedTo, fundOf } from "../ledger/funds.js";
import { directoryOf, limitGroupOf } from "../ledger/limit-groups.js";
import { Reader, shownTo } from "../ledger/privacy.js";
import { describeStored, findRecords, findRows } from "../ledger/records.js";
import { notFound, Refused } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";

// What the payments of one receipt still need, in the order in which it can be done.

interface Missing {
  readonly producers: RowValues[];
  readonly eligibility: RowValues[];
  readonly members: RowValues[];
  /** The payees for whom any of these is missing. */
  readonly payees: Set<string>;
}

async function accountsOfReceipt(db: Db, receipt: string, user: User): Promise<AccountRow[]> {
  const id = batchNumberOf(receipt);
  const batch = await db.selectFrom("batches").select(["program", "rows"]).where("id", "=", id).executeTakeFirst();
  if (!batch) throw notFound(`receipt ${receipt}`);
  const program = programById(batch.program);
  const keys = new StoredBatch(id, program, batch.rows).rows.map((row) => accountKeyOf(program, row));
  const own = keys.filter(({ county }) => covers(user, county));
  if (own.length === 0)
    throw new Refused(403, `You have no access to the payments of ${receipt}.`, "Check the receipt's number.");
  const recorded = db.selectFrom("accounts").selectAll().where(underReceipt(id)).orderBy("id");
  const ids = (await accountsWithKeys(db, program.id, own)).map((account) => account.id);
  return overChunks(ids, (some) => recorded.where("id", "in", some).execute());
}

/** Determinations are left blank: they are the county committee's to make, and are never carried over. */
async function missingRecords(db: Db, accounts: readonly AccountRow[], user: User): Promise<Missing> {
  const missing: Missing = { producers: [], eligibility: [], members: [], payees: new Set() };
  for (const [year, own] of groupBy(accounts, (account) => account.year)) {
    const limitGroup = await limitGroupOf(db, year, pluck(own, "customer"));
    const [directory, reader] = [await directoryOf(db, limitGroup), await Reader.of(db, user, limitGroup.customers)];
    const lastYear = groupBy(await findRows(db, members, "producer", limitGroup.customers, year - 1), (row) =>
      row.get(entityNumber),
    );
    const inYear = { [programYear.name]: String(year) };
    const visit = (account: AccountRow, customer: string, tier: number): void => {
      if (!reader.mayRead(customer)) return;
      const party = directory.party(year, customer);
      const named = { [customerNumber.name]: customer, [producerName.name]: party?.name ?? account.name };
      const note = (list: RowValues[], ...rows: RowValues[]): void => {
        list.push(...rows);
        missing.payees.add(account.customer);
      };
      if (!party)
        note(missing.producers, {
          ...named,
          [stateCode.name]: account.county.slice(0, 2),
          [countyCode.name]: account.county.slice(2),
        });
      if (!party?.eligibility && programById(account.program).terms.determinations.length > 0)
        note(missing.eligibility, { ...inYear, ...named });
      if (tier === TIERS || !party) return;
      if (party.members.length === 0 && party.type && !["person", "body"].includes(party.type.form)) {
        const earlier = lastYear
          .get(customer)
          ?.map((row) => row.toValues([entityNumber, memberNumber, share, producerName]));
        note(
          missing.members,
          ...(earlier ?? [{ [entityNumber.name]: customer }]).map((values) => ({ ...values, ...inYear })),
        );
      }
      for (const row of party.members) visit(account, row.get(memberNumber), tier + 1);
    };
    for (const account of distinctBy(own, ({ customer }) => customer)) visit(account, account.customer, 1);
  }
  return missing;
}

/** A payment that is not yet worked out counts at its gross amount. */
async function fundsNeed(db: Db, waiting: readonly AccountRow[]): Promise<Pick<Need, "text" | "drafts">> {
  const byFund = groupBy(waiting, (account) => allotmentKey(fundOf(account)));
  const records = new Map((await findRecords(db, allotments, "key", byFund.keys())).map((one) => [one.key, one]));
  const [allotmentOf, used] = [await allotmentsOf(db, waiting), await committedTo(db, waiting.map(fundOf))];
  const short = [...byFund].flatMap(([key, own]) => {
    const fund = fundOf(own[0]);
    const wanted = addCents(
      own.map(({ standing, net, gross, signed }) => asCents((standing === "no-funds" ? net : gross) - signed)),
    );
    const cents = asCents(wanted - allotmentOf(own[0]).cents + (used.get(key) ?? 0));
    const record = records.get(key);
    const draft = record ? describeStored(record) : { values: allotmentDraft(fund) };
    return cents > 0 ? [{ cents, draft }] : [];
  });
  return {
    text: short.length > 0 ? `Allot up to ${formatCents(addCents(pluck(short, "cents")))} more` : "Funds are allotted",
    drafts: pluck(short, "draft"),
  };
}

const STOPS_LISTED = 50;

export async function checklistOf(db: Db, receipt: string, user: User): Promise<Checklist> {
  const accounts = await accountsOfReceipt(db, receipt, user);
  const having = (...standings: AccountStatus[]): AccountRow[] =>
    accounts.filter(({ standing }) => standings.includes(standing));
  const stopped = having("queued", "held", "not-payable").filter(({ gross }) => gross > 0);
  const missing = await missingRecords(db, stopped, user);
  const lacking = stopped.filter(({ customer, standing }) => standing === "queued" || missing.payees.has(customer));
  const funds = await fundsNeed(db, [...having("no-funds"), ...lacking]);

  const records = (
    kind: keyof Omit<Missing, "payees">,
    register: Register,
    toDo: (count: number) => string,
    done: string,
  ): Need => {
    const rows = distinctBy(missing[kind], (values) => Row.of(register.key, values).key(register.key));
    const count = new Set(rows.map((values) => values[register.producer?.name ?? customerNumber.name])).size;
    const ready = kind === "producers" || missing.producers.length === 0;
    const drafts = rows.map((values) => ({ values }));
    return { kind, text: count > 0 ? toDo(count) : done, register: register.id, drafts, done: count === 0, ready };
  };
  const step = (kind: "certify" | "sign", before: readonly AccountRow[]): Need => {
    const { from, label, done } = WORKLIST_STEPS[kind];
    const count = having(from).length;
    const later = before.length > 0 ? `${label} the payments` : `Nothing is left to be ${done}`;
    return {
      kind,
      text: count > 0 ? `${label} ${plural(count, "payment")}` : later,
      done: count + before.length === 0,
      ready: count > 0,
    };
  };
  const unissued = [...having("queued", "held", "no-funds").filter(({ gross }) => gross > 0), ...lacking];
  const others = await shownTo(
    db,
    user,
    stopped.filter((account) => !lacking.includes(account)).slice(0, STOPS_LISTED),
  );
  const needs: Need[] = [
    records("producers", producers, (count) => `Add ${plural(count, "producer")}`, "The producers are on file"),
    // Members come before eligibility, since each of them needs that too.
    ...(missing.members.length > 0
      ? [records("members", members, (count) => `Add the members of ${plural(count, "entity", "entities")}`, "")]
      : []),
    records(
      "eligibility",
      eligibility,
      (count) => `Enter the eligibility of ${plural(count, "producer")}`,
      "Their eligibility is on file",
    ),
    { kind: "funds", register: allotments.id, ...funds, done: funds.drafts?.length === 0, ready: true },
    ...others.map((account): Need => {
      const text = `${account.name || account.customer}, ${accountName(account)}. ${accountStatus(account)}`;
      return { kind: "stopped", text, account: account.id, done: false, ready: true };
    }),
    step("certify", unissued),
    step("sign", [...unissued, ...having("to-certify")]),
  ];
  return { needs, signed: centsText(addCents(pluck(accounts, "signed"))) };
}
