import fc from "fast-check";
import { choice, code, date, freeText, money, number, percent, year, yesNo } from "../../src/core/tables/kinds.js";
import { attempt, InputError } from "../../src/core/values/problems.js";

const KINDS = {
  number: number({ sign: "any" }),
  size: number({ sign: "positive" }),
  level: number({ choices: ["4", "4.5"] }),
  cents: money(2, "any"),
  percent: percent(),
  county: code(3),
  farm: code(7, "bare"),
  crop: choice(["Grain Sorghum", "Corn"], { "Grain Sorghum": ["milo"] }),
  text: freeText(20),
  year,
  yesNo,
  date,
};
const COMMA = { decimalMark: "," };
const UNKNOWN = { decimalMark: "unknown" };

describe("kinds", () => {
  it.each([
    ["number", "$1,234", {}, "1234"],
    ["number", " $-   ", {}, "0"],
    ["number", "(12.50)", {}, "-12.5"],
    ["number", "($1,234.50)", {}, "-1234.5"],
    ["number", "$ (12.50)", {}, "-12.5"],
    ["number", "12.50-", {}, "-12.5"],
    ["number", "−.5", {}, "-0.5"],
    ["number", "1.5E+3", {}, "1500"],
    ["number", "1\u00a0234", {}, "1234"],
    ["number", 0.1 + 0.2, {}, "0.3"],
    ["number", "1.234,5", COMMA, "1234.5"],
    ["number", "1.234", COMMA, "1234"],
    ["number", "0.125", UNKNOWN, "0.125"],
    ["level", "$4.50", {}, "4.5"],
    ["percent", "50", {}, "50%"],
    ["percent", "33.33 %", {}, "33.33%"],
    ["percent", 0.5, { fractions: true }, "50%"],
    ["county", 5, {}, "005"],
    ["county", "'005", {}, "005"],
    ["county", "5.0", {}, "005"],
    ["farm", "0000120", {}, "120"],
    ["crop", " GRAIN-sorghum ", {}, "Grain Sorghum"],
    ["crop", "Milo", {}, "Grain Sorghum"],
    ["yesNo", false, {}, "No"],
    ["year", 2016, {}, "2016"],
    ["date", 40729, {}, "2011-07-05"],
    ["date", 39267, { date1904: true }, "2011-07-05"],
  ])("reads the %s %j under %j", (name, cell, notation, expected) => {
    expect(KINDS[name].write(KINDS[name].parse(cell, notation))).toBe(expected);
  });

  it.each([
    ["number", "1,234", UNKNOWN, /does not show which/],
    ["number", "12,5", {}, /not a number/],
    ["number", "12.5", COMMA, /not a number/],
    ["number", "(12", {}, /not a number/],
    ["number", "1 2", {}, /not a number/],
    ["number", "#N/A", {}, /not a number/],
    ["number", true, {}, /not a number/],
    ["number", "5%", {}, /percentage/],
    ["size", 0, {}, /zero/],
    ["size", "(1)", {}, /negative/],
    ["level", "5", {}, /not offered/],
    ["cents", "1.005", {}, /decimal places/],
    ["percent", "101", {}, /over 100%/],
    ["county", "1005", {}, /up to 3 digits/],
    ["crop", "Kale", {}, /not one of/],
    ["text", "123-45-6789", {}, /^\D*tax ID\D*$/],
    ["date", "28/09/2016", {}, /not a date/],
  ])("refuses the %s %j under %j", (name, cell, notation, message) => {
    const error = attempt(() => KINDS[name].parse(cell, notation));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it("reads any amount to the cent, as American and German spreadsheets print it", () => {
    fc.assert(
      fc.property(fc.integer({ min: -99_999_999_999, max: 99_999_999_999 }), (cents) => {
        const accounting = (cents / 100).toLocaleString("en-US", {
          style: "currency",
          currency: "USD",
          currencySign: "accounting",
        });
        const read = (cell, notation) => KINDS.cents.parse(cell, notation).times(100).toString();
        expect([
          read(accounting, {}),
          read((cents / 100).toLocaleString("de-DE"), COMMA),
          read(cents / 100, {}),
        ]).toEqual(Array(3).fill(String(cents)));
      }),
      { numRuns: 500 },
    );
  });

  it.each(Object.keys(KINDS))("gives a %s that reads back the same, or an input error, for any cell", (name) => {
    const kind = KINDS[name];
    const cell = fc.oneof(
      fc.string({ unit: fc.constantFrom(..."0019.,-+()$%e '/"), maxLength: 8 }),
      fc.string({ unit: "binary" }),
      fc.double(),
      fc.boolean(),
    );
    fc.assert(
      fc.property(cell, fc.constantFrom({}, COMMA, UNKNOWN, { fractions: true }), (given, notation) => {
        const value = attempt(() => kind.parse(given, notation));
        if (!(value instanceof InputError)) expect(String(kind.parse(kind.write(value), {}))).toBe(String(value));
      }),
      { numRuns: 3000 },
    );
  });
});
