import type { Column } from "../../../core/tables/columns.js";
import {
  conflictNote,
  describer,
  type FigureFile,
  type FigureReader,
  type FigureSource,
  withConflicts,
} from "../../../core/tables/figure-files.js";
import { describeKey, type FigureRow, type Figures } from "../../../core/tables/figures.js";
import type { Grid } from "../../../core/tables/grid.js";
import type { Matching } from "../../../core/tables/headers.js";
import { countyName, countyNames, programYear, stateCounty } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { readDeferred, readTableStepwise, type Table } from "../../../core/tables/table.js";
import type { Term } from "../../../core/tables/term.js";
import { groupBy } from "../../../core/values/collections.js";
import { type Decimal, formatPercent, roundHalfUp } from "../../../core/values/decimal.js";
import { attempt, InputError, inRowOrder, type Problem } from "../../../core/values/problems.js";
import type { Stepwise } from "../../../core/values/stepwise.js";
import { plural } from "../../../core/values/text.js";
import { countyFigures, practice, subCounty } from "../county-figures.js";
import { coveredCrop } from "../crops.js";
import { benchmarkPrice, capShare, cropPrices, cropTerms, guaranteeShare } from "../figures.js";
import { effectivePrice, guaranteeOf, paymentRate, shortfallOf } from "../revenue.js";
import { millionths, priceIn, recalculateRow, sharesUnder, surelyMatches } from "./county-chain.js";
import * as published from "./county-columns.js";
import { asHarmless, differenceIn } from "./difference.js";

const INPUTS = [published.benchmarkYield, published.benchmarkPrice, published.actualYield, published.nationalPrice];
const REVENUES = [published.benchmarkRevenue, published.guarantee, published.actualRevenue];
const PRICES = [published.benchmarkPrice, published.nationalPrice];
const CHECKED = [...published.yields, ...INPUTS, ...REVENUES, published.paymentRate];

/** Warnings that would otherwise repeat for hundreds of rows, said once each with a count. */
function tallied(warnings: readonly Problem[]): Problem[] {
  return Array.from(groupBy(warnings, ({ message }) => message).values(), ([first, ...others]) => ({
    ...first,
    message: `${plural(others.length + 1, "row")}${others[0] ? " are like this one" : ""}: ${first.message}`,
  }));
}

/** The year whose law the table follows: an edition made before a new farm bill has the shares of the year before. */
function lawOf(table: Table, year: string, figures: Figures): string {
  const sample: Row[] = [];
  for (const row of table.rows) {
    if (row.peek(programYear) !== year) continue;
    readDeferred(table, row, published.FIGURES);
    if (row.peek(published.guarantee) && row.peek(published.benchmarkRevenue)?.gt(0) && sample.push(row) === 200) break;
  }
  const fitting = (law: string): number =>
    sample.filter((row) =>
      guaranteeOf(figures, law, row.term(published.benchmarkRevenue)).value.eq(row.get(published.guarantee)),
    ).length;
  const before = String(Math.min(Number(year) - 1, 2024));
  return fitting(year) * 2 < sample.length && figures.row(cropTerms, [before]) && fitting(before) * 2 > sample.length
    ? before
    : year;
}

function earlierLaw(year: string, law: string, figures: Figures): string {
  const shares = (of: string): string =>
    [guaranteeShare, capShare].map((one) => formatPercent(figures.get(cropTerms, one, of).value)).join(" and ");
  return `This edition was made under the earlier law (${shares(law)}); ${year} pays at ${shares(year)}.`;
}

function stalePrice(row: Row, figures: Figures): { column: Column; message: string } | undefined {
  const [year, crop] = [row.get(programYear), row.get(coveredCrop)];
  const current = figures.once(["current prices", year, crop], () =>
    [figures.maybe(cropPrices, benchmarkPrice, year, crop), attempt(() => effectivePrice(figures, year, crop))].map(
      (term, index) => ({
        column: index ? published.nationalPrice : published.benchmarkPrice,
        national: term instanceof InputError || term?.caveat ? undefined : term?.value,
      }),
    ),
  );
  for (const { column, national } of current) {
    const own = priceIn(row, column)?.value;
    if (own && national && own !== national && !own.eq(national)) {
      const message = `The ${year} ${crop} ${column.label.toLowerCase()} of ${own.toString()} is stale; the national table has ${national.toString()}.`;
      return { column, message };
    }
  }
  return undefined;
}

/** Whether a figure that payments read may be wrong. A slip in one working column is outweighed by those that follow from it. */
function isInDoubt(row: Row, recalculated: ReadonlyMap<Column<Decimal>, Term>): boolean {
  const differs = (column: Column<Decimal>): boolean => {
    const [stated, found] = [row.peek(column), recalculated.get(column)?.value];
    return stated !== undefined && found !== undefined && !roundHalfUp(stated, 2).eq(found);
  };
  const agrees = (column: Column<Decimal>): boolean => row.isFilled(column) && !differs(column);
  const benchmark = [published.benchmarkRevenue, published.guarantee, published.maximumRate];
  return (
    [published.benchmarkYield, published.paymentRate].some(differs) ||
    benchmark.filter(differs).length > benchmark.filter(agrees).length ||
    (differs(published.actualRevenue) && !(agrees(published.formulaRate) && row.get(published.formulaRate).gt(0)))
  );
}

function inputValues(row: Row): Record<string, string> {
  const values: Record<string, string> = {};
  for (const column of INPUTS) {
    const value = row.peek(column);
    if (value && !value.isNegative() && !(PRICES.includes(column) && value.isZero()))
      values[column.name] = value.toString();
  }
  return values;
}

/** Both sides of a row that differs: FSA's own revenues, and what its inputs give. */
function disputedValues(
  row: Row,
  recalculated: ReadonlyMap<Column<Decimal>, Term>,
): Pick<FigureRow, "values" | "recalculated"> {
  const inputs = inputValues(row);
  const [guarantee, actual, maximum] = [published.guarantee, published.actualRevenue, published.maximumRate].map(
    (one) => row.maybeTerm(one),
  );
  const follows =
    guarantee &&
    actual &&
    maximum &&
    row.peek(published.paymentRate)?.eq(paymentRate(shortfallOf(guarantee, actual), maximum).value);
  const benchmarkYield = recalculated.get(published.benchmarkYield)?.value.toString();
  return {
    values: { ...inputs, ...row.toValues(follows ? REVENUES : [...REVENUES, published.paymentRate]) },
    recalculated: benchmarkYield ? { ...inputs, [published.benchmarkYield.name]: benchmarkYield } : inputs,
  };
}

function* readCountyTable(
  grid: Grid,
  { fileName, figures, matching: told, checkOnly }: FigureSource,
): Stepwise<FigureFile> {
  const layout = published.countyLayout(grid, told);
  const table = yield* readTableStepwise(grid, published.COUNTY_COLUMNS, {
    matching: layout.matching,
    defaults: layout.year ? { [programYear.name]: layout.year } : {},
    deferred: published.FIGURES,
  });
  const years = [...new Set(table.rows.map((row) => row.peek(programYear)))].filter((year) => year !== undefined);
  const laws = new Map(years.map((year) => [year, lawOf(table, year, figures)]));
  const shares = new Map([...laws].map(([year, law]) => [year, sharesUnder(law, figures)]));
  const problems = [...table.problems];
  const superseded = new Map(
    [...laws].filter(([year, law]) => law !== year).map(([year, law]) => [year, earlierLaw(year, law, figures)]),
  );
  for (const message of superseded.values())
    problems.push({
      severity: "warning",
      message,
      remedy: "No payment will be made from this edition. Load FSA's later edition.",
    });
  const warnings: Problem[] = [];
  const warn = ({ number: row }: Row, { name: column }: Column, message: string, remedy: string): number =>
    warnings.push({ severity: "warning", row, column, message, remedy });
  const rows = new Map<string, FigureRow>();
  const [numbers, conflicts] = [new Map<string, Row>(), new Map<string, string>()];

  const positions = published.FIGURES.map(({ name }) => table.header.positions.get(name) ?? -1);
  const given = new Float64Array(positions.length);

  const readRow = (row: Row): void => {
    const cells = grid.rows[Number(row.number) - 1] ?? [];
    published.FIGURES.forEach((column, at) => {
      const cell = cells[positions[at] as number];
      given[at] = millionths(typeof cell === "number" ? cell : row.peek(column)?.toNumber());
    });
    const matches = surelyMatches(
      given,
      Number(row.peek(programYear)),
      row.text(coveredCrop),
      shares.get(row.text(programYear)) ?? [],
    );
    readDeferred(table, row, matches ? PRICES : published.FIGURES);
    if (row.problems.length > 0) return void problems.push(...row.problems);
    const key = countyFigures.keys.map((part) => (part === subCounty ? row.text(part) : row.get(part))).join("|");
    const year = row.get(programYear);
    const county = row.get(stateCounty);
    const recalculated = matches ? undefined : recalculateRow(row, Number(year), laws.get(year) ?? year, figures);
    const differing = recalculated
      ? [...recalculated].flatMap(([column, { value }]) => differenceIn(row, column, value))
      : [];
    const inDoubt = recalculated && differing.length > 0 && isInDoubt(row, recalculated);
    problems.push(...(inDoubt ? differing : differing.map(asHarmless)));
    const earlier = numbers.get(key);
    if (earlier) {
      for (const one of [earlier, row]) readDeferred(table, one, CHECKED);
      if (earlier.key(CHECKED) === row.key(CHECKED)) return;
      conflicts.set(key, conflictNote(fileName, earlier.number, row.number));
      throw row.error(
        stateCounty,
        `Row ${earlier.number} gives other figures for the same county and crop.`,
        "Keep the right row and delete the other.",
      );
    }
    numbers.set(key, row);
    const stale = superseded.has(year) ? undefined : stalePrice(row, figures);
    if (stale)
      warn(row, stale.column, stale.message, "Nothing needs to be done. Payments use the county's published rate.");
    const blank = matches ? undefined : CHECKED.find((column) => !row.isFilled(column));
    const label = blank && published.yields.includes(blank) ? "One of the five yields" : blank?.label;
    if (blank) warn(row, blank, `${label} is blank.`, "The figures that are calculated from it could not be checked.");
    if (checkOnly) return;

    readDeferred(table, row, INPUTS);
    const base = { table: countyFigures.id, key, source: fileName, values: inputValues(row) };
    const subject = (): string => `FSA's row for ${describeKey(key)}`;
    if (superseded.has(year) || layout.projected || (recalculated && !recalculated.has(published.paymentRate))) {
      rows.set(key, { ...base, status: "projected", note: superseded.get(year) ?? `${subject()} is not final.` });
    } else if (recalculated && (inDoubt || !row.isFilled(published.paymentRate))) {
      const note = `${subject()} ${differing[0] ? `differs. ${differing[0].message}` : "has no payment rate."}`;
      rows.set(key, { ...base, ...disputedValues(row, recalculated), status: "disputed", note });
    } else {
      rows.set(key, { ...base, status: "final", note: stale?.message });
    }
    if (!countyName(county))
      rows.set(county, {
        table: countyNames.id,
        key: county,
        source: fileName,
        values: { name: row.peek(published.countyName) ?? county },
        status: "final",
      });
  };

  for (const [index, row] of table.rows.entries()) {
    const failure = attempt(() => readRow(row));
    if (failure instanceof InputError) problems.push(failure.toProblem({ row: row.number }));
    yield index / table.rows.length;
  }
  return {
    title: `ARC-CO county table, ${years.join(", ")}`,
    table,
    rows: withConflicts(rows.values(), conflicts),
    problems: inRowOrder([...problems, ...tallied(warnings)]),
    describe: describer(table, [stateCounty, published.countyName, subCounty, coveredCrop, practice]),
  };
}

const TELLING = [stateCounty, coveredCrop, published.benchmarkRevenue, published.guarantee];

function hasColumns(grid: Grid, columns: readonly Column[], matching?: Matching): boolean {
  const { positions } = published.countyLayout(grid, matching).header;
  return columns.every(({ name }) => positions.has(name));
}

/** With a column that none of the product's own layouts has, so that no other reader can claim it. */
export function isPublishedCountyTable(grid: Grid): boolean {
  return hasColumns(grid, [...TELLING, published.formulaRate]);
}

export const countyTable: FigureReader = {
  recognises: (grid, matching) => hasColumns(grid, TELLING, matching),
  read: readCountyTable,
};
