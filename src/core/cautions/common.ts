// The cautions of the columns that all programs share.
import { distinctBy } from "../values/collections.js";
import type { Column } from "../tables/columns.js";
import { calendarDate, formatDate, type IsoDate } from "../values/dates.js";
import { formatPercent, total, ZERO, type Decimal } from "../values/decimal.js";
import { exampleInputs } from "../calculation/example.js";
import { programYear } from "../tables/places.js";
import { attempt, InputError } from "../values/problems.js";
import { approvalDate, customerNumber, producerName, share, type Program } from "../calculation/program.js";
import type { Row } from "../tables/row.js";
import { sequesteringOf } from "../calculation/sequestration.js";
import { listOf, sameName } from "../values/text.js";
import { numberIn, timesApart } from "./numbers.js";
import type { CautionRule } from "../tables/caution-rule.js";

/** Thirds that are typed as 33.33% total a little under the whole. */
const NEARLY_WHOLE = 0.99;
const ONE_PERCENT = 0.01;
const SHARE_MOVES = 1.1;

function sharesOf(rows: readonly Row[], column: Column): Decimal {
  const parties = distinctBy(rows, (row) => row.peek(customerNumber));
  return total(parties.map((row) => (row.peek(column) as Decimal | undefined) ?? ZERO));
}

export const fractionForPercent: CautionRule = (row, column, around) => {
  const isTiny = (one: Row): boolean => (numberIn(one, column) || 1) <= ONE_PERCENT;
  if (!isTiny(row)) return undefined;
  const all = around.partners(row);
  const tiny = all.filter(isTiny);
  if (sharesOf(all, column).plus(sharesOf(tiny, column).times(99)).gt(1)) return undefined;
  const meant = (one: Row): Decimal => (one.get(column) as Decimal).times(100);
  const typed = row.get(column) as Decimal;
  return {
    message: `It is read as ${formatPercent(typed)}, and the shares total ${formatPercent(sharesOf(all, column))}. ${meant(row).toString()} as a fraction would be ${formatPercent(meant(row))}.`,
    changes: tiny.map((one) => ({ row: one, column, value: meant(one) })),
  };
};

/** Shares that still total the whole have only changed hands. A lone share may have its partners in another sheet. */
const partOfWhole: CautionRule = (row, column, around) => {
  const [own, all] = [row.get(column) as Decimal, around.partners(row)];
  const sum = own.gte(NEARLY_WHOLE) ? own : sharesOf(all, column);
  if (own.isZero() || sum.gte(NEARLY_WHOLE)) return undefined;
  const [earlier] = around.lastYear(row);
  const before = earlier?.agrees(row, customerNumber) ? (earlier.peek(column) as Decimal | undefined) : undefined;
  if (before) {
    if (timesApart(own.toNumber(), before.toNumber()) <= SHARE_MOVES) return undefined;
    const message = `It is ${formatPercent(own)}, but last year it was ${formatPercent(before)}, and the shares now total ${formatPercent(sum)}.`;
    return { message, likely: sum.minus(own).plus(before).lte(1) ? before : undefined, minor: true };
  }
  if (sum.eq(own)) return undefined;
  return {
    message: `The producers' shares total ${formatPercent(sum)}, where 100% is usual.`,
    expected: own.plus(1).minus(sum),
    minor: true,
  };
};

const otherName: CautionRule = (row, _column, around) => {
  const onFile = around.nameOnFile(row);
  if (!onFile || sameName(onFile, row.get(producerName))) return undefined;
  const message = `The row says ${row.get(producerName)}, but customer ${row.get(customerNumber)} is ${onFile}, who would be paid.`;
  return { message };
};

/** From the October before a program year to the September after it. Enrollment for 2014 ran together with 2015's. */
export function approvalWindow(year: number): readonly [first: IsoDate, last: IsoDate] {
  return [calendarDate(year - 1, 10, 1) as IsoDate, calendarDate(Math.max(year, 2015) + 1, 9, 30) as IsoDate];
}

function outsideWindow(program: Program): CautionRule {
  return (row, _column, { figures }) => {
    const [approved, year] = [row.get(approvalDate), Number(row.get(programYear))];
    const [first, last] = approvalWindow(year);
    if (first <= approved && approved <= last) return undefined;
    const meant = calendarDate(year, Number(approved.slice(5, 7)), Number(approved.slice(8))) ?? first;
    const rateOn = (date: IsoDate): Decimal => sequesteringOf(program, year, date, figures).rate;
    const gap = attempt(() => rateOn(approved).minus(rateOn(meant)).abs());
    return {
      message: `It is ${formatDate(approved)}, but a ${year} contract is usually approved from ${formatDate(first)} to ${formatDate(last)}. The date sets the sequestration rate.`,
      likely: meant,
      stake: (gross) => (gap instanceof InputError ? gross : gross.times(gap)),
    };
  };
}

/** Points at the first such cell, and names them all. */
function leftFromExample(program: Program): CautionRule {
  return (row, column) => {
    const example = exampleInputs(program, Number(row.get(programYear)));
    if (!row.agrees(example.row, column)) return undefined;
    const left = example.telling.filter((one) => row.agrees(example.row, one));
    if (left[0] !== column) return undefined;
    const labels = left.map(({ label }) => label);
    return {
      message: `${listOf(labels, "and")} still ${left.length > 1 ? "hold" : "holds"} what the example row made up. Check the row's other cells too.`,
      changes: left.map((one) => ({ row, column: one, value: undefined })),
    };
  };
}

/** All the rules for one of a program's or a register's columns. */
export function rulesOf(column: Column, program?: Program): CautionRule[] {
  const isTelling = program && exampleInputs(program, program.years[0]).telling.includes(column);
  return [
    ...(isTelling ? [leftFromExample(program)] : []),
    ...(column.name === share.name ? [fractionForPercent, partOfWhole] : []),
    ...(column === producerName ? [otherName] : []),
    ...(column === approvalDate && program ? [outsideWindow(program)] : []),
    ...(column.cautions ?? []),
    ...(program?.cautions?.find(([own]) => own === column)?.[1] ?? []),
  ];
}
