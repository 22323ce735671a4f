import {
  CellValueType,
  BorderStyleTypes,
  VerticalAlign,
  HorizontalAlign,
  WrapStrategy,
  ColorKit,
  type ICellData,
  type IColorStyle,
  type IStyleData,
  type Nullable,
} from "@univerjs/presets";
import type { Cell } from "../core/tables/grid.js";
import type { CellStyle } from "../files/styled-workbook.js";

// One cell's value and style, between our form and Univer's.

const ALIGNMENTS = { left: HorizontalAlign.LEFT, center: HorizontalAlign.CENTER, right: HorizontalAlign.RIGHT };

/** Univer's Arial at 10 points is as wide as Excel's Calibri at 11, for which column widths are chosen. */
export const DEFAULT_STYLE: IStyleData = { fs: 10 };

/** The type is always stated, or Univer would read `01001` as a number. */
export function toUniverValue(value: Cell): ICellData {
  if (value === null || value === "") return {};
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  return { v: value, t: typeof value === "number" ? CellValueType.NUMBER : CellValueType.STRING };
}

export function fromUniverValue(cell: Nullable<ICellData>): Cell {
  const value = cell?.p?.body?.dataStream.replace(/\r\n$/, "").replaceAll("\r", "\n") ?? cell?.v ?? "";
  if (value === "") return null;
  if (cell?.t === CellValueType.BOOLEAN) return /^(1|true)$/i.test(String(value));
  return cell?.t === CellValueType.NUMBER ? Number(value) : value;
}

export function toUniverStyle(style: CellStyle): IStyleData {
  const { format, fill, color, bold, italic, size, wrap, align, vertical, overlined } = style;
  return {
    ...(format && format !== "General" && { n: { pattern: format } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(color && { cl: { rgb: color } }),
    ...(bold && { bl: 1 }),
    ...(italic && { it: 1 }),
    ...(size && { fs: size }),
    ...(wrap && { tb: WrapStrategy.WRAP }),
    ...(vertical === "top" && { vt: VerticalAlign.TOP }),
    ...(overlined && { bd: { t: { s: BorderStyleTypes.THIN, cl: { rgb: "#000000" } } } }),
    ...(align && { ht: ALIGNMENTS[align] }),
  };
}

function hexOf(color: Nullable<IColorStyle>): string | undefined {
  return color?.rgb ? new ColorKit(color.rgb).toHexString().toUpperCase() : undefined;
}

export function fromUniverStyle(style: IStyleData): CellStyle {
  return {
    format: style.n?.pattern,
    fill: hexOf(style.bg),
    color: hexOf(style.cl),
    bold: style.bl === 1,
    italic: style.it === 1,
    size: style.fs,
    overlined: style.bd?.t ? true : undefined,
    wrap: style.tb === WrapStrategy.WRAP,
    align: (["left", "center", "right"] as const).find((name) => ALIGNMENTS[name] === style.ht),
  };
}
