import { asCents } from "../../src/core/values/money.js";
import { Decimal } from "../../src/core/values/decimal.js";
import { splitByShares } from "../../src/payments/disbursement.js";
import { dueDate } from "../../src/payments/prompt-payment.js";
import { addWorkdays } from "../../src/payments/workdays.js";
import { call, callWith, fsaPay, sharedLines } from "../support/calculation.js";
import { describeShared, sharedPath } from "../support/shared.js";
import { CORPORATION, ELIGIBLE, member, number, PARTNERSHIP, PERSON } from "./records.js";

function range(rows) {
  const header = [...new Set(rows.flatMap(Object.keys))];
  return [header, ...rows.map((row) => header.map((name) => row[name] ?? null))];
}

/** FSA.NET over `[customer, dollars, more]`, producers by number, and members. */
function net(amounts, producers, members = [], { year = "2016", figures = [] } = {}) {
  const gross = amounts.map(([customer, dollars, more], index) => ({
    ...{ program: "plc", program_year: year, state_code: "28", county_code: "027", unit_number: String(index + 1) },
    ...{ customer_number: number(customer), item: "Wheat", gross_payment: dollars },
    ...{ original_approval_date: "2016-06-15", ...more },
  }));
  const people = Object.entries(producers).map(([customer, more]) => ({
    ...{ program_year: year, customer_number: number(customer), ...PERSON, ...ELIGIBLE, ...more },
  }));
  const owners = members.length > 0 ? [range(members.map((one) => ({ ...one, program_year: year })))] : [];
  const [, ...lines] = callWith(figures, "NET", range(gross), range(people), ...owners);
  const settled = lines.filter((line) => typeof line[9] === "number");
  return {
    reductions: settled.map((line) => line[7]),
    nets: settled.map((line) => line[9]),
    reasons: settled.map((line) => line[10]),
    faults: lines.filter((line) => !settled.includes(line)).map((line) => line.join(" ")),
  };
}

const MILK = { program: "mpp", item: "03" };
const RICH = { agi: "Not Met - Producer" };

describeShared("the worked case of 40 payments", () => {
  const [gross, producers, members] = ["gross", "producers", "members"].map((name) => `cases/net.${name}.csv`);

  it("matches on the command line", () => {
    const files = [sharedPath(gross), "--producers", sharedPath(producers), "--members", sharedPath(members)];
    const { status, lines } = fsaPay("net", ...files);
    expect(lines.map((line) => line.split(",").slice(0, 10).join())).toEqual(sharedLines("cases/net.expected.csv"));
    expect(status).toBe(0);
  });

  it("matches in FSA.NET", () => {
    const ranges = [gross, producers, members].map((path) => sharedLines(path).map((line) => line.split(",")));
    const lines = call("NET", ...ranges);
    expect(lines.map((line) => line.slice(0, 10).join())).toEqual(sharedLines("cases/net.expected.csv"));
  });
});

describe("eligibility", () => {
  it("reports only the reason of highest priority", () => {
    const failing = [
      ["conservation_compliance", "In Violation", "Conservation compliance"],
      ["controlled_substance", "Growing", "Controlled substance"],
      ["ad_1026", "Not Filed", "AD-1026"],
      ["actively_engaged", "Awaiting Revision", "Actively engaged"],
      ["agi", "Not Compliant", "AGI"],
      ["cash_rent_tenant", "Ineligible", "Cash-rent tenant"],
    ];
    failing.forEach(([, value, label], index) =>
      expect(net([[1, 1000]], { 1: Object.fromEntries(failing.slice(index)) })).toMatchObject({
        nets: [0],
        reasons: [`${label}: ${value}`],
      }),
    );
  });

  it("tests each program's own determinations, and takes a blank as Not Filed", () => {
    const both = [
      [1, 1000],
      [1, 1000, MILK],
    ];
    expect(net(both, { 1: { agi: null } })).toMatchObject({ nets: [0, 932], reasons: ["AGI: Not Filed", ""] });
    expect(net(both, { 1: { fraud: "Not Compliant" } }).nets).toEqual([932, 0]);
  });

  it.each([
    ["00", "SSN", 932],
    ["00", "EIN", 0],
    ["18", "EIN", 932],
    ["10", "EIN", 932],
    ["15", "Temporary", 932],
    ["00", "Temporary", 0],
    ["08", "EIN", 0],
  ])("pays business type %s under ID type %s: %i", (business_type, id_type, paid) =>
    expect(net([[1, 1000]], { 1: { business_type, id_type } }).nets).toEqual([paid]),
  );
});

describe("attribution and limits", () => {
  it("pays a person at the fourth tier, but not an entity there", () => {
    const owners = [
      member(11, 12, 100),
      member(12, 13, 100),
      member(13, 1, 60),
      member(13, 14, 40),
      member(14, 1, 100),
    ];
    const producers = { 1: {}, 11: CORPORATION, 12: CORPORATION, 13: CORPORATION, 14: CORPORATION };
    expect(
      net(
        [
          [11, 10_000],
          [1, 125_000],
        ],
        producers,
        owners,
      ).reductions,
    ).toEqual([4000, 6000]);
  });

  it.each([
    ["a partnership only to its members' limits", PARTNERSHIP, 50_000],
    ["a corporation to its own limit", CORPORATION, 175_000],
  ])("holds %s", (_, type, reduction) =>
    expect(net([[9, 300_000]], { 1: {}, 2: {}, 9: type }, [member(9, 1, 50), member(9, 2, 50)]).reductions).toEqual([
      reduction,
    ]),
  );

  it("tests a partner on everything, an owner on AGI alone, and under MPP on everything", () => {
    const lost = (type, fault, more) =>
      net([[9, 1000, more]], { 1: fault, 2: {}, 9: type }, [member(9, 1, 30), member(9, 2, 70)]).reductions[0];
    const unfiled = { ad_1026: "Not Filed" };
    expect([
      lost(PARTNERSHIP, unfiled),
      lost(CORPORATION, unfiled),
      lost(CORPORATION, RICH),
      lost(CORPORATION, unfiled, MILK),
    ]).toEqual([300, 0, 300, 300]);
  });

  it("uses an entity's limit only by what its owners are paid", () => {
    // Half of 100,000 is paid, which leaves 75,000; half of that is paid.
    const { reductions } = net(
      [
        [9, 100_000],
        [9, 100_000],
      ],
      { 1: RICH, 2: {}, 9: CORPORATION },
      [member(9, 1, 50), member(9, 2, 50)],
    );
    expect(reductions).toEqual([50_000, 62_500]);
  });

  it("has one limit across counties and across ARC and PLC, another for peanuts, and none for milk", () => {
    const amounts = [
      [1, 100_000],
      [1, 20_000, { program: "arc-co", state_code: "55", county_code: "065" }],
      [1, 20_000, { program: "arc-ic" }],
      [1, 130_000, { item: "Peanuts" }],
      [1, 1000, { item: "Peanuts-Gen" }],
      [1, 200_000, MILK],
    ];
    expect(net(amounts, { 1: {} }).reductions).toEqual([0, 0, 15_000, 5000, 1000, 0]);
  });

  it("gives a chain of combined producers one limit", () => {
    const producers = { 1: {}, 2: { combined_with: number(1) }, 3: { combined_with: number(2) } };
    expect(
      net(
        [
          [3, 100_000],
          [1, 20_000],
          [2, 20_000],
        ],
        producers,
      ).reductions,
    ).toEqual([0, 0, 15_000]);
  });

  it.each([
    ["2025", "Yes", 140_000],
    ["2026", "Yes", 0],
    ["2026", "No", 140_000],
  ])("in %s reduces an LLC with pass-through %s by %i", (year, pass_through, reduction) => {
    const figures = [
      { table: "payment_limits", key: "2026|ARC/PLC", values: { limit: "160000" }, source: "Made up", status: "final" },
    ];
    const producers = { 1: {}, 2: {}, 9: { business_type: "22", id_type: "EIN", pass_through } };
    expect(net([[9, 300_000]], producers, [member(9, 1, 50), member(9, 2, 50)], { year, figures }).reductions).toEqual([
      reduction,
    ]);
  });

  it("takes maintenance, then the cropland factor", () => {
    // (10,000 - 2,000) x 0.75 is 6,000, less 408.
    const tenant = { cash_rent_tenant: "Partially Eligible", cropland_factor: 0.75 };
    expect(net([[1, 10_000, { maintenance_reduction: 2000 }]], { 1: tenant }).nets).toEqual([5592]);
  });

  it("takes member contribution and substantive change from the member alone", () => {
    const owners = [
      member(9, 1, 50, { contribution_reduction_percent: "40%" }),
      member(9, 2, 30, { substantive_change: "Not Met" }),
      member(9, 3, 20),
    ];
    expect(net([[9, 10_000]], { 1: {}, 2: {}, 3: {}, 9: PARTNERSHIP }, owners).reductions).toEqual([5000]);
  });

  it.each([
    [0.49, 0, /Under 50 cents/],
    [0.5, 1, /0\.5$/],
  ])("pays $1 at a factor of %d as %i", (cropland_factor, paid, reason) =>
    expect(net([[1, 1]], { 1: { cash_rent_tenant: "Partially Eligible", cropland_factor } })).toMatchObject({
      nets: [paid],
      reasons: [expect.stringMatching(reason)],
    }),
  );

  it.each([
    ["a loop", [member(8, 9, 100), member(9, 8, 100)], {}, /in a circle/],
    ["shares of 90%", [member(9, 2, 90)], {}, /90%/],
    ["an unknown member", [member(9, 7, 100)], {}, /000000007 is not on file/],
    ["no members", [], {}, /no members/],
    ["a deceased member", [member(9, 2, 100)], { date_of_death: "2016-03-01" }, /deceased/],
  ])("holds a payment with %s, and pays the next", (_, owners, second, reason) => {
    const { nets, faults } = net(
      [
        [9, 5000],
        [1, 1000],
      ],
      { 1: {}, 2: second, 8: CORPORATION, 9: CORPORATION },
      owners,
    );
    expect([nets, faults.join()]).toEqual([[932], expect.stringMatching(reason)]);
  });
});

describe("sequestration, interest and dates", () => {
  it.each([
    ["2015-03-01", 9320],
    ["2016-09-30", 9320],
    ["2016-10-01", 9310],
    ["2017-10-01", 9340],
  ])("pays $10,000 approved on %s as %i", (original_approval_date, paid) =>
    expect(net([[1, 10_000, { original_approval_date }]], { 1: {} }).nets).toEqual([paid]),
  );

  it("sequesters 2015 MPP at 7.3%", () =>
    expect(net([[1, 10_000, MILK]], { 1: {} }, [], { year: "2015" }).nets).toEqual([9270]));

  it.each([
    [1500, "2026-03-11", 0.065, 2.71],
    [1500, "2026-05-15", 0.06, 18.83],
    [1500, "2026-03-01", 0.06, 0],
    [100, "2026-03-11", 0.06, 0],
    // 1,000 x (1.01^12 - 1), however much later.
    [1000, "2029-03-01", 0.12, 126.83],
  ])("owes on $%i due March 1, 2026 and paid %s at %d: %d", (principal, paid, rate, interest) =>
    expect(call("PROMPTPAY.INTEREST", principal, "2026-03-01", paid, rate)).toBe(interest),
  );

  it("takes Treasury's rate of the day after the due date", () =>
    // 36,000 x 4.75% x 10 / 360.
    expect(call("PROMPTPAY.INTEREST", 36_000, "2026-06-30", "2026-07-10")).toBe(47.5));

  it("falls due 30 days after the latest date", () =>
    expect(dueDate(["2017-01-05", undefined, "2017-02-10"])).toBe("2017-03-12"));

  it("skips weekends and observed holidays", () =>
    expect([addWorkdays("2017-05-01", 20), addWorkdays("2021-12-30", 1)]).toEqual(["2017-05-30", "2022-01-03"]));

  it("splits a payment without losing a cent", () =>
    expect(
      splitByShares(
        asCents(100),
        ["0.3333", "0.3333", "0.3334"].map((one) => new Decimal(one)),
      ),
    ).toEqual([33, 34, 33]));
});

it("gives members their turns at a limit in the order that they are listed", () => {
  const producers = { 1: {}, 2: {}, 10: PARTNERSHIP, 20: CORPORATION };
  const owners = [member(20, 1, 50), member(20, 2, 50)];
  const partners = [member(10, 20, 50), member(10, 1, 50)];
  const amounts = [
    [10, 300_000],
    [20, 100_000],
  ];
  // First, the corporation's owners are paid all of its $125,000 limit. After partner 1, they are paid half of it,
  // and owner 2 later gets half of what is left.
  expect(net(amounts, producers, [...partners, ...owners]).reductions).toEqual([112_500, 100_000]);
  expect(net(amounts, producers, [...partners.toReversed(), ...owners]).reductions).toEqual([112_500, 68_750]);
});
