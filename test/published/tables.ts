import { readFigureFile } from "../../src/core/figure-files.js";
import { Figures } from "../../src/core/figures.js";
import { finish } from "../../src/core/stepwise.js";
import { readGrids } from "../../src/files/read.js";
import { FIGURE_READERS } from "../../src/payments/figure-readers.js";

export const csv = (rows) =>
  new TextEncoder().encode(
    rows.map((row) => Array.from(row, (cell) => `"${String(cell ?? "").replaceAll('"', '""')}"`).join(",")).join("\n"),
  );

/** Lines whose cells are parted by `|`, as a CSV file. */
export const file = (...lines) => csv(lines.map((line) => line.split("|")));

export const readRows = (rows, known = []) =>
  finish(readFigureFile([{ name: "Table", rows }], FIGURE_READERS, { fileName: "table", figures: new Figures(known) }));

export const read = async (bytes) =>
  finish(
    readFigureFile(await readGrids(bytes, "table.csv"), FIGURE_READERS, { fileName: "table", figures: new Figures() }),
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
