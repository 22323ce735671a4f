// An account's current inputs. For each crop or period they are the rows that were last confirmed for it, and no others.
import { accountId, type AccountKey, accountKeyOf, itemsOf } from "../../core/calculation/amounts.js";
import type { Claimant } from "../../core/calculation/claims.js";
import {
  action,
  approvalDate,
  customerNumber,
  EXAMPLE_CUSTOMER,
  inputColumns,
  isWithdrawn,
  type Program,
  statedColumns,
  statesAmounts,
} from "../../core/calculation/program.js";
import type { RowGroup } from "../../core/tables/row-groups.js";
import { Row, type RowValues } from "../../core/tables/row.js";
import { groupBy, lazy, pluck } from "../../core/values/collections.js";
import type { IsoDate } from "../../core/values/dates.js";
import { Decimal } from "../../core/values/decimal.js";
import { toDollars } from "../../core/values/money.js";
import { programById } from "../../programs/catalog.js";
import type { AccountRow } from "../platform/schema.js";
import { SYSTEM } from "../platform/services.js";
import { type Db, overChunks } from "../platform/store.js";
import { amountsOf, type StoredAmount } from "./accounts.js";

export interface NumberedValues {
  readonly row: number;
  readonly values: RowValues;
}

export function rowsOf(program: Program, given: readonly NumberedValues[]): Row[] {
  const columns = inputColumns(program);
  return given.map(({ row, values }) => Row.of(columns, values, row));
}

/** A recorded batch's rows. */
export class StoredBatch {
  readonly rows: readonly Row[];
  private readonly byAccount: ReadonlyMap<string, readonly Row[]>;

  constructor(
    readonly id: number,
    program: Program,
    json: string,
  ) {
    const rows = rowsOf(program, JSON.parse(json) as NumberedValues[]);
    this.rows = rows.filter((row) => row.peek(customerNumber) !== EXAMPLE_CUSTOMER);
    this.byAccount = groupBy(this.rows, (row) => accountId(accountKeyOf(program, row)));
  }

  /** A State user may have corrected the date since these rows were sent. */
  useApprovalDateOf(account: AccountRow): void {
    for (const row of this.byAccount.get(accountId(account)) ?? [])
      if (account.approval_date && row.isFilled(approvalDate)) row.set(approvalDate, account.approval_date as IsoDate);
  }

  /** The rows that were sent to be recorded for an account. */
  rowsFor(account: AccountKey): Row[] {
    return (this.byAccount.get(accountId(account)) ?? []).filter((row) => row.peek(action) !== "Count only");
  }
}

export interface CurrentInputs {
  /** The batch that confirmed them. Its other rows are what they were calculated with. */
  readonly batch: StoredBatch;
  readonly rows: RowGroup;
}

/** The current inputs of an account's crop or period, if any batch had a row for it. */
export type InputsFinder = (account: AccountRow, item: string) => CurrentInputs | undefined;

/** A report speaks only for the periods that it lists. */
export function coversItem(program: Program, row: Row, item: string): boolean {
  if (!itemsOf(program, row).includes(item)) return false;
  if (isWithdrawn(row) || !statesAmounts(program, row)) return true;
  return statedColumns(program).some(({ column, period = item }) => period === item && row.isFilled(column));
}

function rowsOfItem(program: Program, rows: readonly Row[], item: string): Row[] {
  const own = rows.filter((row) => coversItem(program, row, item));
  // Under ARC-IC a base crop pays a producer who has no row for it.
  return own.length > 0 || !program.wholeGroup ? own : rows.filter((row) => !isWithdrawn(row));
}

/** Any change in an account's inputs makes an entry, so its entries name every batch that can hold its current ones. */
export async function currentInputs(db: Db, accounts: readonly AccountRow[]): Promise<InputsFinder> {
  const entries = await overChunks(pluck(accounts, "id"), (ids) =>
    db
      .selectFrom("entries")
      .select(["account_id", "batch_id"])
      .distinct()
      .where("account_id", "in", ids)
      .where("type", "=", "amount")
      .execute(),
  );
  const stored = await overChunks(pluck(entries, "batch_id"), (ids) =>
    db.selectFrom("batches").select(["id", "program", "by_id", "by_name", "rows"]).where("id", "in", ids).execute(),
  );
  const batches = new Map(
    stored.map(({ id, program, by_id, by_name, rows }) => {
      const isRecalculation = by_id === SYSTEM.id && by_name === SYSTEM.name;
      return [id, { id, isRecalculation, read: lazy(() => new StoredBatch(id, programById(program), rows)) }];
    }),
  );
  const histories = groupBy(entries, ({ account_id }) => account_id);
  return (account, item) => {
    // A recalculation only copies confirmed rows. It counts last, for the accounts that the first release opened in one.
    const inOrder = (histories.get(account.id) ?? [])
      .flatMap(({ batch_id }) => batches.get(batch_id ?? 0) ?? [])
      .sort((a, b) => Number(a.isRecalculation) - Number(b.isRecalculation) || b.id - a.id);
    for (const { read } of inOrder) {
      read().useApprovalDateOf(account);
      const [first, ...others] = rowsOfItem(programById(account.program), read().rowsFor(account), item);
      if (first) return { batch: read(), rows: [first, ...others] };
    }
    return undefined;
  };
}

/** A recorded amount above zero, with the rows that it stands on. */
export interface CurrentAmount extends Claimant {
  readonly account: AccountRow;
  readonly stored: StoredAmount;
  readonly rows: readonly Row[];
}

export function currentAmounts(accounts: readonly AccountRow[], inputsOf: InputsFinder): CurrentAmount[] {
  return accounts.flatMap((account) =>
    amountsOf(account)
      .filter(({ gross }) => gross > 0)
      .map((stored) => {
        const { year, county, unit, customer } = account;
        const { item, basis, document, share, unitShare } = stored;
        const rows = inputsOf(account, item)?.rows ?? [];
        return {
          account,
          stored,
          year,
          county,
          unit,
          customer,
          item,
          basis,
          document,
          rows,
          gross: toDollars(stored.gross),
          row: rows[0] ?? new Row(),
          share: share ? new Decimal(share) : undefined,
          unitShare: unitShare ? new Decimal(unitShare) : undefined,
        };
      }),
  );
}
