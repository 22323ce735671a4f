import { asShown, type Cell, columnIndex, type FormatKind } from "../../core/tables/grid.js";
import { damaged } from "./refusals.js";
import { UNCALCULATED, type RowCollector } from "./rows.js";
import type { XmlHandler } from "./xml.js";

/** What a sheet's cells refer to. */
export interface Lookups {
  readonly strings: readonly string[];
  readonly styles: readonly FormatKind[];
  readonly date1904: boolean;
}

/** Characters that XML cannot hold are written as `_x000D_`. */
function unescaped(text: string): string {
  return text
    .replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replaceAll("\r\n", "\n");
}

/** Joins the runs of a rich text, leaving out phonetic guides. */
class RichText implements XmlHandler {
  private text = "";
  private phonetic = false;

  open(name: string): void {
    if (name === "rPh") this.phonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.phonetic = false;
    if (name === "t" && !this.phonetic) this.text += unescaped(text);
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }
}

export function sharedStringsHandler(strings: string[]): XmlHandler {
  const rich = new RichText();
  return {
    open: (name) => rich.open(name),
    close: (name, text) => (name === "si" ? strings.push(rich.take()) : rich.close(name, text)),
  };
}

function valueOf(text: string, type: string, style: number, { strings, styles, date1904 }: Lookups): Cell {
  if (type === "n") {
    const number = Number(text);
    return Number.isFinite(number) ? asShown(number, styles[style] ?? "plain", date1904) : text;
  }
  if (type === "s") {
    const shared = strings[Number(text)];
    if (shared === undefined) throw damaged();
    return shared;
  }
  if (type === "b") return text === "1" || text === "true";
  return type === "d" ? text.replace(/T.*/, "") : unescaped(text);
}

/** A number, shared string or blank as spreadsheets write it, which is nearly every cell. */
const USUAL_CELL = /<c r="[A-Z]+\d+"(?: s="\d+")?(?: t="[ns]")?(?:\/>|><v>[-+.\dE]+<\/v><\/c>)/y;
const [QUOTE, SLASH, DIGIT_0, LETTER_S, LETTER_T] = [34, 47, 48, 115, 116];

/** The value of a `USUAL_CELL`, found by position, since capturing its parts takes twice as long. */
function usualValue(xml: string, start: number, end: number, lookups: Lookups): Cell {
  if (xml.charCodeAt(end - 2) === SLASH) return null;
  let at = start + '<c r="A1'.length;
  while (xml.charCodeAt(at) !== QUOTE) at++;
  let style = 0;
  if (xml.charCodeAt(at + 2) === LETTER_S)
    for (at += '" s="'.length; xml.charCodeAt(at) !== QUOTE; at++) style = style * 10 + xml.charCodeAt(at) - DIGIT_0;
  const typed = xml.charCodeAt(at + 2) === LETTER_T;
  if (typed) at += '" t="s'.length;
  const text = xml.slice(at + '"><v>'.length, end - "</v></c>".length);
  return valueOf(text, typed ? xml.charAt(at - 1) : "n", style, lookups);
}

/** Puts each cell's saved value in the collector. A row or cell with no address follows the one before it. */
export function sheetHandler(lookups: Lookups, collector: RowCollector): XmlHandler {
  const inline = new RichText();
  let [row, column, style] = [-1, -1, 0];
  let type = "n";
  let cell: Cell = null;
  return {
    shortcut(xml, start): number {
      let reached = (USUAL_CELL.lastIndex = start);
      for (; row >= 0 && USUAL_CELL.test(xml); reached = USUAL_CELL.lastIndex) {
        column = columnIndex(xml, reached + '<c r="'.length);
        collector.put(row, column, usualValue(xml, reached, USUAL_CELL.lastIndex, lookups));
      }
      return reached;
    },
    open(name, attributes): void {
      if (name === "c") {
        const address = attributes.get("r");
        column = address === undefined ? column + 1 : columnIndex(address);
        if (column < 0) throw damaged();
        type = attributes.get("t") ?? "n";
        style = Number(attributes.get("s") ?? 0);
        cell = null;
      } else if (name === "row") {
        row = Number(attributes.get("r") ?? row + 2) - 1;
        column = -1;
        if (!Number.isInteger(row) || row < 0) throw damaged();
      } else if (name !== "v") inline.open(name);
    },
    close(name, text): void {
      if (name === "v") {
        // Only a formula that gives text can have an empty result.
        if (type === "str" || text.trim() !== "") cell = valueOf(text, type, style, lookups);
      } else if (name === "c") {
        if (row < 0) throw damaged();
        collector.put(row, column, cell);
      } else if (name === "f") cell ??= UNCALCULATED;
      else if (name === "is") cell = inline.take();
      else inline.close(name, text);
    },
  };
}
