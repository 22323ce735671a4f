import { accountId, type AccountKey, type Amount } from "../../core/calculation/amounts.js";
import { rowsBehind } from "../../core/calculation/changes.js";
import { customerNumber, isWithdrawn, producerName, type Program } from "../../core/calculation/program.js";
import type { Background } from "../../core/cautions/find.js";
import { findCautions } from "../../core/cautions/program.js";
import type { Column } from "../../core/tables/columns.js";
import { Row } from "../../core/tables/row.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { isError, type Problem } from "../../core/values/problems.js";
import { finish } from "../../core/values/stepwise.js";
import { covers, type User } from "../../core/values/users.js";
import { producers } from "../../payments/registers/producers.js";
import { accountsOnUnits, amountsOf, findAccounts, type StoredCaution } from "../ledger/accounts.js";
import { currentInputs } from "../ledger/current-inputs.js";
import { Reader } from "../ledger/privacy.js";
import { findRows } from "../ledger/records.js";
import { isRewritten, type Plan } from "../platform/batch-plan.js";
import type { Db } from "../platform/store.js";

// The server finds a batch's cautions itself, whatever the client showed, and keeps them with the amounts.

/** What is on file for these accounts to be compared with. A `reader` gets only what they may read. */
export async function backgroundOf(
  db: Db,
  program: Program,
  keys: readonly AccountKey[],
  reader?: User,
): Promise<Background> {
  const customers = [...new Set(pluck(keys, "customer"))];
  const years = new Set(pluck(keys, "year"));
  const lastYear = await accountsOnUnits(
    db,
    keys.map((key) => ({ ...key, year: key.year - 1 })),
  );
  const theirs = program.columns.some(({ comparesUnits }) => comparesUnits)
    ? await findAccounts(db, "customer", customers)
    : [];
  const asked = new Set(keys.map(accountId));
  const others = theirs.filter(
    (one) => years.has(one.year) && !asked.has(accountId(one)) && (!reader || covers(reader, one.county)),
  );
  const accounts = distinctBy([...lastYear, ...others], ({ id }) => id).filter((one) => one.program === program.id);
  const inputsOf = await currentInputs(db, accounts);
  const rows = accounts.flatMap((account) =>
    amountsOf(account).flatMap(({ item }) => inputsOf(account, item)?.rows ?? []),
  );
  const access = reader && (await Reader.of(db, reader, customers));
  const onFile = await findRows(
    db,
    producers,
    "producer",
    customers.filter((one) => access?.mayRead(one) ?? true),
  );
  return {
    rows: [...new Set(rows)].filter((row) => !isWithdrawn(row)),
    names: new Map(onFile.map((row) => [row.get(customerNumber), row.get(producerName)])),
  };
}

/** The cautions on the rows that a plan's changes rest on. */
export async function cautionsOf(db: Db, { batch, accounts, problems }: Plan, reader?: User): Promise<Problem[]> {
  const changing = accounts.flatMap(({ amounts }) => amounts.filter(isRewritten).map(({ amount }) => amount));
  if (changing.length === 0 || problems.some(isError)) return [];
  const { program, rows, figures } = batch;
  const background = await backgroundOf(db, program, distinctBy(changing, accountId), reader);
  const concerned = new Set(changing.flatMap((amount) => rowsBehind(program, amount).map(({ number }) => number)));
  return finish(findCautions(program, rows, batch, figures, background)).filter(({ row }) => concerned.has(row));
}

/** A cell's name, which says whose row it is in where an amount rests on several. */
export function subjectOf(program: Program, { label }: Column, row: Row, among: readonly Row[]): string {
  const telling = [program.item, program.unit, ...(program.parts ?? [])].filter(
    (column) => row.isFilled(column) && among.some((other) => !other.agrees(row, column)),
  );
  const names = telling.map((column) => `${column.label.toLowerCase()} ${column.kind.show(row.get(column))}`);
  return names.length > 0 ? `${label} (${names.join(", ")})` : label;
}

/** Gives each amount's cautions as they are stored. A manual amount is not one of them, since it is stored as manual. */
export function cautionsByAmount(
  program: Program,
  cautions: readonly Problem[],
): (amount: Amount) => StoredCaution[] | undefined {
  const byRow = groupBy(cautions, ({ row }) => row);
  return (amount) => {
    const rows = byRow.size > 0 && !isWithdrawn(amount.row) ? rowsBehind(program, amount) : [];
    const own = rows.flatMap((row) =>
      (byRow.get(row.number) ?? []).flatMap(({ column: name, message, caution }) => {
        const column = program.columns.find((one) => one.name === name);
        if (!column) return [];
        const subject = subjectOf(program, column, row, rows);
        return { column: column.name, subject, message, stake: caution?.stake ?? "0.00", reason: caution?.reason };
      }),
    );
    return own.length > 0 ? own : undefined;
  };
}
