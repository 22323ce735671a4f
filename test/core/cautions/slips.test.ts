// FARMS=2000 sets how many units of each workbook are made, and SEED=1 the seed. The table is printed with SLIPS=1.
import { calculate } from "../../../src/core/calculation/calculate.js";
import { findCautions } from "../../../src/core/cautions/program.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { isError } from "../../../src/core/values/problems.js";
import { inputColumns } from "../../../src/core/calculation/program.js";
import { Row } from "../../../src/core/tables/row.js";
import { finish } from "../../../src/core/values/stepwise.js";
import { programById } from "../../../src/programs/catalog.js";
import { sharedFigures } from "../../support/calculation.js";
import { describeShared } from "../../support/shared.js";
import { countyCrops, randomFrom, SLIPS, WORKBOOKS } from "./slips.js";

const FARMS = Number(process.env.FARMS ?? 300);
const SETTINGS = ["with last year", "without"];

function judge(program, figures, values, lastYear) {
  const read = (all) => all.map((one, at) => Row.of(inputColumns(program), one, at + 1));
  const rows = read(values);
  const calculation = calculate(program, rows, figures);
  const flagged = (earlier) => {
    const cautions = finish(
      findCautions(program, rows, calculation, figures, { rows: read(earlier), names: new Map() }),
    );
    return new Set([...calculation.problems.filter(isError), ...cautions].map(({ row }) => row)).size;
  };
  const own = calculation.amounts.filter(({ customer }) => customer === "000000001");
  return {
    gross: own.reduce((sum, { gross }) => sum + gross.toNumber(), 0),
    flagged: [flagged(lastYear), flagged([])],
    calculation,
  };
}

/** What the slip would pay if nothing but the arithmetic stood in its way; a cell that is refused counts as a large slip. */
function isLarge(clean, slipped) {
  if (slipped.calculation.problems.some(isError)) return clean.gross > 0;
  return slipped.gross !== clean.gross && Math.abs(slipped.gross - clean.gross) >= clean.gross / 4;
}

describeShared("one slip at a time in the three workbooks", () => {
  it("stops or questions nine in ten large slips, and under one in fifty clean rows", async () => {
    const figures = new Figures((await sharedFigures("fsa-published/county/arc-co-2017.csv")).rows);
    const [random, counties, tally] = [randomFrom(Number(process.env.SEED ?? 20141)), countyCrops(), {}];
    const count = (lines, tried, flagged) => {
      for (const line of lines) tally[line] = [tried, ...flagged].map((more, at) => (tally[line]?.[at] ?? 0) + more);
    };
    for (const [id, workbook] of Object.entries(WORKBOOKS)) {
      const program = programById(id);
      for (let farms = 0; farms < FARMS;) {
        const [lastYear, rows] = workbook.make(random, counties);
        const clean = judge(program, figures, rows, lastYear);
        if (clean.calculation.problems.some(isError)) continue;
        farms++;
        count(["clean rows", `clean rows, ${id}`], rows.length, clean.flagged);
        for (const [kind, slip] of Object.entries(SLIPS)) {
          const tries = workbook.typed.map((name) => [name, slip(random, rows[0][name], name, rows[0], workbook)]);
          const [name, text] = random.pick(tries.filter(([own, typed]) => typed && typed !== rows[0][own])) ?? [];
          if (!name) continue;
          // A farm's figure is typed once and copied to its partners' rows, so their disagreeing gives nothing away.
          const slipped = judge(
            program,
            figures,
            rows.map((row, at) => (at === 0 || name !== "share_percent" ? { ...row, [name]: text } : row)),
            lastYear,
          );
          if (!isLarge(clean, slipped)) continue;
          const lines = ["all slips", kind, `slips, ${id}`];
          if (!slipped.calculation.problems.some(isError)) lines.push("slips that no error stops");
          count(
            lines,
            1,
            slipped.flagged.map((flagged, at) =>
              Number(flagged > 0 && (flagged > clean.flagged[at] || flagged === rows.length)),
            ),
          );
        }
      }
    }
    const share = (line, setting = 0) => tally[line][setting + 1] / tally[line][0];
    if (process.env.SLIPS) {
      const cells = (line) => SETTINGS.map((setting, at) => [setting, `${(100 * share(line, at)).toFixed(1)}%`]);
      console.table(
        Object.fromEntries(
          Object.keys(tally)
            .sort()
            .map((line) => [line, { tried: tally[line][0], ...Object.fromEntries(cells(line)) }]),
        ),
      );
    }
    expect(Object.keys(tally)).toEqual(expect.arrayContaining(Object.keys(SLIPS)));
    for (const id of Object.keys(WORKBOOKS)) expect(share(`slips, ${id}`), id).toBeGreaterThanOrEqual(0.9);
    for (const setting of [0, 1]) expect(share("clean rows", setting)).toBeLessThan(0.02);
  });
});
