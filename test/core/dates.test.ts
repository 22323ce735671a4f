import fc from "fast-check";
import {
  dayOf,
  addDays,
  daysBetween,
  fiscalYear,
  formatDate,
  fromSerial,
  parseDate,
  toSerial,
} from "../../src/core/values/dates.js";

const anyDate = fc.nat(70_000).map((days) => addDays("1904-01-01", days));

it.each([
  ["2016-10-01T04:59:59.000Z", "2016-09-30"],
  ["2016-10-01T05:00:00.000Z", "2016-10-01"],
  ["2017-01-01T05:30:00.000Z", "2016-12-31"],
  ["2016-10-01", "2016-10-01"],
])("takes %s as %s in Central time", (when, day) => expect(dayOf(when)).toBe(day));

describe("dates", () => {
  it.each([
    "09/08/2016",
    "9/8/16",
    "09-08-2016",
    "2016-09-08",
    "2016/9/8",
    "09082016",
    "9082016",
    "20160908",
    "September 8, 2016",
    "Sept. 8, 2016",
    "Sep 8th 2016",
    "8-Sep-16",
    "08 September 2016",
    "9/8/2016 11:59 PM",
    "2016-09-08T23:59:59Z",
  ])("reads %s", (text) => expect(parseDate(text)).toBe("2016-09-08"));

  it.each(["02/29/2015", "28/09/2016", "08.09.2016", "9/8", "2016", "Ju 8, 2016", "0/0/0000", "1/1/0016", ""])(
    "refuses %j",
    (text) => expect(parseDate(text)).toBeUndefined(),
  );

  it("reads two-digit years as Excel does", () => {
    expect(["1/1/29", "1/1/49", "1/1/50"].map(parseDate)).toEqual(["2029-01-01", "2049-01-01", "1950-01-01"]);
  });

  it("counts serial numbers in both of Excel's systems", () => {
    // Microsoft's example: July 5, 2011 is 40729 in the 1900 system and 39267 in the 1904 system.
    expect([fromSerial(40729.9, false), fromSerial(39267, true)]).toEqual(["2011-07-05", "2011-07-05"]);
    expect([60, -1, NaN, 1e9].map((serial) => fromSerial(serial, false))).toEqual(Array(4).fill(undefined));
  });

  it("starts the fiscal year on October 1", () => {
    expect(["2016-09-30", "2016-10-01"].map(fiscalYear)).toEqual([2016, 2017]);
  });

  it("counts leap days", () => expect(daysBetween("2016-02-28", "2016-03-01")).toBe(2));

  it("reads back whatever it writes", () => {
    fc.assert(
      fc.property(anyDate, fc.boolean(), (date, date1904) => {
        expect(parseDate(formatDate(date))).toBe(date);
        expect(parseDate(formatDate(date).replaceAll("/", ""))).toBe(date);
        expect(fromSerial(toSerial(date, date1904), date1904)).toBe(date);
      }),
      { numRuns: 1000 },
    );
  });

  it("gives a real date or nothing for any text", () => {
    const piece = fc.constantFrom("0", "1", "2", "13", "31", "2016", "/", "-", " ", ",", "Feb", "T", ":00");
    fc.assert(
      fc.property(fc.string({ unit: piece, maxLength: 6 }), (text) => {
        const date = parseDate(text);
        expect(date && new Date(date).toISOString().slice(0, 10)).toBe(date);
      }),
      { numRuns: 5000 },
    );
  });
});
