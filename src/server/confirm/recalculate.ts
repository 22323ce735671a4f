import type { Batch } from "../../api/routes/batches.js";
import { type Amount, isRecordable } from "../../core/calculation/amounts.js";
import { calculate } from "../../core/calculation/calculate.js";
import {
  action,
  approvalDate,
  customerNumber,
  EXAMPLE_CUSTOMER,
  inputColumns,
  type Program,
  statesOf,
} from "../../core/calculation/program.js";
import type { Figures } from "../../core/tables/figures.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import { Row } from "../../core/tables/row.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { dayOf, formatDate, type IsoDate } from "../../core/values/dates.js";
import { ZERO } from "../../core/values/decimal.js";
import { formatMoney } from "../../core/values/money.js";
import { InputError, isError, type Problem } from "../../core/values/problems.js";
import { quoted } from "../../core/values/text.js";
import type { User } from "../../core/values/users.js";
import { programById, RULES_VERSION } from "../../programs/catalog.js";
import { rowsOf } from "../ledger/current-inputs.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import type { Recalculated } from "../platform/batch-plan.js";
import { Refused, requirePlaces } from "../platform/refusals.js";
import type { Db } from "../platform/store.js";

export function figuresOfRows(db: Db, program: Program, rows: readonly Row[], proposed?: number): Promise<Figures> {
  return figuresFor(
    db,
    statesOf(program, rows),
    rows.map((row) => Number(row.peek(programYear) ?? 0)),
    proposed,
  );
}

export function recalculate(program: Program, rows: readonly Row[], figures: Figures): Recalculated {
  const { amounts, problems } = calculate(program, rows, figures);
  return { program, rows, figures, amounts: amounts.filter(isRecordable), problems };
}

/** Reads a batch's rows, and refuses a user who may not record in all of their counties. */
export function authorizeBatch(batch: Pick<Batch, "program" | "rows">, user: User): { program: Program; rows: Row[] } {
  const program = programById(batch.program);
  if (new Set(pluck(batch.rows, "row")).size < batch.rows.length)
    throw new Refused(400, "Two rows have the same number.", "Number each row once.");
  const known = new Set(inputColumns(program).map(({ name }) => name));
  const unknown = batch.rows.flatMap(({ values }) => Object.keys(values)).find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new Refused(400, `${program.name} has no column ${quoted(unknown)}.`, "Remove it, or reload the add-in.");
  const rows = rowsOf(program, batch.rows);
  const recorded = rows.filter(
    (row) => row.peek(action) !== "Count only" && row.peek(customerNumber) !== EXAMPLE_CUSTOMER,
  );
  requirePlaces(
    user,
    recorded
      .map((row) => `${row.peek(stateCode) ?? ""}${row.peek(countyCode) ?? ""}`)
      .filter((county) => county.length === 5),
  );
  return { program, rows };
}

function disagreements({ amounts: claimed, rulesVersion }: Batch, amounts: readonly Amount[]): Problem[] {
  const theirs = groupBy(claimed, ({ row, item }) => `${row}|${item}`);
  const ours = new Map(amounts.map((amount) => [`${amount.row.number}|${amount.item}`, amount.gross]));
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((key) => {
    const [own, sent] = [ours.get(key) ?? ZERO, theirs.get(key)?.at(-1)?.gross ?? "0"];
    if (own.eq(sent)) return [];
    const [row, item = ""] = key.split("|");
    const [message, remedy] =
      rulesVersion === RULES_VERSION
        ? [
            `For ${quoted(item)} the server calculates ${formatMoney(own)}, not ${formatMoney(sent)}.`,
            "The sheet may be using old prices or yields. Close the pane, open it again, and check the sheet.",
          ]
        : [
            `For ${quoted(item)} the add-in's older rules give ${formatMoney(sent)}, and today's rules give ${formatMoney(own)}.`,
            "Close Excel and open it again to load the current add-in. Then check the new amount, and confirm again.",
          ];
    return [{ severity: "error", row: Number(row), message, remedy }];
  });
}

/** Why nothing can have been approved on this day, if that is so. */
export function impossibleApproval({ name, years }: Program, approved: IsoDate, now: Date): InputError | undefined {
  const today = dayOf(now);
  if (approved <= today && Number(approved.slice(0, 4)) >= years[0]) return undefined;
  const message = `${formatDate(approved)} is ${approved > today ? "in the future" : `before ${name} began`}.`;
  return new InputError(message, "Enter the day that the contract was first approved.");
}

function impossibleApprovals(program: Program, rows: readonly Row[], now: Date): Problem[] {
  return rows.flatMap((row) => {
    const approved = row.peek(approvalDate);
    return (
      (approved &&
        impossibleApproval(program, approved, now)?.toProblem({ row: row.number, column: approvalDate.name })) ||
      []
    );
  });
}

/** No amount is taken on trust: the server calculates from the inputs, and a difference is a problem. */
export async function checkBatch(
  db: Db,
  batch: Batch,
  program: Program,
  rows: readonly Row[],
  sender: User,
  now: Date,
): Promise<Recalculated> {
  // Older rules need no refusal, since their amounts are compared with today's below.
  if (Number(batch.rulesVersion) > Number(RULES_VERSION))
    throw new Refused(
      409,
      "The add-in's rules are newer than the server's.",
      "Ask your administrator to upgrade the server.",
    );
  const result = recalculate(program, rows, await figuresOfRows(db, program, rows));
  const problems = [...result.problems, ...impossibleApprovals(program, rows, now)];
  return {
    ...result,
    sender,
    problems: problems.some(isError) ? problems : [...problems, ...disagreements(batch, result.amounts)],
  };
}
