// Worksheets as upright pages, each payment starting a new one.
import { WORKING } from "../core/calculation/layout.js";
import { SHEET_COLORS, WORKSHEET_COLORS } from "../core/tables/sheet.js";
import type { PageCell, PageTable, WorksheetPage } from "../core/worksheets/page.js";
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
} from "./pdf.js";

const [WIDTH, HEIGHT] = [612 - 2 * MARGIN, 792 - MARGIN - FOOTER_HEIGHT];
const [TYPE, SMALL_TYPE, PADDING] = [8, 6.5, 3];
const SIGNATURES_HEIGHT = 42;

function makeRoom(pdf: Pdf, height: number): boolean {
  if (pdf.y + height <= HEIGHT) return false;
  pdf.addPage();
  return true;
}

function widthsOf({ headers, rows }: PageTable): number[] {
  if (headers.length === 0) return [0.39, 0.11, 0.39, 0.11].map((part) => part * WIDTH);
  if (headers.at(-1) === WORKING) return [0.38, 0.14, 0.48].map((part) => part * WIDTH);
  const count = Math.max(headers.length, ...rows.map(({ cells }) => cells.length)) - 1;
  const each = Math.min(80, (WIDTH - (count > 7 ? 135 : 150)) / count);
  return [Math.min(200, WIDTH - each * count), ...Array<number>(count).fill(each)];
}

function drawNumber(pdf: Pdf, cell: PageCell, left: number, top: number, width: number, height: number): void {
  const { text, kind, note, dropped } = cell;
  const fill = kind === "input" ? WORKSHEET_COLORS.inputFill : kind === "figure" && WORKSHEET_COLORS.figureFill;
  if (fill) pdf.rect(left, top, width, height).fill(fill);
  const right = left + width - PADDING;
  const start = right - pdf.fontSize(TYPE).widthOfString(text);
  pdf
    .fillColor(kind === "input" ? WORKSHEET_COLORS.input : dropped ? MUTED : INK)
    .text(text, start, top + PADDING, { lineBreak: false });
  if (dropped) drawLine(pdf, start, right, top + PADDING + 3, 0.6, MUTED);
  if (!note) return;
  pdf.fontSize(SMALL_TYPE).fillColor(MUTED);
  pdf.text(note, right - pdf.widthOfString(note), top + PADDING + TYPE, { lineBreak: false });
}

function drawTable(pdf: Pdf, table: PageTable): void {
  const [{ title, rule, headers, rows }, widths] = [table, widthsOf(table)];
  const full = widths.reduce((sum, one) => sum + one);
  const leftOf = (at: number): number => widths.slice(0, at).reduce((sum, one) => sum + one, MARGIN);
  const box = (at: number): { width: number } => ({ width: (widths[at] ?? 0) - 2 * PADDING });
  const heightOf = (texts: readonly string[]): number =>
    Math.max(...texts.map((text, at) => pdf.heightOfString(printable(text) || " ", box(at)))) + PADDING;
  const drawHeader = (): void => {
    if (headers.length === 0) return;
    pdf.font(BOLD).fontSize(TYPE - 0.5);
    const [top, height] = [pdf.y, heightOf(headers) + 1];
    pdf.rect(MARGIN, top, full, height).fill(SHEET_COLORS.inputHeader).fillColor(SHEET_COLORS.headerText);
    headers.forEach((text, at) =>
      pdf.text(printable(text), leftOf(at) + PADDING, top + PADDING, {
        ...box(at),
        align: at === 0 || text === WORKING ? "left" : "right",
      }),
    );
    pdf.y = top + height;
  };
  makeRoom(pdf, 70);
  const top = pdf.y + 7;
  setType(pdf, SMALL_TYPE, MUTED).text(printable(rule), MARGIN + 220, top + 2, {
    width: WIDTH - 220,
    height: 9,
    ellipsis: true,
    align: "right",
  });
  setType(pdf, 9, SHEET_COLORS.inputHeader, BOLD).text(printable(title), MARGIN, top);
  drawHeader();
  for (const { cells, isTotal } of rows) {
    pdf.font(isTotal ? BOLD : REGULAR).fontSize(TYPE);
    const height = Math.max(
      heightOf(cells.map(({ kind, text }) => (kind === "label" ? text.slice(0, 300) : ""))),
      cells.some(({ note }) => note) ? 18.5 : 0,
    );
    if (makeRoom(pdf, height)) drawHeader();
    const rowTop = pdf.y;
    cells.forEach((cell, at) => {
      const isWorking = headers[at] === WORKING;
      pdf.font(isTotal && !isWorking ? BOLD : REGULAR).fontSize(TYPE);
      if (cell.kind !== "label") drawNumber(pdf, cell, leftOf(at), rowTop, widths[at] ?? 0, height);
      else
        pdf
          .fillColor(isWorking ? MUTED : INK)
          .text(printable(cell.text.slice(0, 300)), leftOf(at) + PADDING, rowTop + PADDING, box(at));
    });
    drawLine(pdf, MARGIN, MARGIN + full, rowTop, isTotal ? 0.6 : 0.2, isTotal ? INK : RULE);
    pdf.y = rowTop + height;
  }
}

function drawPage(pdf: Pdf, { title, subject, amount, amountLabel, tables, notes }: WorksheetPage): void {
  pdf.addPage();
  setType(pdf, 17, INK, BOLD).text(amount, MARGIN, MARGIN, { width: WIDTH, align: "right" });
  pdf.font(REGULAR).fontSize(TYPE).text(amountLabel, { width: WIDTH, align: "right" });
  setType(pdf, 14, INK, BOLD).text(printable(title), MARGIN, MARGIN, { width: WIDTH - 130 });
  setType(pdf, TYPE)
    .moveDown(0.2)
    .text(printable(subject), { width: WIDTH - 130 });
  setType(pdf, SMALL_TYPE, MUTED).text(
    "Blue numbers are inputs, those on grey are published figures, and the rest are calculated.",
  );
  for (const table of tables) drawTable(pdf, table);
  setType(pdf, TYPE, INK).y += 7;
  for (const note of notes.map(printable)) {
    makeRoom(pdf, pdf.heightOfString(note, { width: WIDTH }));
    pdf.text(note, MARGIN, pdf.y, { width: WIDTH });
  }
  makeRoom(pdf, SIGNATURES_HEIGHT);
  const line = pdf.y + SIGNATURES_HEIGHT - 14;
  ["Prepared by, date", "Reviewed by, date"].forEach((label, at) => {
    const left = MARGIN + (at * (WIDTH + 20)) / 2;
    drawLine(pdf, left, left + WIDTH / 2 - 10, line, 0.6, INK);
    pdf.fillColor(MUTED).text(label, left, line + 3);
  });
}

export async function writeWorksheetsPdf(
  pages: readonly WorksheetPage[],
  title: string,
  footer: string,
): Promise<Uint8Array> {
  const pdf = await newPdf(title);
  Object.assign(pdf.options, { size: "LETTER", margin: MARGIN });
  for (const page of pages) {
    drawPage(pdf, page);
    // A county's report has hundreds of pages, and other requests must not wait for all of them.
    await new Promise((resume) => setImmediate(resume));
  }
  return finishPdf(pdf, footer);
}
