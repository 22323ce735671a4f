// What the six programs of 2-PDAP have in common.
import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import type { PaymentTerms } from "../../core/calculation/payment-terms.js";
import {
  type Context,
  customerNumber,
  isWithdrawn,
  leadingColumns,
  type Program,
} from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import type { BuiltInRow } from "../../core/tables/built-in.js";
import type { Column } from "../../core/tables/columns.js";
import { figureTable, type FigureTable, forYears } from "../../core/tables/figures.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Row, RowValues } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { applicationNumber } from "./columns.js";

type Common =
  "places" | "unit" | "columns" | "group" | "facts" | "claims" | "terms" | "functions" | "sample" | "calculate";

interface Declaration extends Omit<Program, Common> {
  readonly inputs: readonly Column[];
  /** Inputs that describe the whole application, and may be on any of its rows. */
  readonly whole?: readonly Column[];
  /** The paragraph that allows a producer one application. */
  readonly oneApplication: string;
  readonly testsAgi?: boolean;
  readonly limit?: { readonly dollars: string; readonly source: string };
  readonly factor?: PaymentTerms["factor"];
  /** The custom function, which is named for the program. */
  readonly paymentFunction: Pick<FunctionSpec, "description" | "example" | "run"> & { readonly parameters: Column[] };
  /** Each line has an application and a producer, and then the `columns`. */
  readonly sample: {
    readonly year?: number;
    readonly columns: Column[];
    readonly lines: string[];
    readonly shared?: RowValues;
  };
  payment(rows: readonly [Row, ...Row[]], context: Context): Term;
}

/** The rows of a second application, or of a second producer on this one, would pay the same thing again. */
function refuseSecond(row: Row, { producerRows, unitRows }: Context, rule: string): void {
  const filing = [stateCode, countyCode, applicationNumber];
  const rival = (rows: readonly Row[], columns: readonly Column[]): Row | undefined =>
    rows.find((other) => !isWithdrawn(other) && other.key(columns) !== row.key(columns));
  if (isWithdrawn(row)) return;
  const second = rival(producerRows(row), filing);
  if (second) {
    const message = `Row ${second.number} has another application of this producer, who may have only one nationwide (${rule}).`;
    throw row.error(
      applicationNumber,
      message,
      "Correct the number or county, or delete the wrong row; if it is recorded, use Set to zero.",
    );
  }
  const stranger = rival(unitRows(row), [customerNumber]);
  if (stranger)
    throw row.error(
      customerNumber,
      `Row ${stranger.number} gives this application to another producer.`,
      "Correct the application or customer number.",
    );
}

/** The table of a program that has one year, and one source for its figures. */
export function fixedTerms(
  name: string,
  year: number,
  source: string,
  ...figures: [Column<Decimal>, string][]
): FigureTable {
  const [values, given] = [figures.map(([column]) => column), figures.map(([column, value]) => [column.name, value])];
  const rows = (): BuiltInRow[] => forYears(year, year, Object.fromEntries(given) as RowValues, source);
  return figureTable({ id: `${name.toLowerCase()}_terms`, title: `${name} terms`, keys: [programYear], values, rows });
}

export function pandemicProgram(declared: Declaration): Program {
  const {
    inputs,
    whole = [],
    oneApplication,
    testsAgi,
    limit,
    factor,
    payment,
    paymentFunction,
    sample,
    ...own
  } = declared;
  const { name, years, item } = own;
  return {
    ...own,
    functions: [defineFunction({ ...paymentFunction, id: `${name}.PAYMENT` })],
    sample: sampleRows(sample.year ?? years[0], [applicationNumber, customerNumber, ...sample.columns], sample.lines, {
      [item.name]: item.kind.choices?.[0] ?? "",
      ...sample.shared,
    }),
    places: 2,
    unit: applicationNumber,
    columns: [...leadingColumns(applicationNumber), item, ...inputs],
    group: [countyCode, applicationNumber, item],
    facts: [{ per: [customerNumber], columns: whole }],
    claims: ({ county, unit, customer }) => [
      {
        right: [own.id, "producer", customer],
        holder: `${county} ${unit}`,
        what: `This producer's one ${name} application (${oneApplication})`,
      },
      {
        right: [own.id, "number", county, unit],
        holder: customer,
        what: `Application number ${unit}`,
        otherwise: "If this is another application, give it another number.",
      },
    ],
    terms: {
      determinations: ["fraud", "controlled_substance", ...(testsAgi ? (["agi"] as const) : [])],
      ...(limit && { limit: () => name, limits: [{ name, years, ...limit }] }),
      factor,
      paidOnce: oneApplication,
      sequestration: { by: "none" },
      commodityOf: () => ({ name }),
    },
    calculate(rows, context) {
      const [row] = rows;
      refuseSecond(row, context, oneApplication);
      return [{ row, item: row.get(item), term: payment(rows, context) }];
    },
  };
}
