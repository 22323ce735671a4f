import { over } from "../../../core/calculation/terms.js";
import { optional } from "../../../core/tables/columns.js";
import {
  conflictNote,
  describer,
  type FigureFile,
  type FigureReader,
  type FigureSource,
  withConflicts,
} from "../../../core/tables/figure-files.js";
import type { FigureRow, Figures } from "../../../core/tables/figures.js";
import type { Grid } from "../../../core/tables/grid.js";
import { findHeader } from "../../../core/tables/headers.js";
import { stateCounty } from "../../../core/tables/places.js";
import type { Row, RowValues } from "../../../core/tables/row.js";
import { readTableStepwise, type Table } from "../../../core/tables/table.js";
import type { Term } from "../../../core/tables/term.js";
import { formatNumber } from "../../../core/values/decimal.js";
import { attempt, InputError, inRowOrder, type Problem } from "../../../core/values/problems.js";
import type { Stepwise } from "../../../core/values/stepwise.js";
import { quoted } from "../../../core/values/text.js";
import { coveredCrop } from "../crops.js";
import {
  annualPrices,
  benchmarkPrice,
  cropPrices,
  myaPrice,
  referencePrice,
  statutoryPrice,
  withStatutoryPrice,
} from "../figures.js";
import { asHarmless, differenceIn } from "./difference.js";
import { finalPrice, type PricedRow, pricesInDoubt, recalculatePrices, unitsPriced } from "./national-chain.js";
import {
  averagePrice,
  cappedPrice,
  effectivePrice,
  maximumRate,
  myaColumn,
  plcRate,
  type Price,
  unit,
} from "./national-columns.js";
import { findHeadings, nationalLayout, type NationalLayout } from "./national-layout.js";
import { plainGrid, projectedColumns } from "./national-marks.js";

const PRICES = [...cropPrices.values, effectivePrice, cappedPrice, averagePrice, plcRate, maximumRate];
/** The last program year before reference prices were raised. */
const EARLIER_LAW = 2024;

interface Edition extends FigureSource {
  readonly grid: Grid;
  readonly layout: NationalLayout;
  readonly law: number;
  /** The price columns that the table has. */
  readonly columns: readonly Price[];
  /** The other years whose MYA prices it publishes. */
  readonly otherYears: readonly number[];
}

function priceIn(row: Row, column: Price): Term | undefined {
  const term = row.maybeTerm(column);
  return term && over(term, unitsPriced(row));
}

/** An edition made before the 2025 law shows it by reference prices that are mostly below that law's. */
function lawOf(rows: readonly Row[], year: number, figures: Figures): number {
  if (year <= EARLIER_LAW) return year;
  const below = rows.flatMap((row) => {
    const lower = attempt(() => {
      const enacted = finalPrice(figures, statutoryPrice, year, row.get(coveredCrop));
      return enacted && (priceIn(row, statutoryPrice) ?? priceIn(row, referencePrice))?.value.lt(enacted.value);
    });
    return typeof lower === "boolean" ? [lower] : [];
  });
  return below.filter(Boolean).length * 2 > below.length ? EARLIER_LAW : year;
}

function supersededNote(year: number): string {
  return `This edition was made under the earlier law, whose reference prices are below those for ${year}.`;
}

function differences(row: Row, recalculated: ReadonlyMap<Price, Term>): Problem[] {
  return [...recalculated].flatMap(([column, term]) => differenceIn(row, column, term.value.times(unitsPriced(row))));
}

/** Blanks, and published inputs that are not the final figure in force. Neither is a difference. */
function warnings(row: Row, priced: PricedRow, { columns, otherYears, figures }: Edition): Problem[] {
  const blank = columns.find((column) => !row.isFilled(column));
  const inputs = [
    ...cropPrices.values.map((column) => ({ column, own: column, year: priced.year })),
    ...otherYears.map((year) => ({ column: myaColumn(year, priced.year), own: myaPrice, year })),
  ];
  const revised = inputs.flatMap(({ column, own, year }) => {
    const [stated, known] = [priced.price(column)?.value, finalPrice(figures, own, year, priced.crop)?.value];
    if (!stated || !known || stated.eq(known) || priced.isProjected(column)) return [];
    const message = `${column.label} is ${formatNumber(stated)}, but the final figure in force is ${formatNumber(known)}.`;
    return [row.error(column, message, "Approve the load only if this is the later edition.")];
  });
  const unchecked = blank
    ? [row.error(blank, `${blank.label} is blank.`, "The figures that are calculated from it could not be checked.")]
    : [];
  return [...unchecked, ...revised].map((one) => one.toWarning());
}

function valuesOf(columns: readonly Price[], price: PricedRow["price"], year: number): RowValues {
  const values = columns.map((column) => [column.name, price(column)?.value.toString()]).filter(([, value]) => value);
  return withStatutoryPrice(year, Object.fromEntries(values) as RowValues);
}

function readRow(row: Row, edition: Edition): Pick<FigureFile, "rows" | "problems"> {
  const { grid, layout, law, figures, fileName, otherYears } = edition;
  const [year, crop] = [layout.year, row.get(coveredCrop)];
  const projected = projectedColumns(grid.rows[(row.number ?? 0) - 1] ?? [], layout);
  const price = (column: Price): Term | undefined => priceIn(row, column);
  const isProjected = (column: Price): boolean => law !== year || projected.has(column.name);
  const priced = { year, crop, law, price, isProjected };
  const recalculated = recalculatePrices(priced, figures);
  const differing = differences(row, recalculated);

  const base = { table: cropPrices.id, key: `${year}|${crop}`, source: fileName };
  const firm = cropPrices.values.filter((column) => !isProjected(column) && price(column));
  const slips = [...recalculated.keys()].filter(({ name }) => differing.some(({ column }) => column === name));
  const inDoubt = pricesInDoubt(priced, recalculated, slips, figures);
  const doubted = firm.filter((column) => inDoubt.has(column));
  const sound = firm.filter((column) => !inDoubt.has(column));
  const rows: FigureRow[] = [
    { ...base, values: valuesOf(sound, price, year), status: "final" },
    {
      ...{ ...base, values: valuesOf(doubted, price, year), status: "disputed" },
      note: `FSA's row for ${year} ${crop} differs. ${differing[0]?.message}`,
      recalculated: valuesOf(doubted, (column) => recalculated.get(column) ?? price(column), year),
    },
    {
      ...base,
      values: valuesOf(cropPrices.values.filter(isProjected), price, year),
      status: "projected",
      ...(law !== year && { note: supersededNote(year) }),
    },
    ...otherYears.map((start): FigureRow => {
      const column = myaColumn(start, year);
      const values = valuesOf([myaPrice], () => price(column), start);
      return { ...base, key: `${start}|${crop}`, values, status: isProjected(column) ? "projected" : "final" };
    }),
  ];
  const notes = warnings(row, priced, edition).filter((one) => !differing.some(({ column }) => column === one.column));
  return {
    rows: rows.filter(({ values }) => Object.keys(values).length > 0),
    problems: [...(doubted.length > 0 ? differing : differing.map(asHarmless)), ...notes],
  };
}

function nameOf({ header: { positions } }: Table): string {
  if (positions.has(benchmarkPrice.name)) return "ARC-CO prices";
  if (annualPrices.some(({ name }) => positions.has(name))) return "ARC-IC prices";
  if (!positions.has(myaPrice.name)) return "Reference prices";
  return positions.has(referencePrice.name) ? "PLC rates" : "MYA prices";
}

function* readNationalTable(grid: Grid, source: FigureSource): Stepwise<FigureFile> {
  const { figures, matching } = source;
  const headings = findHeadings(grid, matching);
  if (!headings)
    throw new InputError("There is no column for crop.", 'Type "Commodity" as the header of the crop column.');
  const layout = nationalLayout(headings, matching);
  const { year } = layout;
  const earlier = layout.marketingYears.filter((start) => start !== year);
  const prices = [...PRICES, ...earlier.map((start) => myaColumn(start, year))];
  const known = [coveredCrop, unit, ...prices.map((column) => optional(column))];
  const table = yield* readTableStepwise(plainGrid(grid, layout), known, { matching });
  const { positions, unknown } = table.header;
  const edition: Edition = {
    ...{ ...source, grid, layout, law: lawOf(table.rows, year, figures) },
    columns: prices.filter(({ name }) => positions.has(name)),
    // A reference price table is made before its last MYA price is final, and does not say so.
    otherYears: positions.has(referencePrice.name) ? [] : earlier,
  };

  const problems = [...table.problems];
  const warn = (message: string, remedy: string): number => problems.push({ severity: "warning", message, remedy });
  if (edition.law !== year)
    warn(supersededNote(year), "No payment will be made from this edition. Load FSA's later edition.");
  for (const { text } of unknown)
    warn(`The column ${quoted(text)} was not read.`, "If it is needed, match or rename it.");
  const [rows, conflicts] = [[] as FigureRow[], new Map<string, string>()];
  for (const row of table.rows) {
    problems.push(...row.problems);
    if (row.problems.length > 0) continue;
    const read = attempt(() => {
      const first = table.rows.find((one) => one.peek(coveredCrop) === row.get(coveredCrop));
      if (first === row) return readRow(row, edition);
      if (first?.key(prices) !== row.key(prices))
        for (const one of [year, ...earlier])
          conflicts.set(`${one}|${row.get(coveredCrop)}`, conflictNote(source.fileName, first?.number, row.number));
      throw row.error(coveredCrop, `Row ${first?.number} is for the same crop.`, "Delete one of them.");
    });
    problems.push(...(read instanceof InputError ? [read.toProblem({ row: row.number })] : read.problems));
    if (!(read instanceof InputError)) rows.push(...read.rows);
  }
  return {
    title: `${nameOf(table)}, national table, ${year}`,
    table,
    rows: withConflicts(rows, conflicts),
    problems: inRowOrder(problems),
    describe: describer(table, [coveredCrop]),
  };
}

/** FSA's ARC-CO, ARC-IC, PLC, MYA and effective reference price tables. */
export const nationalTable: FigureReader = {
  recognises(grid, matching) {
    const columns = findHeadings(grid, matching)?.columns ?? [];
    // A farm's or a county's report may show the same prices, and a sheet of figures has a year in each row.
    const local = columns.some(({ text }) => /\b(farm|customer|producer|acres|yield)\b|^program.year$/i.test(text));
    return (
      columns.some(({ meaning }) => meaning === "mya" || meaning === "annual" || meaning === referencePrice) &&
      !local &&
      findHeader(grid, [stateCounty], matching).positions.size === 0
    );
  },
  read: readNationalTable,
};
