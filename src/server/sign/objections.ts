// Why a payment that is on the worklist cannot be certified or signed after all.
import type { AccountKey } from "../../core/calculation/amounts.js";
import { pluck } from "../../core/values/collections.js";
import { NO_CENTS } from "../../core/values/money.js";
import type { User } from "../../core/values/users.js";
import { isUnsigned, PAYMENT_STATUSES, WORKLIST_STEPS, type WorklistStep } from "../../payments/statuses.js";
import { determinationOf, unitOf } from "../ledger/accounts.js";
import { linesIn, sumOf } from "../ledger/payment-lines.js";
import { callFeatures } from "../platform/feature.js";
import type { AccountRow, OwnedPayment } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";
import { featureKinds, queuedWork, recalculationOf } from "../platform/work.js";
import { SET_ASIDE } from "../run/isolation.js";
import { enteredADocument, enteredAnAmount, enteredAPayee } from "./authors.js";
import { awaitingOtherOffices } from "./awaiting-offices.js";
import { overSharedLimits } from "./shared-limits.js";

export interface Chosen {
  readonly payment: OwnedPayment;
  readonly account: AccountRow;
}

/** By payment. */
export type Objections = Map<number, string>;

export function statusObjection(
  step: WorklistStep | "return",
  { payment, account }: Chosen,
  user: User,
): string | undefined {
  if (payment.status === "cancelled")
    return "This payment was cancelled because its amount or records changed. Look on the Worklist for the payment that replaces it.";
  if (step === "return" ? !isUnsigned(payment) : payment.status !== WORKLIST_STEPS[step].from)
    return `Its status is already: ${PAYMENT_STATUSES[payment.status]}.`;
  if (step === "sign" && payment.certified_by_id === user.id) return "You certified it, so someone else must sign it.";
  const hold = account.standing === "held" ? SET_ASIDE : determinationOf(account).hold;
  return hold && `It is on hold. ${hold}`;
}

type Placed = AccountKey & { readonly program: string };

/**
 * Finds the accounts that a queued change of figures or of a contract may be about to alter. The caller has the shared
 * locks, so no further change can be queued, and reads the accounts afterwards, so work that has left the queue shows in them.
 */
async function aboutToChange(db: Db, accounts: readonly Placed[]): Promise<(account: Placed) => boolean> {
  const counties = await overChunks(
    accounts.map((account) => recalculationOf(account).subject),
    (some) => queuedWork(db, ["recalculate"]).where("subject", "in", some).execute(),
  );
  const recalculating = new Set(counties.map(({ year, subject }) => `${year} ${subject}`));
  const work = await queuedWork(db, featureKinds(db)).execute();
  const queued = await callFeatures(db, (feature) => feature.pendingChanges?.(db, work));
  const marks = new Set(
    queued.flatMap(({ programs, customers, ...scope }) =>
      programs.flatMap(({ id }) =>
        [unitOf(scope), ...customers.map((one) => `${scope.year} ${one}`)].map((mark) => `${id} ${mark}`),
      ),
    ),
  );
  return (one) =>
    recalculating.has(`${one.year} ${recalculationOf(one).subject}`) ||
    [unitOf(one), `${one.year} ${one.customer}`].some((mark) => marks.has(`${one.program} ${mark}`));
}

/** Signing also waits for the producer's signed amounts, since a change in one may be an overpayment to transfer. */
export async function queuedObjections(
  db: Db,
  step: WorklistStep | "return",
  payments: readonly OwnedPayment[],
): Promise<Objections> {
  const paid = db
    .selectFrom("accounts")
    .select(["program", "year", "county", "unit", "customer"])
    .where("signed", ">", NO_CENTS);
  const signed = await overChunks(step === "sign" ? pluck(payments, "customer") : [], (some) =>
    paid.where("customer", "in", some).execute(),
  );
  const isChanging = await aboutToChange(db, [...payments, ...signed]);
  const unsettled = new Set(signed.filter(isChanging).map(({ customer }) => customer));
  const objections: Objections = new Map();
  for (const payment of payments)
    if (isChanging(payment)) objections.set(payment.id, "It is waiting to be recalculated. Try again in a moment.");
    else if (unsettled.has(payment.customer))
      objections.set(
        payment.id,
        "Another payment to this producer is waiting to be recalculated. Try again in a moment.",
      );
  return objections;
}

/** Producers with a signed amount that was lowered, but is on hold, so that no overpayment can yet be transferred. */
async function withHeldCorrections(db: Db, customers: readonly string[]): Promise<Set<string>> {
  const held = db
    .selectFrom("accounts")
    .selectAll()
    .where("signed", ">", NO_CENTS)
    .where("standing", "in", ["held", "overpaid"]);
  const found = await overChunks(customers, (some) => held.where("customer", "in", some).execute());
  const lowered = found.filter(
    (one) =>
      (one.standing === "held" || determinationOf(one).hold) &&
      (one.net < one.signed || one.gross < sumOf(linesIn(one.signed_items), "gross")),
  );
  return new Set(pluck(lowered, "customer"));
}

export async function signingObjections(db: Db, chosen: readonly Chosen[], user: User): Promise<Objections> {
  const objections: Objections = new Map();
  const object = (some: readonly { payment: { id: number } }[], reason: string): void => {
    for (const { payment } of some) if (!objections.has(payment.id)) objections.set(payment.id, reason);
  };
  const signings = chosen.map((one) => ({ ...one, signer: user.id }));
  object(await enteredAnAmount(db, signings), "You entered an amount of this payment, so someone else must sign it.");
  object(
    await enteredADocument(db, signings),
    "You entered a record that it is calculated from, so someone else must sign it.",
  );
  object(await enteredAPayee(db, signings), "You entered one of its payees, so someone else must sign it.");

  const isAwaited = await awaitingOtherOffices(db);
  object(
    chosen.filter(({ payment }) => isAwaited(payment)),
    "Your office has asked for a change that affects this payment. Wait for the other office's decision, or withdraw the request under Changes between offices.",
  );
  const corrected = await withHeldCorrections(
    db,
    chosen.map(({ payment }) => payment.customer),
  );
  object(
    chosen.filter(({ payment }) => corrected.has(payment.customer)),
    "Another payment to this producer was lowered after signing, and is on hold. Clear that hold first, so that its overpayment can be set against this one.",
  );
  const over = await overSharedLimits(
    db,
    pluck(chosen, "payment").filter(({ id }) => !objections.has(id)),
  );
  object(
    chosen.filter(({ payment }) => over.has(payment.id)),
    "It would put signed money above a payment limit, since another payee who shares the limit has a pending overpayment. Have that sent to receivables first.",
  );
  return objections;
}
