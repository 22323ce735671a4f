import { damaged, passwordProtected } from "./refusals.js";

/** Record types, from [MS-XLS] 2.3. */
const [BEGIN, END, PASSWORD, FORMULA, PRINTER_SETTINGS] = [0x809, 0x0a, 0x2f, 0x06, 0x4d];
const VALUE_RECORDS: ReadonlySet<number> = new Set(
  Object.values({
    BEGIN,
    END,
    FORMULA,
    codePage: 0x42,
    date1904: 0x22,
    numberFormat: 0x41e,
    style: 0xe0,
    sheet: 0x85,
    sharedStrings: 0xfc,
    continuation: 0x3c,
    sharedText: 0xfd,
    text: 0x204,
    richText: 0xd6,
    formulaText: 0x207,
    number: 0x203,
    shortNumber: 0x27e,
    shortNumbers: 0xbd,
    booleanOrError: 0x205,
  }),
);

/** Where a formula record gives the length of its expression, and the length that says it has none. */
const [EXPRESSION_LENGTH, NO_EXPRESSION] = [20, 0xffff];

/**
 * An .xls workbook stream with every record that holds no value made inert, since one wrong byte in a formula or
 * a name can keep SheetJS busy for ever. Also refuses a stream that stops part of the way through a sheet.
 */
export function valuesOnly(stream: ArrayLike<number>): Uint8Array {
  const bytes = Uint8Array.from(stream);
  const view = new DataView(bytes.buffer);
  let depth = 0;
  let at = 0;
  while (at + 4 <= bytes.length) {
    const [type, length] = [view.getUint16(at, true), view.getUint16(at + 2, true)];
    // Padding may follow the last sheet.
    if (depth === 0 && type !== BEGIN) break;
    if (type === PASSWORD) throw passwordProtected();
    if (at + 4 + length > bytes.length || (type === FORMULA && length < EXPRESSION_LENGTH + 2)) throw damaged();
    if (type === FORMULA) view.setUint16(at + 4 + EXPRESSION_LENGTH, NO_EXPRESSION, true);
    if (!VALUE_RECORDS.has(type)) view.setUint16(at, PRINTER_SETTINGS, true);
    depth += type === BEGIN ? 1 : type === END ? -1 : 0;
    at += 4 + length;
  }
  if (at === 0 || depth !== 0) throw damaged();
  return bytes.subarray(0, at);
}
