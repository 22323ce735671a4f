import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { calculate } from "../../src/core/calculation/calculate.js";
import { invoke } from "../../src/core/calculation/functions.js";
import { inputColumns } from "../../src/core/calculation/program.js";
import { readFigureFile } from "../../src/core/tables/figure-files.js";
import { Figures } from "../../src/core/tables/figures.js";
import { Row } from "../../src/core/tables/row.js";
import { finish } from "../../src/core/values/stepwise.js";
import { FIGURE_TABLES, FUNCTIONS } from "../../src/features/catalog.js";
import { readGrids } from "../../src/files/read.js";
import { programById } from "../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { figureReaders } from "../../src/programs/figure-readers.js";
import { afterTest } from "./lifecycle.js";
import { sharedPath } from "./shared.js";

export const CLI = resolve(process.env.FSA_PAY_CLI ?? "dist/cli/main.js");

/** Runs the built command. */
export function fsaPay(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, lines: stdout.trimEnd().split("\n"), lastNote: stderr.trimEnd().split("\n").at(-1) };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "fsa-pay-"));
  afterTest(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Calculates rows given as values; the first is row 1. Amounts come as `customer item` to dollars. */
export function calculated(programId, values, figureRows = []) {
  const program = programById(programId);
  const rows = values.map((one, index) => Row.of(inputColumns(program), one, index + 1));
  const { amounts, problems } = calculate(program, rows, new Figures([...SAMPLE_FIGURES, ...figureRows]), {
    keepSteps: true,
  });
  const paid = amounts.filter(({ gross }) => !gross.isZero());
  return {
    amounts,
    problems,
    paid: Object.fromEntries(
      paid.map(({ customer, item, gross }) => [`${Number(customer) % 1000} ${item}`, gross.toString()]),
    ),
    errors: problems
      .filter(({ severity }) => severity === "error")
      .map(({ row, column, message }) => `${row} ${column}: ${message}`),
  };
}

/** Calls a custom function as a cell would; an array is a range. */
export function call(id, ...args) {
  return callWith(SAMPLE_FIGURES, id, ...args);
}

export function callWith(figureRows, id, ...args) {
  const spec = FUNCTIONS.find((one) => one.id === id);
  const answers = invoke(
    spec,
    args.map((arg) => (Array.isArray(arg) ? arg : [[arg]])),
    { figures: new Figures(figureRows) },
  );
  return answers.length === 1 && answers[0].length === 1 ? answers[0][0] : answers;
}

export const sharedLines = (path) => readFileSync(sharedPath(path), "utf8").trim().split(/\r?\n/);
export const sharedGrids = (path) => readGrids(readFileSync(sharedPath(path)), path);

export async function sharedFigures(path) {
  return finish(
    readFigureFile(await sharedGrids(path), figureReaders(FIGURE_TABLES), { fileName: path, figures: new Figures() }),
  );
}
