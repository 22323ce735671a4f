import { InputError } from "../../core/values/problems.js";
import type { Unsubscribe } from "./workbook.js";

// What Excel and the workbench must do alike.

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
