// Inputs that were made after public reports, each with the figure that it must give.
import { coveredCrop } from "../../src/programs/crops/crops.js";
import { fsaPay } from "../support/calculation.js";
import { describeShared, sharedPath } from "../support/shared.js";

const run = (line) =>
  fsaPay(
    ...line
      .split(" ")
      .map((word) => (/\.(csv|xlsx)$/.test(word) ? sharedPath("cases/field", word) : word.replaceAll("~", " "))),
  );
const column = ({ lines }, at) => lines.slice(1).map((line) => line.split(",")[at]);

describeShared("the field cases", () => {
  it.each([
    ["net limit-2025.gross.csv --producers producers.csv", 9, ["150880"]],
    ["net limit-then-sequester.gross.csv --producers producers.csv", 9, ["116500"]],
    ["calc plc plc-2026.csv --county-data erp-2026.csv --county-data mya-2026.csv", 6, ["2210", "2805"]],
    ["calc plc plc-2026.csv --county-data mya-2026.csv", 7, ["calculated", "calculated"]],
    ["calc plc xlsx-state-show.xlsx", 6, ["5474"]],
    ["calc arc-ic arc-ic-weighted.csv", 6, ["1040", "1040"]],
    ["calc arc-ic arc-ic-prevented.csv", 6, ["4810"]],
  ])("%s", (line, at, expected) => {
    const result = run(line);
    expect([column(result, at), result.status]).toEqual([expected, 0]);
  });

  it.each([
    ["FSA.ARCIC.PAYMENT 2014 1000 100% 120", "78000"],
    ["FSA.MPP.PREMIUM 2018 4000000 90% 8.00", "5112"],
    ["FSA.MPP.PAYMENT 2018 3 7500000 90% 8.00", "6928"],
    ["FSA.PLC.RATE 2019 RICE-MED~GRAIN", "0.024"],
  ])("fn %s", (line, expected) => expect(run(`fn ${line}`).lines).toEqual([expected]));

  it("pays a farm by its physical county", () =>
    expect(
      column(run("calc arc-co physical-county.csv --county-data ../../fsa-published/county/arc-co-2014.csv"), 6)[0],
    ).toBe("49266"));

  it("finds FSA's 2026 reference prices right", () =>
    expect(run("verify erp-2026.csv")).toMatchObject({ status: 0, lastNote: "14 rows checked, 0 differ" }));

  it("gives no final amount from conflicting rows, and says so on every command", () => {
    const result = run("calc arc-co arc-co-2016-farm.csv --county-data county-duplicate.csv");
    expect([column(result, 7), result.status]).toEqual([["estimate"], 1]);
    for (const line of ["verify county-duplicate.csv", "fn FSA.PLC.RATE 2016 Wheat --county-data county-duplicate.csv"])
      expect(run(line).status).toBe(1);
  });

  it("sequesters DMC at the rate of a later approval", () => {
    // 7,458.33 x 5.9%.
    expect(column(run("net dmc-2019-late.gross.csv --producers producers.csv"), 8)[0]).toBe("440.04");
  });

  it("calls an unknown table that, and asks for no program's columns", () => {
    const { status, stderr } = run("verify base-acres.csv");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/is not a table that FSA Payments knows/)]);
  });
});

it.each(["RICE-TEMP JAPONICA", "RICE-LG", "RICELG", "BEANS-LARGE CHICKPEAS", "CKPEAS-LG", "SUNFLR", "SAFFLWR"])(
  "reads FSA's spelling %s",
  (text) => expect(coveredCrop.kind.parse(text, {})).toMatch(/japonica|long grain|Large Chickpeas|Sunflower|Safflower/),
);
