import type * as CsvParse from "csv-parse/sync";
import type { Cell, Grid, Notation } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import type { Pace } from "../../core/values/stepwise.js";
import { RowCollector } from "./rows.js";

type Parser = typeof CsvParse;

const PIECE = 16 * 1024;
const LONGEST_ROW = 1024 * 1024;

function loadParser(): Promise<Parser> {
  // The browser build brings its own, slower, Buffer.
  return "Buffer" in globalThis
    ? import(/* webpackIgnore: true */ "csv-parse/sync")
    : import("csv-parse/browser/esm/sync");
}

/** The commonest mark. One that could be prose (`Doe, Jane`) or part of a number (`1,5`) counts for little. */
function findDelimiter(text: string): string {
  const sample = text.slice(0, 4 * PIECE).replace(/(?<=^|[,;\t] ?)"(?:[^"]|"")*"/gm, "x");
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  const scores = [
    { delimiter: ",", score: count(/,/g) - 0.8 * count(/, |(?<=\d),\d/g) },
    { delimiter: ";", score: count(/;/g) - 0.7 * count(/; /g) },
    { delimiter: "\t", score: count(/(?<![,;])\t(?![,;])/g) },
  ];
  return scores.reduce((best, next) => (next.score > best.score ? next : best)).delimiter;
}

const NUMERAL = /^['($+−-]{0,3} ?(\d[\d., \u00a0\u202f]{0,30}?) ?[%)$-]{0,2}$/;
const DECIMAL_POINT = /^(\d+|\d{1,3}(,\d{3})+)\.\d+$|^\d{1,3}(,\d{3}){2,}$/;
const DECIMAL_COMMA = /^(\d+|\d{1,3}(\.\d{3})+),\d+$|^\d{1,3}(\.\d{3}){2,}$/;
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;

function markShown(field: string): "." | "," | undefined {
  const digits = NUMERAL.exec(field)?.[1]?.replace(/\s/g, "");
  if (digits === undefined || EITHER.test(digits)) return undefined;
  return DECIMAL_POINT.test(digits) ? "." : DECIMAL_COMMA.test(digits) ? "," : undefined;
}

function notation(delimiter: string, marks: ReadonlySet<string | undefined>): Notation {
  if (marks.has(",")) return { decimalMark: marks.has(".") ? "unknown" : "," };
  return delimiter === ";" && !marks.has(".") ? { decimalMark: "unknown" } : {};
}

function unclosedQuote(row: number): InputError {
  return new InputError(
    "A value opens with a quotation mark that is never closed at its end.",
    "Put the whole value inside the quotation marks, or remove them.",
    { row },
  );
}

/** A piece's records, or the index of the record in which a quotation is still open at the piece's end. */
function parsePiece(csv: Parser, piece: string, delimiter: string, rowsBefore: number): string[][] | number {
  const options = { delimiter, record_delimiter: "\n", relax_column_count: true, trim: true };
  const parse = (relaxed: boolean): string[][] | CsvParse.CsvError => {
    try {
      return csv.parse(piece, { ...options, relax_quotes: relaxed });
    } catch (error) {
      if (error instanceof csv.CsvError) return error;
      throw error;
    }
  };
  const strict = parse(false);
  if (Array.isArray(strict)) return strict;
  if (strict.code === "CSV_QUOTE_NOT_CLOSED") return Number(strict.records);
  // Quotation marks inside a name (Robert "Bob" Doe) are harmless, unless one has swallowed the lines after it.
  const relaxed = parse(true);
  if (Array.isArray(relaxed)) {
    const runaway = relaxed.findIndex((fields) => fields.some((field) => /^".*\n/.test(field)));
    if (runaway < 0) return relaxed;
    throw unclosedQuote(rowsBefore + runaway + 1);
  }
  if (relaxed.code === "CSV_QUOTE_NOT_CLOSED") return Number(relaxed.records);
  throw unclosedQuote(rowsBefore + Number(relaxed.records) + 1);
}

/** Parses whole lines a piece at a time, taking a longer piece where a quoted value runs over its end. */
async function* pieces(text: string, delimiter: string, pace: Pace): AsyncGenerator<string[][]> {
  const csv = await loadParser();
  let rows = 0;
  for (let start = 0, size = PIECE; start < text.length;) {
    const end = text.indexOf("\n", start + size) + 1 || text.length;
    if (end - start > size + LONGEST_ROW) {
      const row = rows + text.slice(start, start + size).split("\n").length;
      throw new InputError("The line is too long to be a row of a table.", "Export the file again as CSV.", { row });
    }
    const records = parsePiece(csv, text.slice(start, end), delimiter, rows);
    if (typeof records === "number") {
      if (end === text.length || size >= LONGEST_ROW / 4) throw unclosedQuote(rows + records + 1);
      size *= 2;
    } else {
      yield records;
      rows += records.length;
      [start, size] = [end, PIECE];
    }
    await pace(start / text.length);
  }
}

/** Excel's way of keeping leading zeros in a text file is `="01001"`. */
function unwrapped(field: string): Cell {
  return field.startsWith('="') && /^="[^"]*"$/.test(field) ? field.slice(2, -1) : field;
}

export async function readDelimited(text: string, name: string, pace: Pace): Promise<Grid> {
  // Excel obeys this line and does not show it, so it has no row number.
  const declared = /^"?sep=([^\n"])"?[,;\t]*\n/i.exec(text);
  const delimiter = declared?.[1] ?? findDelimiter(text);
  const collector = new RowCollector();
  const marks = new Set<string | undefined>();
  let row = 0;
  const widths: number[] = [];
  for await (const records of pieces(text.slice(declared?.[0].length), delimiter, pace)) {
    for (const fields of records) {
      fields.forEach((field, column) => collector.put(row, column, unwrapped(field)));
      if (delimiter !== ",") for (const field of fields) marks.add(markShown(field));
      widths[row++] = fields.length;
    }
  }
  // Some writers leave out a row's empty ending, but then not in the last row alone.
  const [last = 0, ...earlier] = widths.slice(-3).reverse();
  const cutShort = !text.endsWith("\n") && last < (earlier[0] ?? 0) && earlier[1] === earlier[0];
  return {
    name,
    rows: collector.endSheet(),
    delimited: true,
    ...(cutShort && { cutShort }),
    ...notation(delimiter, marks),
  };
}
