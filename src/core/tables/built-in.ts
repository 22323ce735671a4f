import { range } from "../values/collections.js";
import { invariant } from "../values/problems.js";
import type { RowValues } from "./row.js";

export interface BuiltInRow {
  readonly key: readonly (string | number)[];
  readonly values: RowValues;
  readonly source: string;
  /** Final unless stated. */
  readonly status?: "final" | "projected";
  readonly note?: string;
}

/** The years or months of a span such as `2014 to 2017` or `2008-10 to 2013-08`. */
function periodsOf(span: string): string[] {
  const [first = "", last] = span.split(" to ");
  if (!last) return [first];
  const years = range(parseInt(first), parseInt(last)).map(String);
  const months = years.flatMap((year) => range(1, 12).map((month) => `${year}-${String(month).padStart(2, "0")}`));
  return first.includes("-") ? months.filter((month) => month >= first && month <= last) : years;
}

/**
 * Reads built-in figures, which are written as tables that a specialist can check. Each table has a `Source:` line,
 * perhaps `Status: projected`, a line of column names with the keys first, then its rows. A blank cell gives no figure.
 */
export function readBuiltIn(text: string, keys: number): BuiltInRow[] {
  const rows = text
    .trim()
    .split("\n\n")
    .flatMap((table) => {
      const [, source, projected, body = ""] = /^Source: (.+)\n(Status: projected\n)?([^]+)/.exec(table) ?? [];
      invariant(source !== undefined, "a built-in table names its source");
      const [names = [], ...lines] = body.split("\n").map((line) => line.split("|").map((cell) => cell.trim()));
      return lines.flatMap((cells): BuiltInRow[] => {
        invariant(cells.length === names.length, "a built-in row has a cell for each column");
        const named = cells.map((cell, at) => [names[at], cell]).slice(keys);
        const { note, ...values } = Object.fromEntries(named.filter(([, cell]) => cell)) as RowValues;
        const row = { values, source, status: projected ? "projected" : "final", ...(note && { note }) } as const;
        return periodsOf(cells[0] ?? "").map((period) => ({ key: [period, ...cells.slice(1, keys)], ...row }));
      });
    });
  return rows.sort(({ key: [first = ""] }, { key: [second = ""] }) => Number(first > second) - Number(first < second));
}
