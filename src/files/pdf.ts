// What every PDF has in common: its fonts, margins and footer. Node only.
export type Pdf = PDFKit.PDFDocument;

export const MARGIN = 36;
export const FOOTER_HEIGHT = 24;
export const REGULAR = "Helvetica";
export const BOLD = "Helvetica-Bold";
export const INK = "#000000";
export const MUTED = "#555555";
export const RULE = "#BBBBBB";
export const STRIPE = "#F3F5F7";

/** The built-in fonts have Windows-1252's characters only. */
const OUTSIDE_FONT = /[^\n -~\u00a0-\u00ff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/gu;
const STAND_INS: Readonly<Record<string, string>> = {
  "−": "-",
  "‐": "-",
  "‑": "-",
  "≤": "<=",
  "≥": ">=",
  "≠": "<>",
  "→": "->",
  ʻ: "‘",
  Đ: "D",
  đ: "d",
  Ł: "L",
  ł: "l",
};

/** The nearest that the font can print: `Nguyễn` becomes `Nguyen`, and a character with no likeness `?`. */
export function printable(text: string): string {
  return text.normalize().replace(OUTSIDE_FONT, (character) => {
    if (/\s/.test(character)) return " ";
    const bare = character.normalize("NFKD").replace(/[\p{M}\p{Cf}\p{Cc}]/gu, "");
    return STAND_INS[character] ?? bare.replace(OUTSIDE_FONT, "?");
  });
}

/** Sets the type for the text that follows. */
export function setType(pdf: Pdf, size: number, color: string = INK, font: string = REGULAR): Pdf {
  return pdf.font(font).fontSize(size).fillColor(color);
}

export function drawLine(pdf: Pdf, left: number, right: number, top: number, thickness: number, color: string): void {
  pdf.moveTo(left, top).lineTo(right, top).lineWidth(thickness).stroke(color);
}

function drawFooters(pdf: Pdf, footer: string): void {
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    const [top, width] = [pdf.page.height - MARGIN - FOOTER_HEIGHT + 10, pdf.page.width - 2 * MARGIN];
    setType(pdf, 8, MUTED);
    pdf.text(footer, MARGIN, top, { width: width - 90, height: FOOTER_HEIGHT, ellipsis: true });
    pdf.text(`Page ${page + 1} of ${count}`, MARGIN, top, { width, height: FOOTER_HEIGHT, align: "right" });
  }
}

export async function newPdf(title: string): Promise<Pdf> {
  const { default: Document } = await import("pdfkit");
  return new Document({ autoFirstPage: false, bufferPages: true, lang: "en-US", info: { Title: title } });
}

/** Puts `footer` and the page number on every page. */
export async function finishPdf(pdf: Pdf, footer: string): Promise<Uint8Array> {
  const { buffer } = await import("node:stream/consumers");
  drawFooters(pdf, printable(footer));
  pdf.end();
  return new Uint8Array(await buffer(pdf));
}
