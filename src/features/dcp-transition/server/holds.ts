// A 2002 direct payment is not issued before the farm's transition overpayments are transferred (Notice PF-197 2 F).
import { action, customerNumber, farmNumber } from "../../../core/calculation/program.js";
import type { Figures } from "../../../core/tables/figures.js";
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { distinctBy, groupBy } from "../../../core/values/collections.js";
import { formatMoney } from "../../../core/values/money.js";
import { attempt, InputError, type Problem } from "../../../core/values/problems.js";
import { programById } from "../../../programs/catalog.js";
import { pfcPayment } from "../../../programs/dcp/calculation.js";
import { recordedRows } from "../../../server/confirm/recorded-rows.js";
import { rowsOf } from "../../../server/ledger/current-inputs.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { Recalculated } from "../../../server/platform/batch-plan.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { TRANSITION } from "../../receivables/rules/causes.js";
import { transitionAmount, transitionOverpayments, transitionRuns, transitionTerms } from "../rules/transition.js";

function keyOf(row: Row): string {
  return row.key(transitionOverpayments.key);
}

/** A county's confirmed crops whose overpayment is not transferred, or that now earn a payment although one is. */
export async function untransferred(
  db: Db,
  county: string,
  figures: Figures,
  unsaved: readonly Row[] = [],
): Promise<Row[]> {
  const program = programById(TRANSITION.program);
  const recorded = rowsOf(program, await recordedRows(db, program, TRANSITION.year, county));
  const newer = unsaved.filter((row) => ownPlace(row) === county && row.text(programYear) === String(TRANSITION.year));
  const rows = distinctBy([...newer, ...recorded], keyOf).filter((row) => !row.isFilled(action));
  const records = await findRecords(db, transitionOverpayments, "key", rows.map(keyOf));
  const byKey = new Map(records.map((record) => [record.key, record]));
  return rows.filter((row) => {
    // A manual amount may have no inputs to calculate from.
    const terms = attempt(() => transitionTerms(row, figures));
    if (terms instanceof InputError) return false;
    const record = byKey.get(keyOf(row));
    if (!record) return terms.overpayment.value.gt(0);
    // The record is corrected first, so the confirmed row may be older than it.
    const transferred = rowOf(transitionOverpayments, record).get(transitionAmount);
    return record.status !== "Transferred" || (transferred.gt(0) && terms.payment.value.gt(0));
  });
}

/** A row may not be confirmed with another overpayment than is on file, which would leave the debt as it was. */
export async function transitionProblems(db: Db, { program, rows, figures }: Recalculated): Promise<Problem[]> {
  if (program.id !== TRANSITION.program) return [];
  const own = rows.filter((row) => row.peek(programYear) === String(TRANSITION.year) && !row.isFilled(action));
  const records = await findRecords(db, transitionOverpayments, "key", own.map(keyOf));
  const onFile = new Map(records.map((one) => [one.key, rowOf(transitionOverpayments, one).get(transitionAmount)]));
  return own.flatMap((row) => {
    const stored = onFile.get(keyOf(row));
    if (!stored) return [];
    const terms = attempt(() => transitionTerms(row, figures));
    if (terms instanceof InputError || terms.payment.value.gt(0) || terms.overpayment.value.eq(stored)) return [];
    const message = `This makes the transition overpayment ${formatMoney(terms.overpayment.value)}, but ${formatMoney(stored)} is on file.`;
    const remedy = "Correct this row, or first correct and transfer it in PFC/DCP transition overpayments.";
    return [row.error(pfcPayment, message, remedy).toProblem()];
  });
}

type Held = Pick<AccountRow, "program" | "year" | "county" | "unit" | "customer">;

const NOT_RUN = new InputError(
  "The county's PFC/DCP transition run is not done.",
  "Transfer its transition overpayments, then enter it in PFC/DCP transition runs.",
);
const NOT_TRANSFERRED = new InputError(
  "The farm has a PFC/DCP transition overpayment that is not transferred as confirmed.",
  "Add or correct it in PFC/DCP transition overpayments, and transfer it.",
);

export async function transitionHolds<A extends Held>(
  db: Db,
  accounts: readonly A[],
  figures: Figures,
  previewed?: Recalculated,
): Promise<Map<A, InputError>> {
  const holds = new Map<A, InputError>();
  const unsaved = previewed?.program.id === TRANSITION.program ? previewed.rows : [];
  const direct = accounts.filter(({ program, year }) => year === TRANSITION.year && program === TRANSITION.program);
  for (const [county, own] of groupBy(direct, (account) => account.county)) {
    const [run] = await findRecords(db, transitionRuns, "key", [`${county.slice(0, 2)}|${county.slice(2)}|`]);
    const rows = run ? await untransferred(db, county, figures, unsaved) : [];
    const waiting = new Set(rows.map((row) => row.key([farmNumber, customerNumber])));
    for (const account of own)
      if (!run || waiting.has(`${account.unit}|${account.customer}|`))
        holds.set(account, run ? NOT_TRANSFERRED : NOT_RUN);
  }
  return holds;
}
