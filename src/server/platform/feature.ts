import type { Waiting } from "../../api/routes/payments.js";
import type { AccountKey } from "../../core/calculation/amounts.js";
import type { Program } from "../../core/calculation/program.js";
import { Figures } from "../../core/tables/figures.js";
import type { Register } from "../../core/tables/register.js";
import type { IsoDate } from "../../core/values/dates.js";
import { InputError, type Problem } from "../../core/values/problems.js";
import type { Declarations } from "../../payments/catalog.js";
import type { Deduction } from "../../payments/disbursement.js";
import type { PlannedAccount, Recalculated } from "./batch-plan.js";
import type { RegisterHooks } from "./register-hooks.js";
import type { AccountRow, OwnedPayment, PaymentRow, RecordRow } from "./schema.js";
import type { Handlers, Stamp } from "./services.js";
import type { Db, Tx } from "./store.js";
import type { CountyYear, Work } from "./work.js";

// How a feature plugs into the server. Hooks run in the order of the features, inside the caller's transaction.

export interface Feature extends Declarations {
  /** Imported lazily, so that the add-in and the calculating commands never load server code. */
  server?(): Promise<{ readonly hooks: FeatureHooks }>;
}

export type LoadedFeature = Declarations & FeatureHooks;

export interface FeatureHooks {
  /** Hooks for the feature's own registers, and any that it adds to another's. */
  readonly registerHooks?: readonly (readonly [Register, RegisterHooks])[];
  readonly handlers?: Partial<Handlers>;
  /** Kinds of queued work that the worker does for it. */
  readonly tasks?: readonly Task[];

  /** Reasons to refuse rows of a batch. */
  checkBatch?(db: Db, batch: Recalculated, planned: readonly PlannedAccount[]): Promise<Problem[]>;
  /** Follows a user's confirmation, with the accounts that it changed. */
  confirmed?(db: Db, accounts: readonly AccountRow[]): Promise<void>;
  /** Reasons to hold accounts when their net is determined. `previewed` is a batch that is not yet recorded. */
  holds?<A extends AccountKey & { program: string }>(
    db: Db,
    accounts: readonly A[],
    figures: Figures,
    previewed?: Recalculated,
  ): Promise<Map<A, InputError>>;
  overpaymentsSent?(db: Db, sent: readonly SentOverpayment[], stamp: Stamp): Promise<void>;
  /** Deducts debts from payments. Only one feature may supply this. `signing` is left out for a preview. */
  readonly offsets?: {
    readonly register: Register;
    open(db: Db, customers: readonly string[], transfers: Transfers, signing?: Tx): Promise<Offsets>;
  };

  /** The amounts that its queued tasks are about to change. */
  pendingChanges?(db: Db, work: readonly Work[]): Promise<PendingChange[]>;
  /** The records from which the amounts of these documents are calculated. Whoever typed one may not sign. */
  recordsBehind?(db: Db, program: Program, documents: readonly string[]): Promise<RecordRow[]>;
  /** Where it has approved documents for these programs. One that comes to nothing has no account. */
  countiesWithDocuments?(db: Db, programs: readonly string[]): Promise<CountyYear[]>;
  /** What those documents come to and the ledger has no amount for, with the figures in force or a `proposed` load. */
  newlyDue?(db: Db, where: CountyYear, proposed?: number): Promise<Recalculated[]>;
  /** New figures would change the amounts of these documents. */
  recalculate?(db: Db, where: CountyYear, documents: readonly string[]): Promise<void>;
  /** Follows new figures, with the accounts that they changed. One that came to nothing may now need a hold. */
  recalculated?(db: Db, accounts: readonly AccountRow[]): Promise<void>;
  /** Tries again what could not be recorded, because the night, new figures or a freed claim may have cleared the way. */
  retry?(db: Db, cause: "night" | "figures" | "claim" | "upgrade"): Promise<void>;

  /** Lines for the Home page. */
  waiting?(db: Db, places: readonly string[]): Promise<Waiting[]>;
  /** Brings accounts that an earlier release recorded under the feature's present rules. */
  upgrade?(db: Db, accounts: readonly AccountRow[]): Promise<void>;
  /** The approval dates that its records have for accounts which were recorded without one, by account. */
  approvalDates?(db: Db, accounts: readonly AccountRow[]): Promise<[number, IsoDate][]>;
  /** Invariants for `fsa-pay check`. */
  readonly checks?: readonly Check[];
  /** Its append-only tables, for the ledger's digest: the date column, then the others. A released list never changes. */
  readonly digested?: Readonly<Record<string, readonly string[]>>;
  /** Saves made-up records on a demonstration server. */
  samples?(tx: Tx, stamp: Stamp): Promise<void>;
}

/** One kind of queued work. An item that fails is logged, and is tried again at night. */
export interface Task {
  readonly kind: string;
  run(tx: Tx, work: Work, now: Stamp): Promise<void>;
}

export interface PendingChange extends Omit<AccountKey, "customer"> {
  readonly programs: readonly Program[];
  readonly customers: readonly string[];
  /** Makes the change now, without waiting for the worker. */
  apply(tx: Tx, at: string): Promise<void>;
}

export interface SentOverpayment {
  readonly account: AccountRow;
  readonly payment: PaymentRow;
  /** The account's `signed_items` before the overpayment. */
  readonly signedBefore: string;
}

/** What some producers' payments would lose to debts, taken in the order of the calls. Only `save` writes. */
export interface Offsets {
  /** The keys of the debts that could be taken from a payment. A certifier approves these. */
  against(payment: OwnedPayment, date: IsoDate): string[];
  /** All of a payment's deductions, including the program's `own`. */
  take(payment: OwnedPayment, own: readonly Deduction[], date: IsoDate): readonly Deduction[];
  save?(db: Db, stamp: Stamp): Promise<void>;
}

/** The pending overpayments that a producer's next payment repays first. */
export interface Transfers extends Offsets {
  /** Each of a payment's transfers. `take` gives its deduction from what is `left` of the payment. */
  of(payment: OwnedPayment): { id: number; to: string; isPending: boolean; take(left: number): Deduction }[];
}

export interface Finding {
  /** The invariant that is broken. */
  readonly check: string;
  readonly subject: string;
  readonly problem: string;
  /** The day of a signing that broke a rule. It cannot be undone, so an operator who has reviewed it may leave it out. */
  readonly signedOn?: IsoDate;
}

/** Reads a snapshot, a page at a time, and gives what is wrong in it. */
export type Check = (db: Db, migrations: readonly string[]) => AsyncIterable<Finding>;

export function loadFeatures(features: readonly Feature[]): Promise<LoadedFeature[]> {
  return Promise.all(features.map(async (feature) => ({ ...feature, ...(await feature.server?.())?.hooks })));
}

/** Calls one hook of each feature in turn, and joins what they give. */
export async function callFeatures<T = never>(
  { features }: Db,
  call: (feature: LoadedFeature) => Promise<Iterable<T> | void> | undefined,
): Promise<T[]> {
  const results: T[][] = [];
  for (const feature of features) results.push([...((await call(feature)) ?? [])]);
  return results.flat();
}
