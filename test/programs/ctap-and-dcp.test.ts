import { calculate } from "../../src/core/calculation/calculate.js";
import { inputColumns } from "../../src/core/calculation/program.js";
import { findCautions } from "../../src/core/cautions/program.js";
import { Figures } from "../../src/core/tables/figures.js";
import { Row } from "../../src/core/tables/row.js";
import { finish } from "../../src/core/values/stepwise.js";
import { programById } from "../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { ctap } from "../../src/programs/ctap/index.js";
import { dcp } from "../../src/programs/dcp/index.js";
import { calculated, call, sharedLines } from "../support/calculation.js";
import { describeShared } from "../support/shared.js";
import { netLines } from "./pandemic-net.js";

describe("CTAP", () => {
  it("pays 9 cents a pound on 60% of the base in 2014 and 36.5% in 2015", () => {
    // 500 x 800 x 50% x 0.09 = 18,000.
    expect(call("CTAP.PAYMENT", [[2014], [2015]], 500, 800, 0.5).flat()).toEqual([10800, 6570]);
    expect(call("CTAP.PAYMENT", 2016, 500, 800).error).toBe("#N/A");
  });

  it("rounds once, half up", () => {
    // 2.5 x 60% x 100 x 0.09 = 13.50.
    expect(call("CTAP.PAYMENT", 2014, 2.5, 100)).toBe(14);
  });

  it("refuses another crop, and producers who disagree about the farm", () => {
    const [, first, second] = ctap.sample;
    expect(calculated("ctap", [{ ...first, crop: "Corn" }]).errors).toEqual(['1 crop: "Corn" is not a CTAP crop.']);
    expect(calculated("ctap", [first, { ...second, payment_yield: "656" }]).errors).toEqual([
      "2 payment_yield: Row 1 gives 655 here, and the two rows must agree.",
    ]);
  });

  it("is limited to $40,000, sequestered by its approval date, and barred by fraud", () => {
    const line = (date, producer) =>
      netLines("ctap", 2014, [{ item: "Upland Cotton", gross_payment: 61425, original_approval_date: date }], {
        producer,
      })[0];
    expect(line("2014-09-30")).toEqual([21425, 2880, 37120, "Payment limit (CTAP)"]);
    expect(line("2014-10-01")[2]).toBe(37080);
    expect(line("2014-09-30", { fraud: "Not Compliant" })[2]).toBe(0);
  });
});

describe("the DCP direct payment", () => {
  const wheat = dcp.sample[1];
  const messages = (values) => calculated("dcp", [{ ...wheat, ...values }]).problems.map(({ message }) => message);

  it("deducts the PFC payment crop by crop", () => {
    // Wheat 340 x 35 x 0.52 = 6,188; soybeans 127.5 x 28 x 0.44 = 1,570.80; oats 68 x 50 x 0.024 = 81.60, under its 95.
    // Rice 178.925 x 48 cwt x 2.35 = 20,182.74, so 12,110 and 8,073.
    const { paid, problems } = calculated("dcp", dcp.sample);
    expect(paid).toEqual({ "1 Wheat": "714", "1 Soybeans": "1571", "4 Rice": "1547", "5 Rice": "1031" });
    expect(problems).toMatchObject([
      { severity: "warning", row: 3, message: expect.stringMatching(/exceeds the direct payment by \$13\b/) },
    ]);
  });

  it("makes an overpayment of an excess of $1 or more", () => {
    expect(call("DCP.OVERPAYMENT", "Oats", 80, 50, [[81], [82.99], [83], [95]]).flat()).toEqual([0, 0, 1, 13]);
  });

  it("finds the whole PFC payment in excess where the crop is not enrolled", () => {
    expect(messages({ enrolled: "No" })).toEqual([expect.stringContaining("$5,474")]);
  });

  it("needs the PFC payment in 2002, and in no other year", () => {
    expect(messages({ pfc_payment: "" })).toEqual(["It is blank."]);
    expect(messages({ program_year: "2003" })).toEqual([expect.stringContaining("Only 2002")]);
    expect(call("DCP.PAYMENT", 2003, "Wheat", 400, 35)).toBe(6188);
  });

  it("doubts a yield that is not in pounds", () => {
    const [program, figures] = [programById("dcp"), new Figures(SAMPLE_FIGURES)];
    const rows = [Row.of(inputColumns(program), { ...wheat, crop: "Rice", direct_yield: "48", pfc_payment: "0" }, 1)];
    expect(finish(findCautions(program, rows, calculate(program, rows, figures), figures))).toMatchObject([
      { message: expect.stringContaining("taken as 48 pounds an acre") },
    ]);
  });

  it("is limited to $40,000 and not sequestered", () => {
    expect(netLines("dcp", 2002, [{ item: "Rice", gross_payment: 52000 }])).toEqual([
      [12000, 0, 40000, "Payment limit (DCP direct)"],
    ]);
  });

  describeShared("rates", () => {
    it("are the published ones, each in its own unit", () => {
      const published = sharedLines("figures/dcp-rates.csv").filter((line) => line.startsWith("dcp_direct_rate"));
      expect(published).toHaveLength(10);
      for (const [, crop, , , rate, unit] of published.map((line) => line.split(","))) {
        const units = (85_000 * 2000) / ({ cwt: 100, ton: 2000 }[unit] ?? 1);
        expect(call("DCP.PAYMENT", 2007, crop.replace("other oilseeds", "canola"), 100_000, 2000)).toBe(
          Math.round(units * rate),
        );
      }
    });
  });
});
