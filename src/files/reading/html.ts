import type { Handler } from "htmlparser2";
import { asShown, cellText, type Grid } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import { quoted } from "../../core/values/text.js";
import type { Pace } from "../../core/values/stepwise.js";
import { damaged, LIMITS } from "./refusals.js";
import { RowCollector } from "./rows.js";

const PIECE = 32 * 1024;
const DEEPEST = 500;
const UNSEEN = /^(script|style|title|xml|template|select)$/;
const BREAKS = /^(br|p|div|h\d|li|caption|hr|pre)$/;
const ERROR_TITLE = /\b(40[134]|50[0234]|error|not found|denied|forbidden|unavailable|(sign|log) ?[io]n)\b/i;

interface OpenTable {
  row: number;
  column: number;
  /** For each column, the first row below a cell that spans several. */
  readonly freeFrom: number[];
  cell?: { readonly span: number; readonly number: number };
}

function span(attribute: string | undefined): number {
  return Math.min(Math.max(1, parseInt(attribute ?? "") || 1), LIMITS.columns);
}

/** Lays a page out as Excel does: its tables one below another, and each line of text around them in column A. */
class Page implements Partial<Handler> {
  readonly collector = new RowCollector();
  title = "";
  private readonly tables: OpenTable[] = [];
  private nextRow = 0;
  private text = "";
  private unseen: string | undefined;
  private depth = 0;

  get isInTable(): boolean {
    return this.tables.length > 0;
  }

  onopentag(name: string, attributes: Readonly<Record<string, string>>): void {
    if (++this.depth > DEEPEST) throw damaged();
    if (UNSEEN.test(name)) this.unseen ??= name;
    const table = this.tables.at(-1);
    if (name === "table") {
      this.flush();
      this.tables.push({ row: -1, column: 0, freeFrom: [] });
    } else if (table && (name === "tr" || name === "td" || name === "th")) {
      this.endCell(table);
      if (name === "tr" || table.row < 0) [table.row, table.column] = [this.nextRow++, 0];
      if (name === "tr") return;
      while ((table.freeFrom[table.column] ?? 0) > table.row) table.column++;
      // Excel's own pages keep the unrounded number beside the one shown.
      table.cell = { span: span(attributes.colspan), number: Number(attributes["x:num"] || NaN) };
      const end = Math.min(table.column + table.cell.span, LIMITS.columns);
      const below = table.row + span(attributes.rowspan);
      for (let column = table.column; column < end; column++) table.freeFrom[column] = below;
    } else this.breakLine(name);
  }

  ontext(text: string): void {
    if (this.unseen === "title") this.title += text;
    if (!this.unseen) this.text += text;
  }

  onclosetag(name: string): void {
    this.depth--;
    if (name === this.unseen) this.unseen = undefined;
    const table = this.tables.at(-1);
    if (table && /^(td|th|tr|table)$/.test(name)) this.endCell(table);
    if (name === "table") this.tables.pop();
    this.breakLine(name);
  }

  onend(): void {
    this.flush();
  }

  private breakLine(name: string): void {
    if (!BREAKS.test(name)) return;
    if (this.tables.at(-1)?.cell) this.text += " ";
    else this.flush();
  }

  private endCell(table: OpenTable): void {
    this.flush();
    table.column += table.cell?.span ?? 0;
    table.cell = undefined;
  }

  private flush(): void {
    const text = cellText(this.text);
    this.text = "";
    if (text === "") return;
    const table = this.tables.at(-1);
    if (!table?.cell) return this.collector.put(this.nextRow++, 0, text);
    const { number } = table.cell;
    const format = text.includes("%") ? "percent" : "plain";
    this.collector.put(table.row, table.column, Number.isFinite(number) ? asShown(number, format, false) : text);
  }
}

/** Reads the HTML table that many web applications hand out as .xls. Its cells stay text, leading zeros and all. */
export async function readHtml(html: string, name: string, pace: Pace): Promise<Grid> {
  const { Parser } = await import("htmlparser2");
  const page = new Page();
  const parser = new Parser(page);
  for (let at = 0; at < html.length; at += PIECE) {
    parser.write(html.slice(at, at + PIECE));
    await pace(at / html.length);
  }
  if (page.isInTable) throw damaged();
  parser.end();
  const rows = page.collector.endSheet();
  const title = cellText(page.title);
  // Error pages use small tables for their layout.
  const narrowest = ERROR_TITLE.test(title) ? 4 : 2;
  if (rows.filter((cells) => cells.length >= narrowest).length >= 2) return { name, rows };
  throw new InputError(
    `The file is a web page${title && ` (${quoted(title)})`} with no table of data.`,
    "The download probably failed. Download the file again.",
  );
}
