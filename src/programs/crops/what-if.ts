import { excelFormula, identityOf, leavesOf } from "../../core/calculation/excel-formulas.js";
import { labelOf } from "../../core/calculation/explain.js";
import {
  type Context,
  customerNumber,
  farmNumber,
  producerName,
  share,
  type Study,
} from "../../core/calculation/program.js";
import { cents, dollars, max, times } from "../../core/calculation/terms.js";
import { column } from "../../core/tables/columns.js";
import { cellAddress } from "../../core/tables/grid.js";
import { percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { FIRST_DATA_ROW, moneyFormat, resultColumn, type SheetCell } from "../../core/tables/sheet.js";
import type { Term } from "../../core/tables/term.js";
import { groupBy, range } from "../../core/values/collections.js";
import { Decimal, total } from "../../core/values/decimal.js";
import { formatOf } from "../../core/worksheets/page.js";
import { countyCoverage, cropAcres, type CropRows, partsOfRow } from "./county-coverage.js";
import { cropLine, cropOf } from "./crops.js";
import { cropPrices, loanRate, referencePrice } from "./figures.js";
import { plcYield, priceLoss } from "./price-loss.js";

// The what-if sheet. Its payments are formulas over the inputs at its left, so its table and chart follow them.

/** In percent of the benchmark price and the benchmark yield. */
const PRICES = range(10, 24).map((fives) => fives * 5);
const YIELDS = [80, 100, 120];
const [INPUT_COLUMN, PRICE_COLUMN, FIRST_PAYMENT_COLUMN] = [1, 3, 5];

function tried(name: string, label: string, percentage: number): Term {
  const own = column(`${name} ${percentage}`, label, percent({ most: "2" }), "");
  return { type: "input", column: own, value: new Decimal(percentage).div(100), row: undefined, caveat: false };
}

/** For each price tried: the MYA price, then PLC, then ARC-CO at each yield. */
function outcomesOf(rows: CropRows, context: Context, prices: readonly Term[], yields: readonly Term[]): Term[][] {
  const [row] = rows;
  const national = (price: typeof loanRate): Term =>
    context.figures.get(cropPrices, price, row.get(programYear), cropOf(row.get(cropLine)));
  const acres = cropAcres(rows, context);
  const arc = countyCoverage(acres, context);
  const benchmarkPrice = partsOfRow(row, acres.base, context)[0]?.county.benchmarkPrice() as Term;
  return prices.map((part) => {
    const price = times(benchmarkPrice, part);
    const effective = max(price, national(loanRate));
    const plc = dollars(
      times(acres.net, row.term(plcYield), row.term(share), priceLoss(national(referencePrice), effective)),
    );
    const atYield = (own: Term): Term =>
      arc({ suffix: "", actualOf: ({ county }) => cents(times(county.benchmarkYield(), own, effective)) });
    return [price, plc, ...yields.map(atYield)];
  });
}

/** What each election would pay one producer on one farm, over a range of national prices and county yields. */
export const whatIf: Study = {
  title: "What if: ARC-CO or PLC",
  build(selected, context) {
    const own = context.unitRows(selected).filter((row) => row.peek(customerNumber) === selected.get(customerNumber));
    const prices = PRICES.map((one) => tried("price", "Price", one));
    const yields = YIELDS.map((one, at) => tried("yield", `County yield ${at + 1}, against benchmark`, one));
    const crops = Array.from(
      groupBy(own, (row) => row.get(cropLine)),
      ([crop, rows]) => ({ crop, outcomes: outcomesOf(rows, context, prices, yields) }),
    );
    const inputs = leavesOf([...yields, ...crops.flatMap(({ outcomes }) => outcomes.flat())]).filter(
      (term) => !prices.includes(term),
    );
    const addresses = new Map([
      ...inputs.map((term, at) => [identityOf(term), cellAddress(FIRST_DATA_ROW + at, INPUT_COLUMN)] as const),
      ...prices.map((term, at) => [identityOf(term), cellAddress(FIRST_DATA_ROW + at, PRICE_COLUMN)] as const),
    ]);
    const formulaOf = (term: Term): SheetCell => ({
      formula: excelFormula(term, addresses),
      value: term.value.toNumber(),
    });

    // The chart draws the first rows, which for several crops are the whole farm's.
    const farm = (crops.length > 1 ? prices : []).map((_, index): SheetCell[] => [
      "All crops",
      null,
      ...range(0, YIELDS.length).map((at) => ({
        formula: crops
          .map((__, crop) =>
            cellAddress(FIRST_DATA_ROW + (crop + 1) * PRICES.length + index, FIRST_PAYMENT_COLUMN + at),
          )
          .join("+"),
        value: total(crops.map(({ outcomes }) => outcomes[index]?.[at + 1]?.value as Decimal)).toNumber(),
      })),
    ]);
    const lines = [
      ...farm,
      ...crops.flatMap(({ crop, outcomes }) => outcomes.map((terms) => [crop, ...terms.map(formulaOf)])),
    ];
    const rows = range(0, Math.max(lines.length, inputs.length) - 1).map((index): SheetCell[] => {
      const [input, [crop, ...results] = [], price] = [
        inputs[index],
        lines[index],
        prices[index % PRICES.length] as Term,
      ];
      const line = input?.type === "input" && own.find(({ number }) => number === input.row)?.get(cropLine);
      const first = cellAddress(FIRST_DATA_ROW + (index % PRICES.length), PRICE_COLUMN);
      return [
        ...(input
          ? [labelOf(input) + (line ? ` (${line})` : ""), { value: input.value.toNumber(), format: formatOf(input) }]
          : [null, null]),
        ...(crop
          ? [
              crop,
              index < PRICES.length ? price.value.toNumber() : { formula: first, value: price.value.toNumber() },
              ...results,
            ]
          : []),
      ];
    });

    const title = `Farm ${selected.get(farmNumber)}, ${selected.get(programYear)}: ARC-CO against PLC`;
    return {
      name: "What if",
      title,
      note: `Change any figure under a blue header. Gross payments to ${selected.peek(producerName) ?? selected.get(customerNumber)}, before the ten-acre rule and limits. This is not a forecast.`,
      columns: [
        ...[
          resultColumn("Input", 42),
          { ...resultColumn("Value", 9), role: "input" } as const,
          resultColumn("Crop", 12),
        ],
        { ...resultColumn("Price against benchmark", 11, "0%"), role: "input" },
        resultColumn("MYA price", 9, "$0.00##"),
        ...["PLC", ...YIELDS.map((_, at) => `ARC-CO at yield ${at + 1}`)].map((header) =>
          resultColumn(header, 10, moneyFormat(0)),
        ),
      ],
      rows,
      chart: {
        title,
        type: "line",
        categories: PRICE_COLUMN,
        series: range(FIRST_PAYMENT_COLUMN, FIRST_PAYMENT_COLUMN + YIELDS.length),
        rowCount: PRICES.length,
      },
    };
  },
};
