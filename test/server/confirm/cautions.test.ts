import { findCautions } from "../../../src/core/cautions/program.js";
import { exampleInputs } from "../../../src/core/calculation/example.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { inputColumns } from "../../../src/core/calculation/program.js";
import { calculate } from "../../../src/core/calculation/calculate.js";
import { Row } from "../../../src/core/tables/row.js";
import { finish } from "../../../src/core/values/stepwise.js";
import { programById, PROGRAMS } from "../../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../../src/programs/crops/sample.js";
import { calculated, fsaPay, scratchFile } from "../../support/calculation.js";
import { wheat } from "../sign/office.js";

function cautions(id, values) {
  const [program, figures] = [programById(id), new Figures(SAMPLE_FIGURES)];
  const rows = values.map((one, at) => Row.of(inputColumns(program), one, at + 1));
  return finish(findCautions(program, rows, calculate(program, rows, figures), figures));
}

const fixes = (found) => found.map(({ column, caution }) => [column, caution.fix?.[0].value]);
const csv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");

const CORN = {
  ...{
    ...programById("arc-ic").sample[0],
    base_acres: "295",
    planted_acres: "295",
    production: "48675",
    t_yield: "150",
  },
  ...{ yield_1: "150", yield_2: "139", yield_3: "160", yield_4: "152", yield_5: "155" },
};

describe("cautions", () => {
  it.each(PROGRAMS.map(({ id }) => id))("leave the sample rows of %s alone", (id) => {
    const found = cautions(id, programById(id).sample);
    expect(found.filter(({ caution }) => !caution.reason)).toEqual([]);
  });

  it.each(PROGRAMS.map(({ id }) => id))("question what is left of the example of %s", (id) => {
    const program = programById(id);
    const { row, telling } = exampleInputs(program, Number(program.sample[0].program_year));
    const values = { ...program.sample[0], ...row.toValues(telling) };
    expect(calculated(id, [values]).errors).toEqual([]);
    expect(cautions(id, [values]).map(({ message }) => message)).toContainEqual(
      expect.stringContaining("the example row made up"),
    );
  });

  it("question a share of 1.0000, which is read as one percent", () => {
    const [found] = cautions("plc", [wheat(1, 1, { share_percent: "1.0000" })]);
    // $17,243 less $172.
    expect(found.caution).toMatchObject({
      stake: "17071.00",
      fix: [{ row: 1, column: "share_percent", value: "100%" }],
    });
  });

  it("accept a true share of one percent beside its partner's", () => {
    expect(cautions("plc", [wheat(1, 1, { share_percent: "1" }), wheat(2, 1, { share_percent: "99" })])).toEqual([]);
  });

  it("question a yield that is typed as production, and yields without their decimal points", () => {
    expect(cautions("arc-ic", [CORN])).toEqual([]);
    // 165 x 295.
    expect(fixes(cautions("arc-ic", [{ ...CORN, production: "165" }]))).toEqual([["production", "48675"]]);
    expect(fixes(cautions("arc-ic", [{ ...CORN, yield_2: "1390", yield_3: "1600" }]))).toEqual([
      ["yield_2", "139"],
      ["yield_3", "160"],
    ]);
  });

  it("question an approval date far from the program year, with the difference in sequestration at stake", () => {
    const [found] = cautions("plc", [wheat(1, 1, { original_approval_date: "2018-06-15" })]);
    // Fiscal 2018 takes 6.6% and fiscal 2016 takes 6.8%: 0.2% of $17,243.
    expect(found.caution).toMatchObject({ stake: "34.49", fix: [{ value: "2016-06-15" }] });
  });

  it("question a production history in hundredweight", () => {
    const row = { ...programById("mpp").sample[0], production_history_lb: "60000" };
    expect(fixes(cautions("mpp", [row]))).toEqual([["production_history_lb", "6000000"]]);
  });

  it("are printed by calc with their place, and do not stop the calculation", () => {
    const { status, lines, stderr } = fsaPay(
      "calc",
      "plc",
      scratchFile("farm.csv", csv([wheat(1, 1, { share_percent: "1.0000" })])),
    );
    expect(lines[1]).toContain("Wheat,172");
    expect(stderr).toMatch(/farm\.csv.*row 2.*share.*\$17,071 is at stake/i);
    expect(status).toBe(0);
  });
});
