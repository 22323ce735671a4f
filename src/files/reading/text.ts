import { InputError } from "../../core/problems.js";
import { damaged, notATable } from "./refusals.js";

const SAMPLE = 4096;

/** Without a mark, UTF-16 shows itself by the zero half of each Latin character. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE);
  const mostlyZero = (half: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === half).length > sample.length / 4;
  return mostlyZero(1) ? "utf-16le" : mostlyZero(0) ? "utf-16be" : undefined;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  // Unless it streams, Node 20 decodes this as Latin-1, which loses curly quotes and dashes.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** UTF-8, UTF-16 or Windows-1252 text, with every line ending as `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  const decoded = marked ? decodeStrictly(bytes, marked) : (decodeStrictly(bytes, "utf-8") ?? decodeWindows1252(bytes));
  if (decoded === undefined) throw damaged();
  // Old exports end with Ctrl-Z.
  const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
  // eslint-disable-next-line no-control-regex -- these are what is refused
  const control = text.search(/[\0-\x08\x0e-\x1f]/);
  if (control < 0) return text.replace(/\r\r\n|\r\n?/g, "\n");
  const row = text.slice(0, control).split(/\r\n?|\n/).length;
  if (row === 1 || text.slice(control, control + SAMPLE).includes("\0")) throw notATable("not text or a workbook");
  throw new InputError("The line holds a control character.", "Retype it, or export the file again.", { row });
}
