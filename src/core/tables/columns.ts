import type { CautionRule } from "./caution-rule.js";
import type { Kind, Value } from "./kinds.js";
import type { SheetColumn } from "./sheet.js";

/** A column of a file or sheet, or an argument of a function. */
export interface Column<T extends Value = Value> {
  /** The header in CSV files and the key in the API. Never renamed. */
  readonly name: string;
  /** The header in sheets. */
  readonly label: string;
  readonly kind: Kind<T>;
  readonly help: string;
  /** A `key` says whose row it is; an `input` may be blank only where the amount is manual. */
  readonly need: "key" | "input" | "optional";
  /** Other headers that mean this column. */
  readonly aliases?: readonly string[];
  /** Matches further headers, given as lower-case words. */
  readonly pattern?: RegExp;
  /** Headers, as lower-case words, that come with it in FSA's report and are not read. If one is its own, the first is read. */
  readonly unread?: RegExp;
  /** Follows the label in a sheet's header, as in "PLC yield, bu/lb". */
  readonly unit?: string;
  /** It is one of a run of years. Headers may then name the real year after `prefix`, as in "Yield 2011". */
  readonly dated?: { readonly prefix: string; yearFor(programYear: number): number };
  readonly width?: number;
  /** Seldom used, so a sheet folds it away unless it holds something. */
  readonly rare?: boolean;
  /** A price, yield or level: Excel may pass a blank to a function as 0, so a numeric 0 is refused there. */
  readonly neverZero?: boolean;
  /** What makes a value doubtful, in every program and register that has the column. The first rule to find a doubt wins. */
  readonly cautions?: readonly CautionRule[];
  /** A rule of its own reads the producer's other units, so the server looks those up. */
  readonly comparesUnits?: boolean;
}

type Details = Partial<Omit<Column, "name" | "kind">>;

export function column<T extends Value>(
  name: string,
  label: string,
  kind: Kind<T>,
  help: string,
  details: Details = {},
): Column<T> {
  return { name, label, kind, help, need: "input", ...details };
}

export function optional<T extends Value>(base: Column<T>, details: Details = {}): Column<T> {
  return { ...base, need: "optional", ...details };
}

/** A column's header in a sheet whose rows are all of one program year, if they are. */
export function headerOf({ label, unit, dated }: Column, programYear?: number): string {
  const name = dated && programYear ? `${dated.prefix} ${dated.yearFor(programYear)}` : label;
  return unit ? `${name}, ${unit}` : name;
}

export function sheetColumn(own: Column, programYear?: number): SheetColumn {
  const [{ width, kind, help }, header] = [own, headerOf(own, programYear)];
  const choices = kind.choices?.map((choice) => (typeof choice === "string" ? choice : choice.toNumber()));
  // Wide enough for the header's longest word, which cannot wrap.
  const least = Math.max(...header.split(" ").map((word) => word.length + 1));
  const takes = kind.type === "text" ? undefined : kind.type === "date" ? "date" : "number";
  return {
    header,
    width: Math.max(least, width ?? header.length + 2),
    format: kind.format,
    choices,
    role: "input",
    help,
    takes,
  };
}
