import { explain } from "../../../core/calculation/explain.js";
import { customerNumber, farmNumber } from "../../../core/calculation/program.js";
import { describeRecord } from "../../../core/tables/register.js";
import type { RowValues } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { addCents, asCents, NO_CENTS, toCents } from "../../../core/values/money.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { plural } from "../../../core/values/text.js";
import { futureDates } from "../../../payments/dates.js";
import { text } from "../../../payments/reports.js";
import { pfcPayment } from "../../../programs/dcp/calculation.js";
import { dcpCrop } from "../../../programs/dcp/crops.js";
import { accountsWithKeys, amountsOf } from "../../../server/ledger/accounts.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { matching, queueAccounts, queueRun } from "../../../server/ledger/queue.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import { BASIS_CODES, TRANSITION } from "../../receivables/rules/causes.js";
import { basisCode } from "../../receivables/rules/columns.js";
import { establishReceivables } from "../../receivables/server/establish.js";
import { isNamed } from "../../receivables/server/follow.js";
import { findReceivables, lower, postEvents, type Receivable, restore } from "../../receivables/server/receivable.js";
import {
  directAmount,
  issuedElsewhere,
  runCompleted,
  transitionAmount,
  transitionOverpayments,
  transitionTerms,
} from "../rules/transition.js";
import { untransferred } from "./holds.js";

const RECALCULATED = "Transition recalculated";

async function wasIssued(db: Db, { row, place }: Revision): Promise<boolean> {
  const paid = await db
    .selectFrom("accounts")
    .select("id")
    .where(matching({ ...TRANSITION, places: [place], customer: row.get(customerNumber) }))
    .where("unit", "=", row.get(farmNumber))
    .where("signed", ">", NO_CENTS)
    .executeTakeFirst();
  return paid !== undefined || row.peek(issuedElsewhere) === "Yes";
}

/** A crop that earns a payment has had its whole PFC payment deducted, so none of that is owed again. */
async function wasDeducted(db: Db, { row, place }: Revision): Promise<boolean> {
  const key = { ...TRANSITION, county: place, unit: row.get(farmNumber), customer: row.get(customerNumber) };
  const [account] = await accountsWithKeys(db, TRANSITION.program, [key]);
  return !!account && amountsOf(account).some(({ item, gross }) => item === row.get(dcpCrop) && gross > 0);
}

/** The crop's receivables so far, and how much its overpayment now exceeds them by. */
async function transferred(
  db: Db,
  { row, before }: Revision,
): Promise<{ name: string; earlier: Receivable[]; more: number }> {
  const name = `PFC-${(before as RecordRow).id}`;
  const earlier = (await findReceivables(db, "producer", [row.get(customerNumber)])).filter((debt) =>
    isNamed(debt, name),
  );
  const standing = addCents(earlier.map((debt) => debt.principal));
  return { name, earlier, more: toCents(row.get(transitionAmount)) - standing };
}

/** A lowered overpayment keeps the code that it was transferred under. */
async function basisOf(db: Db, revision: Revision): Promise<string | undefined> {
  const { earlier, more } = await transferred(db, revision);
  if (more <= 0) return earlier[0]?.row.peek(basisCode);
  return BASIS_CODES[(await wasIssued(db, revision)) ? "PFC debt" : "PFC reduction"];
}

/** Brings the crop's receivables into line with its overpayment: a further one for more, a correction for less. */
async function transfer(tx: Tx, revision: Revision, stamp: Stamp): Promise<void> {
  const { row, place } = revision;
  const customer = row.get(customerNumber);
  const { name, earlier, more } = await transferred(tx.db, revision);
  // An amount that comes back raises the debt that fell with it, or a refund would stand beside a new debt.
  const further = earlier.reduce((left, debt) => left - restore(debt, RECALCULATED, dayOf(stamp.at), left), more);
  if (further > 0) {
    const debt = {
      reference: earlier.length > 0 ? `${name}-${earlier.length + 1}` : name,
      ...{ customer, county: place, origin: "PFC", year: TRANSITION.year, unit: row.get(farmNumber) },
      principal: asCents(further),
      cause: row.get(basisCode) === BASIS_CODES["PFC debt"] ? "PFC debt" : "PFC reduction",
      remarks: row.get(dcpCrop),
    } as const;
    await establishReceivables(tx, [debt], stamp);
  }
  lower(earlier.reverse(), -more, RECALCULATED, dayOf(stamp.at));
  await postEvents(tx.db, earlier, stamp);
}

export const transitionHooks: RegisterHooks = {
  async revise(db, revisions) {
    const figures = await figuresFor(db, [], []);
    const faults: InputError[] = [];
    for (const revision of revisions.filter(({ removed }) => !removed)) {
      const { row, status } = revision;
      const terms = attempt(() => transitionTerms(row, figures));
      if (terms instanceof InputError) {
        faults.push(row.error(dcpCrop, terms.message, terms.remedy));
        continue;
      }
      if (terms.overpayment.value.gt(0) && (await wasDeducted(db, revision)))
        faults.push(
          row.error(
            pfcPayment,
            "This crop is confirmed with a payment, from which its PFC payment was already deducted.",
            "If that row is wrong, correct and confirm it first, with Modify recorded payments on Home.",
          ),
        );
      row.set(directAmount, terms.direct.value);
      row.set(transitionAmount, terms.overpayment.value);
      row.set(basisCode, status === "Transferred" ? await basisOf(db, revision) : undefined);
    }
    return { revisions, faults };
  },

  async saved(tx, revisions, stamp) {
    for (const revision of revisions) if (revision.status === "Transferred") await transfer(tx, revision, stamp);
    await queueRun(
      tx.db,
      revisions.map(({ row }) => ({ year: TRANSITION.year, customer: row.get(customerNumber) })),
    );
  },

  async drafts(db, { places }) {
    const counties = await db
      .selectFrom("accounts")
      .select("county")
      .distinct()
      .where(matching({ ...TRANSITION, places }))
      .execute();
    const figures = await figuresFor(db, [], []);
    const drafts: RowValues[] = [];
    for (const { county } of counties)
      for (const row of await untransferred(db, county, figures))
        drafts.push(row.toValues(transitionOverpayments.columns));
    return drafts;
  },

  async document(db, _id, _record, row) {
    const { overpayment } = transitionTerms(row, await figuresFor(db, [], []));
    return {
      title: "PFC/DCP transition overpayment",
      note: describeRecord(transitionOverpayments.key, row),
      columns: [text("Step", 30), text("Working", 44), text("Result", 12), text("Rule", 34)],
      rows: explain(overpayment).map(({ label, working, shown, rule }) => [label, working, shown, rule]),
    };
  },
};

export const transitionRunHooks: RegisterHooks = {
  async check(db, revisions, stamp) {
    const figures = await figuresFor(db, [], []);
    const faults: InputError[] = [];
    for (const { row, place } of revisions.filter(({ removed }) => !removed)) {
      const listed = await db
        .selectFrom("records")
        .select("key")
        .where("register", "=", transitionOverpayments.id)
        .where("place", "=", place)
        .where("removed", "=", 0)
        .where("status", "!=", "Transferred")
        .execute();
      const confirmed = (await untransferred(db, place, figures)).map((one) => one.key(transitionOverpayments.key));
      const waiting = new Set([...confirmed, ...pluck(listed, "key")]).size;
      const remedy =
        "In PFC/DCP transition overpayments, choose Add overpayments from confirmed amounts, save, and then choose Transfer to receivables.";
      if (waiting > 0)
        faults.push(row.error(runCompleted, `The county has ${plural(waiting, "overpayment")} to transfer.`, remedy));
      faults.push(...futureDates(row, [runCompleted], dayOf(stamp.at), "Enter today or an earlier day."));
    }
    return faults;
  },

  async saved({ db }, revisions) {
    await queueAccounts(db, { ...TRANSITION, places: pluck(revisions, "place") });
  },
};
