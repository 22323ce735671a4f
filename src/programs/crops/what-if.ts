import {
  type Context,
  customerNumber,
  farmNumber,
  producerName,
  share,
  type Study,
} from "../../core/calculation/program.js";
import { cents, dollars, max, over, times } from "../../core/calculation/terms.js";
import { programYear } from "../../core/tables/places.js";
import { moneyFormat, resultColumn, type SheetCell } from "../../core/tables/sheet.js";
import type { Term } from "../../core/tables/term.js";
import { groupBy, range } from "../../core/values/collections.js";
import { type Decimal, total } from "../../core/values/decimal.js";
import { countyCoverage, cropAcres, type CropRows, partsOfRow } from "./county-coverage.js";
import { cropLine, cropOf } from "./crops.js";
import { cropPrices, loanRate, referencePrice } from "./figures.js";
import { plcYield, priceLoss } from "./price-loss.js";

/** In percent of the benchmark price and the benchmark yield. */
const PRICES = range(10, 24).map((fives) => fives * 5);
const YIELDS = [80, 100, 120];

interface Outcome {
  readonly price: Decimal;
  /** PLC, then ARC-CO at each yield. */
  readonly payments: readonly Decimal[];
}

function outcomesOf(rows: CropRows, context: Context): Outcome[] {
  const [row] = rows;
  const national = (column: typeof loanRate): Term =>
    context.figures.get(cropPrices, column, row.get(programYear), cropOf(row.get(cropLine)));
  const acres = cropAcres(rows, context);
  const arc = countyCoverage(acres, context);
  const benchmarkPrice = partsOfRow(row, acres.base, context)[0]?.county.benchmarkPrice() as Term;
  return PRICES.map((percent) => {
    const price = over(times(benchmarkPrice, percent), 100);
    const effective = max(price, national(loanRate));
    const plc = dollars(
      times(acres.net, row.term(plcYield), row.term(share), priceLoss(national(referencePrice), effective)),
    );
    const atYield = (part: number): Term =>
      arc({ suffix: "", actualOf: ({ county }) => cents(over(times(county.benchmarkYield(), part, effective), 100)) });
    return { price: price.value, payments: [plc, ...YIELDS.map(atYield)].map(({ value }) => value) };
  });
}

/** What each election would pay one producer on one farm, over a range of national prices and county yields. */
export const whatIf: Study = {
  title: "What if: ARC-CO or PLC",
  build(selected, context) {
    const own = context.unitRows(selected).filter((row) => row.peek(customerNumber) === selected.get(customerNumber));
    const crops = Array.from(
      groupBy(own, (row) => row.get(cropLine)),
      ([crop, rows]) => ({ crop, outcomes: outcomesOf(rows, context) }),
    );
    const line = (
      crop: string,
      index: number,
      price: Decimal | undefined,
      payments: readonly Decimal[],
    ): SheetCell[] => [
      ...[crop, `${PRICES[index]}%`, price?.toNumber() ?? null],
      ...payments.map((payment) => payment.toNumber()),
    ];
    const farm = PRICES.map((_, index) =>
      line(
        "All crops",
        index,
        undefined,
        range(0, YIELDS.length).map((at) =>
          total(crops.map(({ outcomes }) => outcomes[index]?.payments[at] as Decimal)),
        ),
      ),
    );
    const title = `Farm ${selected.get(farmNumber)}, ${selected.get(programYear)}: ARC-CO against PLC`;
    return {
      name: "What if",
      title,
      note: `Gross payments to ${selected.peek(producerName) ?? selected.get(customerNumber)} at other prices and county yields, before the ten-acre rule and limits. Not a forecast.`,
      columns: [
        ...[
          resultColumn("Crop", 16),
          resultColumn("Price against benchmark", 12),
          resultColumn("MYA price", 11, "$0.00##"),
          resultColumn("PLC", 12, moneyFormat(0)),
        ],
        ...YIELDS.map((percent) => resultColumn(`ARC-CO at ${percent}% yield`, 12, moneyFormat(0))),
      ],
      rows: [
        ...(crops.length > 1 ? farm : []),
        ...crops.flatMap(({ crop, outcomes }) =>
          outcomes.map(({ price, payments }, index) => line(crop, index, price, payments)),
        ),
      ],
      chart: { title, type: "line", categories: 1, series: range(3, 3 + YIELDS.length), rowCount: PRICES.length },
    };
  },
};
