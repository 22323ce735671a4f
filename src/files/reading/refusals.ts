import { InputError } from "../../core/values/problems.js";
import { plural } from "../../core/values/text.js";

const MB = 1024 * 1024;

export const LIMITS: Readonly<Record<"bytes" | "unpackedBytes" | "rows" | "columns" | "cells", number>> = {
  bytes: 50 * MB,
  unpackedBytes: 400 * MB,
  /** In all of a workbook's visible sheets together, like `cells`. */
  rows: 1_000_000,
  columns: 1_000,
  /** Counting the blanks to the left of each row's last value. */
  cells: 20_000_000,
};

const SPLIT = "Split it into smaller files, such as one for each State.";

export function checkSize(bytes: number): void {
  if (bytes > LIMITS.bytes) throw new InputError(`The file is over the limit of ${LIMITS.bytes / MB} MB.`, SPLIT);
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes <= LIMITS.unpackedBytes) return;
  throw new InputError(`The workbook unpacks to more than the limit of ${LIMITS.unpackedBytes / MB} MB.`, SPLIT);
}

export function tooMany(what: "row" | "column" | "cell", row: number): InputError {
  return new InputError(
    `The file runs past the limit of ${plural(LIMITS[`${what}s`], what)}.`,
    "Delete any stray cells below or to the right of the data, or split the file.",
    { row },
  );
}

export function damaged(): InputError {
  return new InputError("The file is damaged or incomplete.", "Download it again, or save a new copy from Excel.");
}

export function passwordProtected(): InputError {
  return new InputError("The file is protected by a password.", "Open it in Excel and save a copy with no password.");
}

export function notATable(what: string): InputError {
  return new InputError(
    `The file is ${what}, which cannot be imported.`,
    "Save the data as .xlsx, .xls or .csv, and import that file.",
  );
}
