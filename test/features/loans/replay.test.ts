import fc from "fast-check";
import { addDays } from "../../../src/core/values/dates.js";
import { Decimal, total } from "../../../src/core/values/decimal.js";
import { anniversary, inquire, replay, schedule } from "../../../src/features/loans/rules/replay.js";
import { call } from "../../support/calculation.js";

const noteFor = (amount, rate, years, closed, installment) => ({
  ...{ amount: new Decimal(amount), rate: new Decimal(rate), years, closed },
  ...{ firstDue: anniversary(closed, 1), installment: new Decimal(installment) },
});
const events = (...lines) =>
  lines.map(([date, amount], index) => ({ number: index + 1, date, amount: new Decimal(amount) }));
const plain = (value) => JSON.parse(JSON.stringify(value));

describe("the loan functions", () => {
  it.each([
    ["INSTALLMENT", [20000, 0.0325, 7], 3240.44],
    ["INSTALLMENT", [335934.36, "2.125%", 12], 32010.18],
    ["INSTALLMENT", [114000, 0.02375, 7], 17869.16],
    ["INSTALLMENT", [20000, "0", 7], 2857.14],
    ["INTEREST", [67830.4, 0.02375, "2014-12-10", "2015-01-27"], 211.85],
    ["INTEREST", [67830.4, 0.02375, 41983, 42134], 666.46],
    ["INTEREST", [335934.36, 0.02125, "2013-11-15", "2014-09-11"], 5867.35],
    ["INTEREST", [17238, 0.02, "2013-11-01", "2015-01-08"], 408.99],
    ["INTEREST", [17238, 0.02, "2015-01-08", "2015-01-08"], 0],
    // 182.50 x 1% / 365 is exactly half a cent.
    ["INTEREST", [182.5, 0.01, "2015-01-08", "2015-01-09"], 0.01],
    ["DAILYINTEREST", [335934.36, 0.02125], 19.557822],
    ["DAILYINTEREST", [67830.4, 0.02375], 4.413622],
    ["DAILYINTEREST", [67642.25, 0.02375], 4.401379],
    ["LIMIT", [100000.01], 85000],
    ["LIMIT", [600000], 500000],
    ["LIMIT", [40000, true], 38000],
    ["LIMIT", [60000, true], 50000],
  ])("%s%j is %d", (name, args, expected) => expect(call(`FSFL.${name}`, ...args)).toBe(expected));

  it.each([
    ["INSTALLMENT", [20000, 0, 7], /^rate: It is blank or 0/],
    ["INSTALLMENT", [20000, 3.25, 7], /^rate: 325% is over/],
    ["INSTALLMENT", [20000, 0.0325, 0], /^years/],
    ["INSTALLMENT", [20000, 0.0325, 6.5], /^years/],
    ["INTEREST", [20000, 0.0325, "2015-01-02", "2015-01-01"], /^to: It is before 01\/02\/2015/],
  ])("refuses %s%j", (name, args, message) => expect(call(`FSFL.${name}`, ...args).message).toMatch(message));

  it("explains its steps", () => {
    const steps = call("EXPLAIN", "FSA.FSFL.INTEREST", 67830.4, 0.02375, "2014-12-10", "2015-01-27");
    expect(steps.at(-1).join(" ")).toContain("$67,830.40 × 2.375% × 48 ÷ 365");
    expect(call("EXPLAIN", "FSFL.INSTALLMENT", 20000, 0.0325, 7).at(-1)).toContain(3240.44);
  });

  it("spills a schedule whose last installment takes up two leap days", () => {
    const rows = call("FSFL.SCHEDULE", 20000, 0.0325, 7, "2010-06-07");
    expect(rows[1]).toEqual([1, "06/07/2011", 365, 3240.44, 650, 2590.44, 17409.56]);
    expect(rows.at(-1)).toEqual([7, "06/07/2017", 365, 3242.83, 102.07, 3140.76, 0]);
  });
});

describe("the replay", () => {
  const small = noteFor(20000, "0.0325", 7, "2010-06-07", "3240.44");

  it("gives the inquiry of 2-FSFL 461 B", () => {
    const note = noteFor("335934.36", "0.02125", 12, "2013-11-15", "32010.18");
    expect(plain(inquire(note, [], "2014-09-11"))).toMatchObject({
      ...{ amountDue: "0", ahead: "0", interest: "5867.35", payoff: "341801.71" },
      next: { date: "2014-11-15", totalDue: "32010.18" },
    });
  });

  it("applies the history of 2-FSFL 461 B", () => {
    const paid = events(["2013-05-28", "3222.07"], ["2012-06-21", "3263.69"], ["2011-06-07", "3240.44"]);
    expect(replay(small, paid).map(({ after }) => String(after.principal))).toEqual([
      "17409.56",
      "14734.93",
      "11960.26",
    ]);
  });

  it("gives the payment screens of 2-FSFL 462", () => {
    expect(String(inquire(noteFor(17238, "0.02", 7, "2013-11-01", 1), [], "2015-01-08").payoff)).toBe("17646.99");
    expect(plain(replay(noteFor(50000, "0.01", 7, "2012-12-06", 1), events(["2014-08-27", 5000])))).toMatchObject([
      { toInterest: "861.64", toPrincipal: "4138.36", after: { principal: "45861.64" } },
    ]);
  });

  it("charges no interest on unpaid interest", () => {
    expect(String(inquire(small, events(["2011-06-07", 100]), "2012-06-06").interest)).toBe("1200");
  });

  it("is due on the day, behind the day after, and all due at the end", () => {
    expect(plain(inquire(small, [], "2011-06-07"))).toMatchObject({ amountDue: "3240.44", ahead: "0" });
    expect(plain(inquire(small, [], "2011-06-08"))).toMatchObject({ ahead: "-3240.44", next: { totalDue: "6480.88" } });
    // 2,558 days at $650 a year.
    expect(plain(inquire(small, [], "2017-06-08"))).toMatchObject({ amountDue: "24555.34", ahead: "-24555.34" });
  });

  it("moves February 29 to February 28", () => expect(anniversary("2016-02-29", 1)).toBe("2017-02-28"));

  const dollars = (most) => fc.integer({ min: 1, max: most * 100 }).map((cents) => new Decimal(cents).div(100));
  const notes = fc
    .tuple(dollars(500000), fc.integer({ min: 1, max: 64 }), fc.constantFrom(3, 5, 7, 10, 12), dollars(90000))
    .map(([amount, eighths, years, each]) => noteFor(amount, new Decimal(eighths).div(800), years, "2012-02-29", each));
  const refunds = dollars(5000).map((amount) => amount.negated());
  const payments = fc
    .array(fc.tuple(fc.nat(4000), fc.oneof(dollars(500), dollars(150000), refunds)), { maxLength: 12 })
    .map((all) => events(...all.map(([days, amount]) => [addDays("2012-02-29" as never, days), amount])));

  it("accounts for every cent, in whatever order payments and refunds are entered", () =>
    fc.assert(
      fc.property(notes, payments, (note, paid) => {
        const now = inquire(note, paid, "2030-01-01");
        const sum = (of) => total(now.postings.map(of));
        const [toInterest, toPrincipal] = [sum((one) => one.toInterest), sum((one) => one.toPrincipal)];
        expect(String(toInterest.plus(toPrincipal).plus(now.refund))).toBe(
          String(total(paid.map((one) => one.amount))),
        );
        expect(String(toPrincipal.plus(now.principal))).toBe(String(note.amount));
        expect(String(toInterest.plus(now.interest))).toBe(String(sum((one) => one.before.accrued).plus(now.accrued)));
        expect(now.postings.every((one) => one.toPrincipal.lte(0) || one.after.interest.isZero())).toBe(true);
        expect(now.refund.isZero() || (now.refund.gt(0) && now.payoff.isZero())).toBe(true);
        expect(inquire(note, paid.toReversed(), "2030-01-01")).toEqual(now);
      }),
    ));

  it("schedules exactly the amount lent", () =>
    fc.assert(
      fc.property(notes, (note) => {
        expect(String(total(schedule(note).map((one) => one.toPrincipal)))).toBe(String(note.amount));
      }),
    ));
});
