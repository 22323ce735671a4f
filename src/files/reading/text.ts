import { InputError } from "../../core/values/problems.js";
import { notATable } from "./refusals.js";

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

function badLine(text: string, at: number, message: string, remedy: string): InputError {
  const row = text.slice(0, at).split(/\r\n?|\n/).length;
  return new InputError(message, remedy, { row });
}

function decode(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  const text = new TextDecoder(marked ?? "utf-8").decode(bytes);
  const broken = text.indexOf("\ufffd");
  if (broken < 0) return text;
  const sample = text.slice(Math.max(0, broken - 16 * SAMPLE), broken + 16 * SAMPLE);
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  if (marked || count(/[\u0080-\ufffc]/g) > count(/\ufffd/g)) {
    throw badLine(text, broken, "The line holds a character that cannot be read.", "Retype it, and save as CSV UTF-8.");
  }
  // Unless it streams, Node 20 decodes this as Latin-1, which loses curly quotes and dashes.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** UTF-8, UTF-16 or Windows-1252 text, with every line ending as `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const decoded = decode(bytes);
  // Old exports end with Ctrl-Z.
  const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
  // eslint-disable-next-line no-control-regex -- these are what is refused
  const control = text.search(/[\0-\x08\x0e-\x1f]/);
  if (control < 0) return text.replace(/\r\r\n|\r\n?/g, "\n");
  const error = badLine(text, control, "The line holds a control character.", "Retype it, or export the file again.");
  throw error.place.row === 1 ? notATable("not text or a workbook") : error;
}
