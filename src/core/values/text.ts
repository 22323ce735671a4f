/** Puts commas in the first run of digits. `toLocaleString` would first load the locale's data, which takes 30 ms. */
export function withCommas(number: string): string {
  return number.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${withCommas(String(count))} ${count === 1 ? one : many}`;
}

/** `a, b or c`. */
export function listOf(items: readonly (string | number)[], last: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${last} ${String(items.at(-1))}`;
}

/** Users' text for a message: cut short, and with nothing left that looks like a tax ID. */
export function quoted(text: string): string {
  const safe = withoutTaxIds(text);
  return `"${safe.length > 40 ? `${safe.slice(0, 40)}…` : safe}"`;
}

export const TAX_ID: RegExp = /\b(\d{3}[- ]\d{2}[- ]\d{4}|\d{2}-\d{7})\b/;

export function withoutTaxIds(text: string, instead: string = "***"): string {
  return text.replace(new RegExp(TAX_ID, "g"), instead);
}

/** A reference that is built from numbers may look like a tax ID by chance. A leading zero keeps it from being refused. */
export function unlikeTaxId(reference: string): string {
  return reference.replace(new RegExp(TAX_ID, "g"), (match) => match.replace(/\d+$/, "0$&"));
}

export function withoutAccents(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize("NFD").replace(/\p{M}/gu, "").normalize() : text;
}

/** Lower-case words, for comparing headers and choices whatever their case, spacing and punctuation. */
export function words(text: string): string {
  return withoutAccents(text)
    .toLowerCase()
    .replace(/%/g, " percent ")
    .replace(/#/g, " number ")
    .replace(/[^a-z0-9]+/g, " ")
    .trim();
}

export function squashed(text: string): string {
  return words(text).replaceAll(" ", "");
}

export function twoDigits(number: number): string {
  return String(number).padStart(2, "0");
}

/** Whether one name has all the words of the other, in any order and case: "Doe, Jane" and "JANE A. DOE". */
export function sameName(first: string, second: string): boolean {
  const [own = [], other = []] = [first, second].map((name) => words(name).split(" "));
  return own.every((word) => other.includes(word)) || other.every((word) => own.includes(word));
}

/** FNV-1a: it only has to notice an edit, not to resist one. */
export function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** A check's or receipt's number in one spelling: `No. 001234`, `#1,234` and `1234` are the same. */
export function plainNumber(text: string): string {
  return squashed(text).replace(/^(check|chk|ck)?(number|no)?0*(?=\d)/, "");
}
