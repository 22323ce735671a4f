import type { Column } from "../../../core/columns.js";
import { formatNumber, formatPercent, type Decimal } from "../../../core/decimal.js";
import type { FigureFile, FigureReader, FigureSource } from "../../../core/figure-files.js";
import { describeKey, type FigureRow, type Figures } from "../../../core/figures.js";
import type { Grid } from "../../../core/grid.js";
import { countyName, countyNames, programYear, stateCounty } from "../../../core/places.js";
import { attempt, inRowOrder, InputError, type Problem } from "../../../core/problems.js";
import type { Row } from "../../../core/row.js";
import type { Stepwise } from "../../../core/stepwise.js";
import { readTableStepwise } from "../../../core/table.js";
import type { Term } from "../../../core/terms.js";
import { plural } from "../../../core/text.js";
import { countyFigures, practice, subCounty } from "../county-figures.js";
import { coveredCrop } from "../crops.js";
import { benchmarkPrice, capShare, cropPrices, cropTerms, guaranteeShare } from "../figures.js";
import { effectivePrice, guaranteeOf, paymentRate, shortfallOf } from "../revenue.js";
import { priceIn, recalculateRow } from "./county-chain.js";
import * as published from "./county-columns.js";

const INPUTS = [published.benchmarkYield, published.benchmarkPrice, published.actualYield, published.nationalPrice];
const REVENUES = [published.benchmarkRevenue, published.guarantee, published.actualRevenue];
const SETTLE = "It gives an estimate only, until a national user accepts the published or the recalculated figure.";

/** Warnings that would otherwise repeat for hundreds of rows, said once each with a count. */
class Tally {
  private readonly counted = new Map<string, { first: Problem; rows: number }>();

  add(row: Row, column: Column | undefined, message: string, remedy: string): void {
    const entry = this.counted.get(message);
    if (entry) entry.rows++;
    else
      this.counted.set(message, {
        first: { severity: "warning", row: row.number, column: column?.name, message, remedy },
        rows: 1,
      });
  }

  get problems(): Problem[] {
    return Array.from(this.counted.values(), ({ first, rows }) => ({
      ...first,
      message: `${plural(rows, "row")}${rows > 1 ? " from here on" : ""}: ${first.message}`,
    }));
  }
}

/** The year whose law the table follows: an edition made before a new farm bill has the shares of the year before. */
function lawOf(rows: readonly Row[], year: string, figures: Figures): string {
  const sample = rows
    .filter((row) => row.peek(published.benchmarkRevenue)?.gt(0) && row.peek(published.guarantee))
    .slice(0, 200);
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
  const current = figures.once(`current prices ${year} ${crop}`, () =>
    [figures.maybe(cropPrices, benchmarkPrice, year, crop), attempt(() => effectivePrice(figures, year, crop))].map(
      (term) => (term instanceof InputError || term?.caveat ? undefined : term?.value),
    ),
  );
  for (const [index, column] of [published.benchmarkPrice, published.nationalPrice].entries()) {
    const [own, national] = [priceIn(row, column)?.value, current[index]];
    if (own && national && !own.eq(national)) {
      const message = `The ${year} ${crop} ${column.label.toLowerCase()} of ${own.toString()} is stale; the national table has ${national.toString()}.`;
      return { column, message };
    }
  }
  return undefined;
}

function differences(row: Row, recalculated: ReadonlyMap<Column<Decimal>, Term>): Problem[] {
  const found: Problem[] = [];
  for (const [column, { value }] of recalculated) {
    const stated = row.peek(column);
    if (!stated || stated.eq(value)) continue;
    const message = `${column.label} is published as ${formatNumber(stated)}, but the row's inputs give ${formatNumber(value)}.`;
    found.push({
      ...row.error(column, message, SETTLE).toProblem(),
      difference: { stated: stated.toString(), recalculated: value.toString() },
    });
  }
  return found;
}

function inputValues(row: Row): Record<string, string> {
  const values: Record<string, string> = {};
  for (const column of INPUTS) {
    const isPrice = column === published.benchmarkPrice || column === published.nationalPrice;
    const value = row.peek(column);
    if (value && !value.isNegative() && !(isPrice && value.isZero())) values[column.name] = value.toString();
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

function keyOf(row: Row): string {
  return [
    row.get(programYear),
    row.get(stateCounty),
    row.maybe(subCounty) ?? "",
    row.get(coveredCrop),
    row.get(practice),
  ].join("|");
}

function* readCountyTable(grid: Grid, { fileName, figures, matching: told }: FigureSource): Stepwise<FigureFile> {
  const layout = published.countyLayout(grid, told);
  const table = yield* readTableStepwise(grid, published.COUNTY_COLUMNS, {
    matching: layout.matching,
    defaults: layout.year ? { [programYear.name]: layout.year } : {},
  });
  const years = [...new Set(table.rows.flatMap((row) => row.peek(programYear) ?? []))];
  const laws = new Map(
    years.map((year) => [
      year,
      lawOf(
        table.rows.filter((row) => row.peek(programYear) === year),
        year,
        figures,
      ),
    ]),
  );
  const problems = [...table.problems];
  const superseded = new Map(
    [...laws].filter(([year, law]) => law !== year).map(([year, law]) => [year, earlierLaw(year, law, figures)]),
  );
  for (const message of superseded.values())
    problems.push({ severity: "warning", message, remedy: "It is never paid from; load FSA's later edition." });
  const tally = new Tally();
  const rows = new Map<string, FigureRow>();
  const numbers = new Map<string, Row>();

  const readRow = (row: Row): void => {
    const [key, year, county] = [keyOf(row), row.get(programYear), row.get(stateCounty)];
    const recalculated = recalculateRow(row, Number(year), laws.get(year) ?? year, figures);
    const differing = differences(row, recalculated);
    problems.push(...differing);
    const earlier = numbers.get(key);
    if (earlier) {
      if (earlier.key(INPUTS) === row.key(INPUTS)) return;
      throw row.error(
        stateCounty,
        `Row ${earlier.number} gives other figures for the same county and crop.`,
        "Keep the right row and delete the other.",
      );
    }
    numbers.set(key, row);
    const stale = superseded.has(year) ? undefined : stalePrice(row, figures);
    if (stale) tally.add(row, stale.column, stale.message, "The published rate pays as it stands.");
    const blank = [...published.yields, ...INPUTS, ...REVENUES, published.paymentRate].find(
      (column) => !row.isFilled(column),
    );
    if (blank)
      tally.add(
        row,
        blank,
        `${published.yields.includes(blank) ? "One of the five yields" : blank.label} is blank.`,
        "What depends on it is not checked.",
      );

    const base = { table: countyFigures.id, key, source: fileName };
    const subject = `FSA's row for ${describeKey(key)}`;
    if (superseded.has(year) || layout.projected || !recalculated.has(published.paymentRate)) {
      const note = superseded.get(year) ?? `${subject} is not final.`;
      rows.set(key, { ...base, values: inputValues(row), status: "projected", note });
    } else if (differing.length > 0 || !row.isFilled(published.paymentRate)) {
      const note = `${subject} ${differing[0] ? `differs. ${differing[0].message}` : "has no payment rate."}`;
      rows.set(key, { ...base, ...disputedValues(row, recalculated), status: "disputed", note });
    } else {
      rows.set(key, { ...base, values: inputValues(row), status: "final", note: stale?.message });
    }
    if (!countyName(county))
      rows.set(county, {
        ...base,
        table: countyNames.id,
        key: county,
        values: { name: row.peek(published.countyName) ?? county },
        status: "final",
      });
  };

  for (const [index, row] of table.rows.entries()) {
    const failure = row.problems.length > 0 ? undefined : attempt(() => readRow(row));
    problems.push(...row.problems, ...(failure instanceof InputError ? [failure.toProblem({ row: row.number })] : []));
    yield index / table.rows.length;
  }
  const describe = (number: number): string => {
    const row = table.rows.find((one) => one.number === number);
    return [stateCounty, published.countyName, subCounty, coveredCrop, practice]
      .flatMap((column) => row?.peek(column) ?? [])
      .join(" ");
  };
  return {
    title: `ARC-CO county table, ${years.join(", ")}`,
    table,
    rows: [...rows.values()],
    problems: inRowOrder([...problems, ...tally.problems]),
    describe,
  };
}

export const countyTable: FigureReader = {
  recognises(grid, matching) {
    const { positions } = published.countyLayout(grid, matching).header;
    return [stateCounty, coveredCrop, published.benchmarkRevenue, published.guarantee].every(({ name }) =>
      positions.has(name),
    );
  },
  read: readCountyTable,
};
