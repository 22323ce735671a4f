import fc from "fast-check";
import { Figures } from "../../../src/core/tables/figures.js";
import { allColumns } from "../../../src/core/tables/register.js";
import { Row } from "../../../src/core/tables/row.js";
import { addDays } from "../../../src/core/values/dates.js";
import { balanceOf, PART_3 } from "../../../src/features/receivables/rules/balance.js";
import { DEBT_CAUSES, programInterestRule } from "../../../src/features/receivables/rules/causes.js";
import { valueOfFundsOn } from "../../../src/features/receivables/rules/figures.js";
import { receivables } from "../../../src/features/receivables/rules/receivables.js";
import { call, sharedLines } from "../../support/calculation.js";
import { describeShared } from "../../support/shared.js";

describe("Notice PL-256's examples", () => {
  it("denies half of a market gain (3 D)", () => {
    expect(["INTEREST", "WAIVED"].map((one) => call(`AGI.GAIN.${one}`, 10_000, 0.5, 213.97))).toEqual([106.99, 106.98]);
    expect(call("AGI.GAIN.DUE", 20_000, 10_000, 0.5, 213.97)).toBe(15_106.99);
  });

  it("reverses a market gain (3 E)", () => expect(call("AGI.GAIN.REVERSED", 1890, 8.57, 20.77)).toBe(1919.34));

  it("refunds conservation payments by the year of approval (4 B)", () => {
    const refund = (year, ...rest) => call("AGI.CONTRACT.REFUND", 10_000, year, 2009, ...rest);
    const limits = ["2004-04-15", "2008-09-30", "2008-10-01", "2009-03-15"].map((day) =>
      call("AGI.CONTRACT.LIMIT", day),
    );
    expect(limits).toEqual([2_500_000, 2_500_000, 1_000_000, 1_000_000]);
    expect([refund(2009, "2004-04-15"), refund(2009, "2009-03-15"), refund(2011, "2009-03-15")]).toEqual([0, 1e4, 1e4]);
    expect([2008, 2009].map((year) => refund(year, "2004-04-15", 1, "2009-03-15"))).toEqual([0, 10_000]);
    expect(refund(2009, "2009-05-01", 0.5)).toBe(5000);
    expect([refund(2010, "2009-10-01"), refund(2009, "2002-05-13", 1, "2009-03-15")]).toEqual([0, 0]);
  });
});

it("charges program interest only for the causes that each handbook lists", () => {
  const charged = (program, day = "2017-05-01") => DEBT_CAUSES.filter((one) => programInterestRule(program, one, day));
  const dairy = ["Misrepresentation or fraud", "Scheme or device", "Conservation compliance", "Controlled substance"];
  expect(charged("mpp")).toEqual(dairy);
  expect(charged("ctap")).toEqual(["AGI", ...dairy, "Substantive change"]);
  expect(charged("plc")).toEqual(["AGI", ...dairy, "Member contribution", "Substantive change"]);
  expect([charged("milc", "2007-06-30"), charged("milc", "2007-07-01")]).toEqual([[], DEBT_CAUSES]);
});

describe("a balance", () => {
  const START = "2011-10-25";
  const debt = Row.of(allColumns(receivables), {
    ...{ debt_origin: "dcp", debt_cause: "AGI", debt_principal: "36500", established_on: START },
    ...{ disbursed_on: "2010-10-25", program_rate: "0.25%", late_rate: "1%" },
  });
  const event = (type, days, cents = 0) => ({ type, date: addDays(START, days), cents, receipt: `${days}`, note: "" });
  const after = (days, ...events) => balanceOf(debt, events, addDays(START, days));

  it("adds a year's program interest at 0.25%, and none on a voluntary refund", () => {
    expect(after(0, event("demand", 0)).principal).toBe(3_650_000 + 9125);
    expect(after(0, event("collection", 0, 3_650_000))).toMatchObject({ total: 0, status: "Paid" });
  });

  it("starts late interest after 20 workdays and the penalty after 90 days, and pays costs first", () => {
    // Veterans Day makes November 23 the 20th workday. A day at 1% is 1.0025, and at 4% is 4.01.
    const interest = [29, 30, 90, 91].map((days) => after(days, event("demand", 0)).interest);
    expect(interest).toEqual([0, 100, 6115, 6516]);
    const paid = after(90, event("demand", 0), event("cost", 40, 2500), event("collection", 90, 3000));
    expect(paid).toMatchObject({ costs: 0, interest: 5615, principal: 3_659_125 });
  });

  it("is the sum of its steps, and a reversed collection leaves no trace", () =>
    fc.assert(
      fc.property(fc.nat(200), fc.nat(200), fc.integer({ min: 1, max: 3_650_000 }), (day, later, cents) => {
        const paid = [event("demand", 0), event("collection", day, cents)];
        const { steps, total } = after(400, ...paid);
        expect(steps.reduce((sum, { change }) => sum + change, 0)).toBe(total);
        const reversal = { ...event("reversal", day + later, cents), receipt: `${day}` };
        expect(after(400, ...paid, reversal).total).toBe(after(400, paid[0]).total);
      }),
    ));
});

describeShared("the value of funds rates", () =>
  it("are Treasury's, and a missing one is named", () => {
    const rate = (day) => valueOfFundsOn(day, new Figures()).times(100).toFixed(2);
    for (const line of sharedLines("figures/value-of-funds-rates.csv").slice(1)) {
      const [start, end, percent] = line.split(",");
      expect([rate(start), rate(end)]).toEqual([percent, percent]);
    }
    expect(() => rate("2022-05-01")).toThrow("Value of funds rate (2022-04-01) is not loaded.");
  }),
);

it("runs the penalty from the day of delinquency, for a letter under 7 CFR part 3", () => {
  const debt = Row.of(allColumns(receivables), {
    debt_origin: "CRP",
    debt_cause: "Other",
    debt_principal: "3650",
    established_on: "2026-03-02",
    late_rate: "4%",
  });
  const owed = (day) =>
    balanceOf(debt, [{ type: "demand", date: "2026-03-02", cents: 0, receipt: "", note: PART_3 }], day).total / 100;
  // It is due on March 30. Interest is $0.40 a day, and after 90 days the penalty of $0.30 a day counts from then too.
  expect([owed("2026-06-28"), owed("2026-06-29")]).toEqual([3650 + 36, 3713.7]);
});
