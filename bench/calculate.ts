// The whole calculation (checks, grouping, steps) beside its bare arithmetic written directly in decimal.js.
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { calculate, groupColumns } from "../src/core/calculation/calculate.js";
import { range } from "../src/core/values/collections.js";
import { contextOf } from "../src/core/calculation/context.js";
import { Decimal, ZERO } from "../src/core/values/decimal.js";
import { Figures } from "../src/core/tables/figures.js";
import { inputColumns, share, type Program } from "../src/core/calculation/program.js";
import { RowGroups } from "../src/core/tables/row-groups.js";
import { Row, type RowValues } from "../src/core/tables/row.js";
import { cropLine } from "../src/programs/crops/crops.js";
import { baseAcres, favAcres } from "../src/programs/crops/farm.js";
import { plcRate, plcYield } from "../src/programs/crops/price-loss.js";
import { productionHistory } from "../src/programs/dairy/columns.js";
import { coverage, level, periodMargin, periodsOf } from "../src/programs/mpp/calculation.js";
import { mpp } from "../src/programs/mpp/index.js";
import { plc } from "../src/programs/plc/index.js";
import { interleaved, median, type Benchmark, type Comparison } from "./measure.js";
import { firstRelease } from "./release.js";
import { mppRow, plcRow } from "./rows.js";

const ROWS = 100_000;

type Direct = (rows: readonly Row[]) => Decimal[];

const directMpp: Direct = (rows) => {
  const margins = periodsOf(2016).map((period) => periodMargin(new Figures(), 2016, period).value);
  const amounts: Decimal[] = [];
  for (const row of rows) {
    const covered = row.get(productionHistory).times(row.get(coverage)).div(100);
    const [elected, part] = [row.get(level), row.get(share)];
    for (const margin of margins) {
      const rate = Decimal.max(ZERO, elected.minus(margin)).toDecimalPlaces(5);
      amounts.push(rate.times(covered).times(part).div(margins.length).toDecimalPlaces(0));
    }
  }
  return amounts;
};

const directPlc: Direct = (rows) => {
  const [wheat, corn] = [plcRate(new Figures(), "2016", "Wheat").value, plcRate(new Figures(), "2016", "Corn").value];
  const [paid, smallFarm] = [new Decimal("0.85"), new Decimal(10)];
  return rows.map((row) =>
    row.get(baseAcres).lte(smallFarm)
      ? ZERO
      : Decimal.max(ZERO, row.get(baseAcres).times(paid).minus(row.get(favAcres)))
          .times(row.get(plcYield))
          .times(row.get(share))
          .times(row.get(cropLine) === "Wheat" ? wheat : corn)
          .toDecimalPlaces(0),
  );
};

/** CPU time, so that collecting garbage on other threads counts too. */
function cpuTime(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** The same calculation by the first release. */
async function released({ id }: Program, rowAt: (index: number) => RowValues): Promise<() => unknown> {
  const files = ["core/calculate", "core/figures", "core/program", "core/row", "programs/catalog"];
  const modules = files.map((file) => import(pathToFileURL(join(firstRelease(), "dist", `${file}.js`)).href));
  const old = Object.assign({}, ...(await Promise.all(modules)));
  const program = old.programById(id);
  const columns = old.inputColumns(program);
  const rows = range(0, ROWS - 1).map((index) => old.Row.of(columns, rowAt(index), index + 2));
  return () => old.calculate(program, rows, new old.Figures());
}

async function compared(program: Program, rowAt: (index: number) => RowValues, direct: Direct): Promise<Comparison[]> {
  const columns = inputColumns(program);
  const rows = range(0, ROWS - 1).map((index) => Row.of(columns, rowAt(index), index + 2));
  const tenth = rows.slice(0, ROWS / 10);
  const { amounts, problems } = calculate(program, tenth, new Figures());
  assert.deepEqual(problems, []);
  assert.deepEqual(
    amounts.map(({ gross }) => String(gross)),
    direct(tenth).map(String),
  );

  const whole = (): number => cpuTime(() => calculate(program, rows, new Figures()));
  const [ours, peer] = interleaved(whole, () => cpuTime(() => direct(rows)));
  const [context, groups] = [contextOf(program, rows, new Figures()), new RowGroups(rows, groupColumns(program)).all];
  const [steps, stepsPeer] = interleaved(
    () => cpuTime(() => groups.map((group) => program.calculate(group, context).map(({ term }) => term.value))),
    () => cpuTime(() => direct(rows)),
  );
  // Ten runs at a time, since one alone could end before its garbage is collected.
  const [large, small] = interleaved(
    whole,
    () => cpuTime(() => range(1, 10).forEach(() => calculate(program, tenth, new Figures()))) / 10,
  );
  const before = await released(program, rowAt);
  const [today, release] = interleaved(whole, () => cpuTime(before));
  return [
    {
      what: `${program.name}, 100,000 rows / the first release`,
      unit: "ms",
      ours: median(today),
      peer: median(release),
      most: 1,
    },
    {
      what: `${program.name}, 100,000 rows / bare decimal.js`,
      unit: "ms",
      ours: median(ours),
      peer: median(peer),
      most: 2,
    },
    {
      what: `${program.name}, its steps alone / bare decimal.js`,
      unit: "ms",
      ours: median(steps),
      peer: median(stepsPeer),
    },
    {
      what: `${program.name}, 100,000 rows / 10,000 rows`,
      unit: "ms",
      ours: median(large),
      peer: median(small),
      most: 12,
    },
  ];
}

export const benchmark: Benchmark = async () => [
  ...(await compared(mpp, mppRow, directMpp)),
  ...(await compared(plc, plcRow, directPlc)),
];
