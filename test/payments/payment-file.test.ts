import fc from "fast-check";
import { Decimal } from "../../src/core/values/decimal.js";
import { FIELD, isPaymentFile, paymentLine, readPaymentFile } from "../../src/files/payment-file.js";
import { readGrids } from "../../src/files/read.js";

const REFUND = {
  ...{ county: "28027", customer: "000000014", programCode: "2837", year: 2016, commodityCode: "11" },
  ...{ amount: new Decimal("-1234567.5"), date: "2017-10-01", unit: "42", sequence: 7 },
};
const CELLS = [
  "28",
  "027",
  "000000014",
  "2837",
  "2016",
  "0011",
  " -1,234,567.50",
  "10/01/2017",
  "  ",
  "0000042",
  "2017",
  "2018",
  "000000007",
];

async function read(text) {
  const [grid] = await readGrids(new TextEncoder().encode(text), "payments.txt");
  const { rows, problems } = readPaymentFile(grid);
  const found = rows.map((row) => [
    row.get(FIELD.customer),
    row.get(FIELD.amount).toFixed(2),
    row.get(FIELD.date),
    row.get(FIELD.farm),
  ]);
  return { recognized: isPaymentFile(grid), found, problems };
}

function cellsOf(line) {
  let start = 0;
  return CELLS.map(({ length }) => line.slice(start, (start += length)).trim());
}

const LAYOUTS = {
  "fixed width": (line) => line,
  tabs: (line) => cellsOf(line).join("\t"),
  commas: (line) => cellsOf(line).join(","),
  "quoted commas": (line) => `"${cellsOf(line).join('","')}"`,
};

describe("the Standard Payment File", () => {
  it("has 76 characters a line, and a fiscal year from October 1", () => {
    expect(paymentLine(REFUND)).toBe(CELLS.join(""));
    expect(paymentLine(REFUND)).toHaveLength(76);
  });

  it("never cuts a value", () =>
    expect(() => paymentLine({ ...REFUND, unit: "12345678" })).toThrow(/does not fit in 7/));

  it.each(Object.entries(LAYOUTS))("reads back what it writes, in %s", (_, layout) => {
    const digits = (most) => fc.integer({ min: 1, max: most }).map(String);
    const cents = fc.oneof(fc.integer({ min: -200_000, max: 200_000 }), fc.integer());
    const transaction = fc.record({
      customer: digits(999_999_999),
      unit: digits(9_999_999),
      cents,
      commodityCode: fc.constantFrom("11", undefined),
    });
    return fc.assert(
      fc.asyncProperty(fc.array(transaction, { minLength: 1, maxLength: 5 }), async (some) => {
        const all = some.map((one) => ({ ...REFUND, ...one, amount: new Decimal(one.cents).div(100) }));
        expect(await read(all.map((one) => `${layout(paymentLine(one))}\r\n`).join(""))).toEqual({
          recognized: true,
          found: all.map(({ customer, amount, unit }) => [
            customer.padStart(9, "0"),
            amount.toFixed(2),
            "2017-10-01",
            unit,
          ]),
          problems: [],
        });
      }),
    );
  });

  it("reads a damaged line or names it, and keeps the others", () => {
    const line = paymentLine(REFUND);
    const damage = fc.tuple(
      fc.nat(75),
      fc.nat(3),
      fc.string({ unit: fc.constantFrom(..."09x ,.-/;\t"), maxLength: 3 }),
    );
    return fc.assert(
      fc.asyncProperty(damage, async ([at, cut, put]) => {
        const { found, problems } = await read([line, line.slice(0, at) + put + line.slice(at + cut), line].join("\n"));
        expect([...new Set(problems.map(({ row }) => row))]).toEqual(found.length === 3 ? [] : [2]);
        expect(found.at(-1)).toEqual(["000000014", "-1234567.50", "2017-10-01", "42"]);
      }),
      { numRuns: 300 },
    );
  });
});
