// One cell holds a row's remarks on several of its other cells: "Yield 2: hail | Share: new lease".
import type { Column } from "./columns.js";

const SEPARATOR = " | ";
export const LONGEST_REMARKS = 900;

function partsOf(text: string | undefined): string[] {
  return text ? text.split(SEPARATOR) : [];
}

function isOn(part: string, { label }: Column): boolean {
  return part.startsWith(`${label}: `);
}

/** A remark that names none of the `columns`, as one typed by hand, is on all of them. */
export function remarkOn(text: string | undefined, column: Column, columns: readonly Column[]): string | undefined {
  const parts = partsOf(text);
  const own = parts.find((part) => isOn(part, column))?.slice(column.label.length + 2);
  return own ?? parts.find((part) => !columns.some((one) => isOn(part, one)));
}

export function withRemark(text: string | undefined, column: Column, remark: string): string {
  const others = partsOf(text).filter((part) => !isOn(part, column));
  return [...others, `${column.label}: ${remark.replaceAll("|", "/").trim()}`].join(SEPARATOR);
}

export function joinRemarks(texts: readonly (string | undefined)[]): string | undefined {
  return [...new Set(texts.flatMap(partsOf))].join(SEPARATOR).slice(0, LONGEST_REMARKS) || undefined;
}
