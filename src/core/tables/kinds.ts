import { memoized } from "../values/collections.js";
import {
  calendarDate,
  formatDate,
  fromSerial,
  type IsoDate,
  monthNumber,
  parseDate,
  toSerial,
} from "../values/dates.js";
import { Decimal, exceeds, formatNumber, formatPercent, fromCell, ZERO } from "../values/decimal.js";
import { formatMoney } from "../values/money.js";
import { attempt, InputError } from "../values/problems.js";
import { listOf, plural, quoted, squashed, TAX_ID } from "../values/text.js";
import { cellText, type Notation } from "./grid.js";
import { DATE_FORMAT, type SheetCell } from "./sheet.js";

export type Value = Decimal | string;
type Filled = string | number | boolean;

/** One type of value: how it is read from any source, sent to the API, put in a cell and shown. */
export interface Kind<T extends Value = Value> {
  readonly type: "text" | "number" | "percent" | "date";
  readonly format: string;
  readonly choices?: readonly T[];
  /** Throws an `InputError`. */
  parse(cell: Filled, notation: Notation): T;
  /** The spelling that `parse` reads back under any notation. */
  write(value: T): string;
  toCell(value: T): SheetCell;
  show(value: T): string;
}

export function textKind<T extends string = string>(parse: (text: string) => T, choices?: readonly T[]): Kind<T> {
  const same = (value: T): string => value;
  return {
    type: "text",
    format: "@",
    choices,
    parse: (cell) => parse(cellText(cell)),
    write: same,
    toCell: same,
    show: same,
  };
}

export function freeText(longest: number = 120): Kind<string> {
  return textKind((text) => {
    if (text.length > longest)
      throw new InputError(
        `The text is ${text.length} characters long.`,
        `Shorten it to ${longest} characters or fewer.`,
      );
    if (TAX_ID.test(text))
      throw new InputError(
        "The text holds what looks like a tax ID.",
        "Remove the number, because tax IDs are never stored.",
      );
    // eslint-disable-next-line no-control-regex -- these are what is refused
    if (/[\u0000-\u001f]/.test(text)) throw new InputError("The text holds a control character.", "Retype it.");
    return text;
  });
}

/** An identifier of up to `digits` digits. A padded one gets back the leading zeros that a spreadsheet dropped. */
export function code(digits: number, padding: "padded" | "bare" = "padded"): Kind<string> {
  return textKind((text) => {
    // A spreadsheet's number format may have added thousands separators.
    const plain = /^[1-9]\d{0,2}(,\d{3})+$/.test(text) ? text.replaceAll(",", "") : text;
    const bare = /^'?0*(\d+?)(\.0+)?$/.exec(plain)?.[1];
    if (/^[\d.]+e\+\d+$/i.test(text))
      throw new InputError(
        `A spreadsheet has shortened this number to ${quoted(text)}, and may have lost digits.`,
        "Format the column as Text, and enter the whole number again.",
      );
    if (bare === undefined || bare.length > digits) {
      throw new InputError(`${quoted(text)} is not a number of up to ${digits} digits.`, "Enter the digits only.");
    }
    return padding === "padded" ? bare.padStart(digits, "0") : bare;
  });
}

/** One of a list, in any case or spacing. `spellings` adds other ways to write a choice. */
export function choice<const T extends string>(
  choices: readonly T[],
  spellings: Partial<Record<T, readonly string[]>> = {},
  what: string = "one of the choices",
): Kind<T> {
  const known = new Map(
    choices.flatMap((one) => [one, ...(spellings[one] ?? [])].map((text) => [squashed(text), one])),
  );
  const exact = new Set<string>(choices);
  const remedy =
    choices.length > 24 ? "Choose one from the template's drop-down list." : `Use ${listOf(choices, "or")}.`;
  return textKind((text) => {
    const found = exact.has(text) ? (text as T) : known.get(squashed(text));
    if (found === undefined) throw new InputError(`${quoted(text)} is not ${what}.`, remedy);
    return found;
  }, choices);
}

export const yesNo: Kind<"Yes" | "No"> = choice(["Yes", "No"], { Yes: ["y", "true", "1"], No: ["n", "false", "0"] });

export const year: Kind<string> = {
  ...textKind((text) => {
    if (!/^(19|20)\d\d(\.0+)?$/.test(text))
      throw new InputError(`${quoted(text)} is not a year.`, "Enter four digits, such as 2016.");
    return text.slice(0, 4);
  }),
  format: "0",
  toCell: Number,
};

/** A calendar month, as `2016-03`. A spreadsheet turns that into a date, so a date stands for its month. */
export const month: Kind<string> = {
  ...textKind((text) => text),
  parse(cell, notation) {
    const text = cellText(cell);
    const spelled = /^(?:(\d{4})-(\d\d?)|(\d\d?)\/(\d{4})|([a-z]+)[ ,.-]+(\d{4}))$/i.exec(text);
    const [, year1, month1, month2, year2, name, year3] = spelled ?? [];
    const first =
      spelled && calendarDate(Number(year1 ?? year2 ?? year3), Number(month1 ?? month2 ?? monthNumber(name ?? "")), 1);
    const day = first ?? attempt(() => date.parse(cell, notation));
    if (day instanceof InputError)
      throw new InputError(`${quoted(text)} is not a month.`, "Write year and month, such as 2016-03.");
    return day.slice(0, 7);
  },
};

export const date: Kind<IsoDate> = {
  type: "date",
  format: DATE_FORMAT,
  parse(cell, notation) {
    const text = cellText(cell);
    const isSerial = /^\d{5}(\.\d+)?$/.test(text);
    const found = isSerial ? fromSerial(Number(text), notation.date1904 ?? false) : parseDate(text);
    if (!found)
      throw new InputError(`${quoted(text)} is not a date.`, "Write month, day and year, such as 09/28/2016.");
    return found;
  },
  write: (value) => value,
  toCell: (value) => ({ date: value }),
  show: formatDate,
};

const PLAIN = /^\d+(\.\d+)?$/;
const DRESSED = /^(?<before>[-+($]{0,3})(?<digits>[\d.,]+(e[-+]?\d\d?)?)(?<after>[%)$-]{0,2})$/i;
const WITH_POINT = /^([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?(e[-+]?\d+)?$/i;
const EITHER_MARK = /^[1-9]\d{0,2}[.,]\d{3}$/;

interface Numeral {
  readonly value: Decimal;
  readonly percent: boolean;
}

/** Reads `1234.5`, `$1,234.50`, `(12.50)` and `50%`. */
function readNumeral(cell: Filled, { decimalMark = "." }: Notation): Numeral {
  const plain = typeof cell === "string" ? decimalMark === "." && PLAIN.test(cell) : Number.isFinite(cell);
  if (plain) return { value: fromCell(cell as number | string), percent: false };
  const text = cellText(cell);
  const compact = text
    .replace(/^'/, "")
    .replaceAll("−", "-")
    .replace(/(?<=\d) (?=\d{3}\b)|(?<!\d) | (?!\d)/g, "");
  // Excel's Accounting format prints zero so.
  if (compact === "$-") return { value: ZERO, percent: false };
  const { before = "", digits = "", after = "" } = DRESSED.exec(compact)?.groups ?? {};
  if (decimalMark === "unknown" && EITHER_MARK.test(digits)) {
    throw new InputError(
      `${quoted(text)} could have a decimal mark or a thousands separator, and the file does not show which.`,
      "Write it with no thousands separator, or save the file as .xlsx.",
    );
  }
  const pointed = decimalMark === "," ? digits.replace(/[.,]/g, (mark) => (mark === "," ? "." : ",")) : digits;
  const signs = (before + after).replace(/[$%]/g, "");
  if (!/^\.?\d/.test(pointed) || !WITH_POINT.test(pointed) || !["", "+", "-", "()"].includes(signs)) {
    throw new InputError(`${quoted(text)} is not a number.`, `Write it like 1234${decimalMark === "," ? "," : "."}5.`);
  }
  const size = fromCell(pointed.replaceAll(",", ""));
  return { value: /[-(]/.test(signs) && !size.isZero() ? size.negated() : size, percent: after.includes("%") };
}

export interface NumberRules {
  /** Zero is allowed and negatives are not, unless this says otherwise. */
  readonly sign?: "positive" | "any";
  /** The most decimal places that a value may have. */
  readonly places?: number;
  /** Rounds on reading, for sources whose cells hold float noise. */
  readonly noiseAfter?: number;
  readonly most?: string;
  readonly format?: string;
  readonly choices?: readonly string[];
  /** How to describe `choices` in an error. */
  readonly offered?: string;
}

function numberKind(type: "number" | "percent", rules: NumberRules, read: Kind<Decimal>["parse"]): Kind<Decimal> {
  const plain = rules.format?.startsWith("$#,##0") ? formatMoney : (value: Decimal): string => formatNumber(value);
  const show = type === "percent" ? formatPercent : plain;
  const { noiseAfter = Infinity, places = 20 } = rules;
  const most = new Decimal(rules.most ?? "1e12");
  const choices = rules.choices?.map((one) => new Decimal(one));
  const offered = new Set(choices?.map(String));
  return {
    type,
    format: rules.format ?? (type === "percent" ? "0.00%" : "General"),
    choices,
    parse(cell, notation) {
      const raw = read(cell, notation);
      const value = raw.decimalPlaces() > noiseAfter ? raw.toDecimalPlaces(noiseAfter) : raw;
      if (choices && !offered.has(value.toString())) {
        throw new InputError(
          `${show(value)} is not offered.`,
          `Use ${rules.offered ?? listOf(choices.map(show), "or")}.`,
        );
      }
      if (value.isZero()) {
        if (rules.sign === "positive") throw new InputError("It is zero.", "Enter a number above zero.");
      } else if (value.isNegative() && rules.sign !== "any") {
        throw new InputError(`${show(value)} is negative.`, "Enter it without a minus sign or parentheses.");
      }
      if (exceeds(value.isNegative() ? value.abs() : value, most))
        throw new InputError(`${show(value)} is over ${show(most)}.`, "Check the figure.");
      if (value.decimalPlaces() > places) {
        throw new InputError(
          `${show(value)} has too many decimal places.`,
          places ? `Use at most ${plural(places, "decimal place")}.` : "Enter a whole number.",
        );
      }
      return value;
    },
    write: (value) => (type === "percent" ? `${value.times(100).toString()}%` : value.toString()),
    toCell: (value) => value.toNumber(),
    show,
  };
}

export function number(rules: NumberRules = {}): Kind<Decimal> {
  return numberKind("number", rules, (cell, notation) => {
    const { value, percent } = readNumeral(cell, notation);
    if (percent)
      throw new InputError(
        `${quoted(cellText(cell))} is a percentage.`,
        "Enter a number with no percent sign, and take the percentage format off the cell.",
      );
    return value;
  });
}

/** Rows repeat a few percentages. A new product kept for each row would make V8 treat every later product as lasting. */
const fractionOf = memoized((percentage: Decimal) => percentage.times("0.01"));

/** Held as a fraction, and at most 100% unless `most` says otherwise. */
export function percent(rules: NumberRules = {}): Kind<Decimal> {
  return numberKind("percent", { most: "1", ...rules }, (cell, notation) => {
    const { value, percent: marked } = readNumeral(cell, notation);
    return marked || !notation.fractions ? fractionOf(value) : value;
  });
}

/** Dollars, whole or to the cent. */
export function money(places: 0 | 2, sign?: NumberRules["sign"]): Kind<Decimal> {
  return number({ places, sign, most: "999999999.99", format: places ? "$#,##0.00" : "$#,##0" });
}

/** A day among figures, which are numbers. It is held as Excel's serial number, and written as a date. */
export const dayFigure: Kind<Decimal> = {
  type: "date",
  format: DATE_FORMAT,
  parse: (cell, notation) => new Decimal(toSerial(date.parse(cell, notation), false)),
  write: dayOfFigure,
  toCell: (value) => date.toCell(dayOfFigure(value)),
  show: (value) => formatDate(dayOfFigure(value)),
};

export function dayOfFigure(value: Decimal): IsoDate {
  return fromSerial(value.toNumber(), false) as IsoDate;
}
