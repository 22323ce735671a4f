import {
  BOLD,
  drawLine,
  finishPdf,
  FOOTER_HEIGHT,
  INK,
  MARGIN,
  MUTED,
  newPdf,
  type Pdf,
  printable,
  REGULAR,
  RULE,
  setType,
  STRIPE,
} from "./pdf.js";
import { SHEET_COLORS, type SheetCell, type SheetSpec } from "../core/tables/sheet.js";
import { sheetCellText } from "./write-csv.js";

const EMPTY = "This report is empty: there are no rows to show.";
/** In points: a line that is comfortable to read. */
const LETTER_WIDTH = 520;
const PADDING = 4;
const [LARGEST_TYPE, SMALLEST_TYPE] = [9, 6];

function isNumber(cell: SheetCell | undefined): boolean {
  return typeof (cell && typeof cell === "object" && "value" in cell ? cell.value : cell) === "number";
}

interface PrintColumn {
  readonly header: string;
  readonly cells: readonly string[];
  readonly align: "left" | "right";
  /** In points for one point of type: the least that keeps it readable, and what it would like. */
  readonly least: number;
  readonly wanted: number;
}

/** In ems. Longer words are broken, and longer lines wrapped. */
const [LONGEST_WORD, LONGEST_LINE] = [16, 36];

function printColumns(pdf: Pdf, { columns, rows }: SheetSpec): PrintColumn[] {
  pdf.font(BOLD).fontSize(1);
  // With room for the space after a word, which pdfkit counts.
  const widest = (texts: readonly string[], most: number): number =>
    Math.min(
      most,
      [...new Set(texts)].reduce((width, text) => Math.max(width, pdf.widthOfString(text)), 1),
    ) + 0.3;
  return columns.map((column, index) => {
    const header = printable(column.header);
    const cells = rows.map((row) => printable(sheetCellText(row[index], column.format, "print")));
    const words = [header, ...cells].flatMap((text) => text.split(/\s/));
    const line = widest(cells, LONGEST_LINE);
    const least = Math.max(widest(words, LONGEST_WORD), line / 3);
    const align = rows.some((row) => isNumber(row[index])) ? "right" : "left";
    return { header, cells, align, least, wanted: Math.max(least, line) };
  });
}

interface Layout {
  readonly type: number;
  readonly page: [width: number, height: number];
  readonly widths: readonly number[];
}

const [LETTER, LEGAL, PAGE_HEIGHT] = [792, 1008, 612];

/** Shrinks the type, and then widens the paper, rather than break a number across lines. */
function layOut(columns: readonly PrintColumn[], isLetter: boolean): Layout {
  const sum = (of: "least" | "wanted"): number => columns.reduce((total, column) => total + column[of], 0);
  const fixed = 2 * MARGIN + 2 * PADDING * columns.length;
  const needed = fixed + sum("least") * SMALLEST_TYPE;
  const upright = isLetter && needed <= PAGE_HEIGHT;
  const width = upright ? PAGE_HEIGHT : needed <= LETTER ? LETTER : Math.max(LEGAL, needed);
  const room = width - fixed;
  const type = Math.min(LARGEST_TYPE, Math.max(room / sum("wanted"), Math.min(7.5, room / sum("least"))));
  const stretch = Math.max(1, room / type / sum("wanted"));
  const squeeze = Math.min(1, Math.max(0, sum("wanted") - room / type) / (sum("wanted") - sum("least") || 1));
  const widths = columns.map(({ least, wanted }) => {
    const ems = wanted * stretch - (wanted - least) * squeeze;
    return ems * type + 2 * PADDING;
  });
  return { type, page: [width, upright ? LETTER : PAGE_HEIGHT], widths };
}

function drawTable(pdf: Pdf, columns: readonly PrintColumn[], { type, widths }: Layout, rowCount: number): void {
  const tableWidth = pdf.page.width - 2 * MARGIN;
  const bottom = pdf.page.height - MARGIN - FOOTER_HEIGHT;
  const inner = (index: number): number => (widths[index] ?? 0) - 2 * PADDING;
  const heightOf = (texts: readonly string[], font: string): number => {
    pdf.font(font).fontSize(type);
    const heights = texts.map((text, index) => pdf.heightOfString(text || " ", { width: inner(index) }));
    return Math.min(Math.max(0, ...heights), bottom / 2) + 2 * PADDING;
  };
  const drawRow = (texts: readonly string[], font: string, color: string, fill: string | undefined): void => {
    const [top, height] = [pdf.y, heightOf(texts, font)];
    if (fill) pdf.rect(MARGIN, top, tableWidth, height).fill(fill);
    let left = MARGIN + PADDING;
    columns.forEach(({ align }, index) => {
      const box = { width: inner(index), height: height - PADDING, align, ellipsis: true };
      pdf.fillColor(color).text(texts[index] ?? "", left, top + PADDING + 1, box);
      left += widths[index] ?? 0;
    });
    pdf.y = top + height;
  };
  const headers = columns.map(({ header }) => header);
  const drawHeader = (): void => drawRow(headers, BOLD, SHEET_COLORS.headerText, SHEET_COLORS.inputHeader);

  drawHeader();
  for (let row = 0; row < rowCount; row++) {
    const texts = columns.map(({ cells }) => cells[row] ?? "");
    if (pdf.y + heightOf(texts, REGULAR) > bottom) {
      pdf.addPage();
      drawHeader();
    }
    drawRow(texts, REGULAR, INK, row % 2 ? STRIPE : undefined);
  }
  if (rowCount > 0) drawLine(pdf, MARGIN, MARGIN + tableWidth, pdf.y, 0.5, RULE);
  else setType(pdf, 10, MUTED).text(EMPTY, MARGIN, pdf.y + 10);
}

/** A landscape report of the sheet, or an upright letter, with `footer` and the page number on every page. Node only. */
export async function writePdf(spec: SheetSpec, footer: string): Promise<Uint8Array> {
  const pdf = await newPdf(spec.title);
  const columns = printColumns(pdf, spec);
  const layout = layOut(columns, spec.paragraphs !== undefined);
  Object.assign(pdf.options, { size: layout.page, margin: MARGIN });
  pdf.addPage();
  pdf.font(BOLD).fontSize(14).text(printable(spec.title));
  setType(pdf, 9, MUTED).moveDown(0.3).text(printable(spec.note)).moveDown(0.8);
  for (const paragraph of spec.paragraphs ?? [])
    pdf.fontSize(11).fillColor("black").text(printable(paragraph), { width: LETTER_WIDTH }).moveDown(0.7);
  drawTable(pdf, columns, layout, spec.rows.length);
  return finishPdf(pdf, footer);
}
