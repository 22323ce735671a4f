import { calculate } from "../../core/calculation/calculate.js";
import { inputColumns, statedColumns } from "../../core/calculation/program.js";
import { Figures } from "../../core/tables/figures.js";
import { Row } from "../../core/tables/row.js";
import { SAMPLE_FIGURES } from "../../programs/crops/sample.js";
import { mpp } from "../../programs/mpp/index.js";
import type { Runtime } from "./runtime.js";

/** Opens the import page on a made-up Gross Payment Report for MPP-Dairy, with the amount of each period that pays. */
export async function showSampleReport(runtime: Runtime): Promise<void> {
  const columns = mpp.columns.filter(({ name }) => mpp.sample.some((values) => values[name]));
  const rows = mpp.sample.map((values, at) => Row.of(inputColumns(mpp), values, at + 1));
  const paid = calculate(mpp, rows, new Figures(SAMPLE_FIGURES)).amounts.filter(({ gross }) => gross.gt(0));
  const stated = statedColumns(mpp).filter(({ period }) => paid.some(({ item }) => item === period));
  const cells = [
    ["MPP-Dairy Gross Payment Report (a made-up sample)"],
    [...columns, ...stated.map(({ column }) => column)].map(({ label }) => label),
    ...rows.map((row, at) => [
      ...columns.map(({ name }) => mpp.sample[at]?.[name] ?? null),
      ...stated.map(({ period }) => paid.find((one) => one.row === row && one.item === period)?.gross.toNumber() ?? 0),
    ]),
  ];
  runtime.show("import", { upload: { name: "sample-report.csv", grids: [{ name: "Sample report", rows: cells }] } });
}
