import { readFigureFile } from "../../../src/core/tables/figure-files.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { finish } from "../../../src/core/values/stepwise.js";
import { FIGURE_TABLES } from "../../../src/features/catalog.js";
import { readGrids } from "../../../src/files/read.js";
import { figureReaders } from "../../../src/programs/figure-readers.js";

export const csv = (rows) =>
  new TextEncoder().encode(
    rows.map((row) => Array.from(row, (cell) => `"${String(cell ?? "").replaceAll('"', '""')}"`).join(",")).join("\n"),
  );

/** Lines whose cells are parted by `|`, as a CSV file. */
export const file = (...lines) => csv(lines.map((line) => line.split("|")));

export const readRows = (rows, known = []) =>
  finish(
    readFigureFile([{ name: "Table", rows }], figureReaders(FIGURE_TABLES), {
      fileName: "table",
      figures: new Figures(known),
    }),
  );

export const read = async (bytes) =>
  finish(
    readFigureFile(await readGrids(bytes, "table.csv"), figureReaders(FIGURE_TABLES), {
      fileName: "table",
      figures: new Figures(),
    }),
  );

export const differences = ({ problems, describe }) =>
  problems
    .filter(({ severity }) => severity === "error")
    .map(({ row, column, difference, message }) =>
      [describe(row), column, difference?.stated ?? message, difference?.recalculated].join(" ").trim(),
    );

/** A made-up PLC table. A line is crop, unit, reference price, MYA price, flag, loan rate, effective price and rate. */
export const plcTable = (year, ...lines) =>
  file(
    `TABLE 3. ${year} PRICE LOSS COVERAGE (PLC) PAYMENT RATES (MADE UP)`,
    `Commodity|Unit|${year} Effective Reference Price|Projected (P) or Final (F) ${year}/${year - 1999} MYA Price||` +
      `${year} National Loan Rate|${year} Effective Price|${year} PLC Payment Rate`,
    ...lines,
  );
