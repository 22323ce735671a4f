// A program's cautions. The pane, the command line and the server all find them here.
import { amountId, type Amount } from "../calculation/amounts.js";
import { calculate, type Calculation } from "../calculation/calculate.js";
import { groupBy, lazy } from "../values/collections.js";
import { roundHalfUp, total, ZERO, type Decimal } from "../values/decimal.js";
import type { Figures } from "../tables/figures.js";
import { formatMoney } from "../values/money.js";
import { isError, type Problem } from "../values/problems.js";
import {
  customerNumber,
  EXAMPLE_CUSTOMER,
  inputColumns,
  isWithdrawn,
  manualReason,
  statedColumns,
  statedColumnOf,
  unitKey,
  type Program,
} from "../calculation/program.js";
import { Row } from "../tables/row.js";
import type { Stepwise } from "../values/stepwise.js";
import {
  cautionOf,
  doubtFinder,
  MOST_COMPARED,
  NO_BACKGROUND,
  surroundingsOf,
  type Background,
  type Found,
} from "./find.js";
import type { Surroundings } from "../tables/caution-rule.js";

/** How far the amounts that rest on a row would move if it were as usual. All of them are at stake where that is unknown. */
function stakeOf(program: Program, found: Found, own: readonly Amount[], around: Surroundings): Decimal {
  const gross = total(own.map((amount) => amount.gross));
  if (found.doubt.stake) return found.doubt.stake(gross);
  const rows = [...new Set((own[0]?.group ?? []).slice(0, MOST_COMPARED).flatMap(around.unitRows))];
  if (found.changes.length === 0 || rows.length === 0 || rows.length >= MOST_COMPARED) return gross;
  const usual = rows.map((row) => {
    const copy = new Row(row.number, row);
    for (const { column, value } of found.changes.filter((one) => one.row === row)) copy.set(column, value);
    // A report's amount repeats the slip, and so would disagree with the corrected inputs.
    if (!row.isFilled(manualReason)) for (const { column } of statedColumns(program)) copy.set(column, undefined);
    return copy;
  });
  const then = new Map(
    calculate(program, usual, around.figures).amounts.map((amount) => [amountId(amount), amount.gross]),
  );
  return total(own.map((amount) => amount.gross.minus(then.get(amountId(amount)) ?? ZERO).abs()));
}

/** The reason for a manual amount answers it, but the certifier still sees how far it is from the calculation. */
function manualCaution(program: Program, { row, item, gross, calculated }: Amount): Problem[] {
  if (!calculated) return [];
  const message = `${formatMoney(gross)} is entered by hand, but the inputs give ${formatMoney(calculated)}.`;
  const found = { row, column: statedColumnOf(program, row, item), doubt: { message }, changes: [], isLikely: false };
  return [cautionOf(found, [], gross.minus(calculated).abs(), row.peek(manualReason))];
}

/** A row that has an error is left alone until that is put right. */
export function* findCautions(
  program: Program,
  rows: readonly Row[],
  { amounts, problems }: Calculation,
  figures: Figures,
  background: Background = NO_BACKGROUND,
): Stepwise<Problem[]> {
  const live = rows.filter((row) => !isWithdrawn(row) && row.peek(customerNumber) !== EXAMPLE_CUSTOMER);
  const keys = { unit: unitKey(program), item: [program.item], parts: program.parts ?? [] };
  // The rows in hand replace what is recorded for them, even where they set it to zero.
  const account = [...keys.unit, customerNumber];
  const inHand = lazy(() => new Set(rows.map((row) => row.key(account))));
  const others = background.rows.filter((row) => !inHand().has(row.key(account)));
  const around = surroundingsOf(live, keys, figures, { ...background, rows: others });
  const [doubtsIn, columns] = [doubtFinder(program.columns, around, program), inputColumns(program)];
  const faulty = new Set(problems.filter(isError).map(({ row }) => row));
  const byGroup = lazy(() => {
    const own = groupBy(amounts, ({ group }) => group);
    return new Map([...own].flatMap(([group, theirs]) => group.map((row) => [row, theirs] as const)));
  });
  const cautions = amounts.flatMap((amount) => manualCaution(program, amount));
  for (const row of live) {
    for (const found of faulty.has(row.number) ? [] : doubtsIn(row)) {
      const own = byGroup().get(row) ?? [];
      const stake = roundHalfUp(
        stakeOf(program, found, own.length > MOST_COMPARED ? own.slice(0, MOST_COMPARED) : own, around),
        2,
      );
      if (!found.doubt.minor || !stake.isZero()) cautions.push(cautionOf(found, columns, stake));
    }
    yield;
  }
  return cautions;
}
