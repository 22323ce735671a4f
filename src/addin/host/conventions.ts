import { InputError } from "../../core/values/problems.js";
import { FIRST_DATA_ROW, SHEET_COLORS } from "../../core/tables/sheet.js";
import type { Mark, Position, Unsubscribe } from "./workbook.js";

// What Excel and the workbench must do alike.

export function isMarkFill(fill: string | null | undefined): boolean {
  return fill?.toUpperCase() === SHEET_COLORS.error || fill?.toUpperCase() === SHEET_COLORS.warning;
}

/**
 * The fills that replace the earlier marks with these; of two for one cell, the later counts. A result cell, known by
 * its header's fill, gets its tint back.
 */
export function fillsFor(
  earlier: readonly Position[],
  marks: readonly Mark[],
  fillOfHeader: (column: number) => string | undefined,
): (Position & { fill?: string })[] {
  const restored = earlier.map(({ row, column }) => {
    const isResult = row >= FIRST_DATA_ROW && fillOfHeader(column)?.toUpperCase() === SHEET_COLORS.resultHeader;
    return { row, column, fill: isResult ? SHEET_COLORS.result : undefined };
  });
  const errorsLast = [...marks].sort((a, b) => Number(a.tone === "error") - Number(b.tone === "error"));
  return [...restored, ...errorsLast.map(({ row, column, tone }) => ({ row, column, fill: SHEET_COLORS[tone] }))];
}

export function sheetGone(): InputError {
  return new InputError("The sheet is no longer in this workbook.", "Choose another sheet, or import the file again.");
}

export function sheetProtected(name: string): InputError {
  return new InputError(`The sheet "${name}" is protected.`, "Unprotect the sheet, then try again.");
}

/** Neighbouring numbers joined, in rising order. */
export function runsOf(numbers: Iterable<number>, longest: number = Infinity): { first: number; count: number }[] {
  const runs: { first: number; count: number }[] = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last && last.first + last.count === number && last.count < longest) last.count++;
    else runs.push({ first: number, count: 1 });
  }
  return runs;
}

export class Listeners<Args extends unknown[] = []> {
  private readonly all = new Set<(...args: Args) => void>();

  add(listener: (...args: Args) => void): Unsubscribe {
    this.all.add(listener);
    return () => void this.all.delete(listener);
  }

  tell(...args: Args): void {
    for (const listener of [...this.all]) listener(...args);
  }
}
