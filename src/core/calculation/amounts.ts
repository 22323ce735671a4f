import { countyCode, programYear, stateCode } from "../tables/places.js";
import { remarkOn } from "../tables/remarks.js";
import type { Row } from "../tables/row.js";
import type { Term } from "../tables/term.js";
import type { IsoDate } from "../values/dates.js";
import { type Decimal, exceeds, ZERO } from "../values/decimal.js";
import { formatMoney, LARGEST_AMOUNT } from "../values/money.js";
import type { Problem } from "../values/problems.js";
import {
  action,
  approvalDate,
  customerNumber,
  EXAMPLE_CUSTOMER,
  inputColumns,
  isWithdrawn,
  manualReason,
  producerName,
  type Program,
  replacedAmounts,
  share,
  statedColumnOf,
  statedColumns,
  statesAmounts,
} from "./program.js";

export const BASES = ["calculated", "manual", "zeroed", "deleted"] as const;
export type Basis = (typeof BASES)[number];

/** One producer on one farm or tract in one program year: what FSA issues a payment for. */
export interface AccountKey {
  readonly year: number;
  /** State and county, five digits. */
  readonly county: string;
  readonly unit: string;
  readonly customer: string;
}

/** A gross amount for one crop or period. */
export interface Amount extends AccountKey {
  readonly item: string;
  readonly gross: Decimal;
  readonly basis: Basis;
  /** Rests on a figure that is not final, so it can never be recorded. */
  readonly estimate: boolean;
  readonly unitShare?: Decimal;
  /** What the inputs give, where a manual amount replaces that. */
  readonly calculated?: Decimal;
  /** The row that it is shown beside, and all the rows calculated with it. */
  readonly row: Row;
  readonly group: readonly Row[];
  /** The calculation, where there was one and the caller asked to keep it. */
  readonly term?: Term;
}

export function accountKeyOf(program: Program, row: Row): AccountKey {
  return {
    year: Number(row.get(programYear)),
    county: row.get(stateCode) + row.get(countyCode),
    unit: row.get(program.unit),
    customer: row.get(customerNumber),
  };
}

export function accountId({ year, county, unit, customer }: AccountKey): string {
  return `${year}|${county}|${unit}|${customer}`;
}

export function amountId(key: AccountKey & { readonly item: string }): string {
  return `${accountId(key)}|${key.item}`;
}

export interface AmountDetails {
  readonly name: string;
  readonly reason?: string;
  readonly share?: Decimal;
  readonly approvalDate?: IsoDate;
  /** What a report stated before the user took the calculated amount instead. */
  readonly reported?: string;
}

export function detailsOf(program: Program, { row, basis, item }: Amount): AmountDetails {
  return {
    name: row.peek(producerName) ?? "",
    reason: basis === "manual" ? row.peek(manualReason) : undefined,
    // An amount shown beside another crop's row has no share in its own crop.
    share: (row.peek(program.item) ?? item) === item ? row.peek(program.shareColumn?.(row, item) ?? share) : undefined,
    approvalDate: row.peek(approvalDate),
    reported: row.isFilled(replacedAmounts)
      ? remarkOn(row.peek(replacedAmounts), statedColumnOf(program, row, item), inputColumns(program))
      : undefined,
  };
}

export function isRecordable(amount: Amount): boolean {
  return amount.row.peek(action) !== "Count only" && amount.customer !== EXAMPLE_CUSTOMER;
}

function applyStated(
  program: Program,
  row: Row,
  byId: Map<string, Amount>,
  base: Omit<Amount, "item">,
  problems: Problem[],
): void {
  const stated = new Set<string>();
  for (const { column, period } of statedColumns(program)) {
    const gross = row.peek(column);
    if (gross === undefined) continue;
    const item = period ?? row.get(program.item);
    const id = amountId({ ...base, item });
    const calculated = byId.get(id);
    stated.add(id);
    if (calculated?.gross.eq(gross) && !calculated.estimate) continue;
    if (row.isFilled(manualReason)) {
      byId.set(id, {
        ...base,
        item,
        gross,
        basis: "manual",
        term: calculated?.term,
        calculated: calculated?.estimate ? undefined : calculated?.gross,
      });
    } else if (!calculated?.gross.eq(gross)) {
      const found = calculated ? `the inputs give ${formatMoney(calculated.gross)}` : "the inputs give no amount";
      const remedy = "Correct the amount or the inputs, or enter a reason to record the stated amount as manual.";
      const difference = { stated: gross.toString(), recalculated: calculated?.gross.toString() ?? "" };
      problems.push({
        ...row.error(column, `${formatMoney(gross)} is stated, but ${found}.`, remedy).toProblem(),
        difference,
      });
    }
  }
  // A report approves the periods that it lists, and no others.
  if (program.periods) for (const [id, amount] of byId) if (amount.row === row && !stated.has(id)) byId.delete(id);
}

/** Lays what the rows state and ask for over what was calculated for them. */
export function totalAmounts(
  program: Program,
  group: readonly Row[],
  calculated: Amount[],
  problems: Problem[],
): Amount[] {
  for (const { gross, row } of calculated) {
    if (!exceeds(gross, LARGEST_AMOUNT)) continue;
    const message = `${formatMoney(gross)} is too large to pay.`;
    problems.push({ severity: "error", row: row.number, message, remedy: "Check the row's figures." });
  }
  const overriding = group.filter((row) => isWithdrawn(row) || statesAmounts(program, row));
  if (overriding.length === 0) return calculated;
  const byId = new Map(calculated.map((amount) => [amountId(amount), amount]));
  for (const row of overriding) {
    const basis = row.peek(action) === "Delete" ? "deleted" : "zeroed";
    const base = { ...accountKeyOf(program, row), gross: ZERO, basis, estimate: false, row, group } as const;
    if (!isWithdrawn(row)) applyStated(program, row, byId, base, problems);
    else for (const item of itemsOf(program, row)) byId.set(amountId({ ...base, item }), { ...base, item });
  }
  return [...byId.values()];
}

/** The item that a row names, or every period of its year. */
export function itemsOf(program: Program, row: Row): readonly string[] {
  return program.periods && !row.isFilled(program.item)
    ? program.periods(Number(row.get(programYear)))
    : [row.get(program.item)];
}
