import type { CautionRule } from "../tables/caution-rule.js";
import { column, type Column, optional } from "../tables/columns.js";
import type { Figures, FigureTable } from "../tables/figures.js";
import { choice, code, date, freeText, money, percent, yesNo } from "../tables/kinds.js";
import { countyCode, programYear, stateCode } from "../tables/places.js";
import { LONGEST_REMARKS } from "../tables/remarks.js";
import type { Row, RowValues } from "../tables/row.js";
import type { SheetSpec } from "../tables/sheet.js";
import type { Step, Term } from "../tables/term.js";
import { memoized } from "../values/collections.js";
import type { IsoDate } from "../values/dates.js";
import type { Decimal } from "../values/decimal.js";
import { attempt, InputError } from "../values/problems.js";
import type { Claim, Claimant } from "./claims.js";
import type { FunctionSpec } from "./functions.js";
import type { Layout } from "./layout.js";
import type { PaymentTerms } from "./payment-terms.js";

/** One amount that a calculation finds for one producer, shown beside `row`. */
export interface Result {
  readonly row: Row;
  readonly item: string;
  readonly term: Term;
  /** Why this is only an estimate, where no figure's status says so. */
  readonly estimate?: InputError;
  /** The producer's part of the whole unit, where that and not their share in the item sets the amount. */
  readonly unitShare?: Decimal;
}

export interface Context {
  readonly figures: Figures;
  /** Every producer's rows for the same year and unit, faulty ones included. */
  unitRows(row: Row): readonly Row[];
  /** Every row of the same year and producer. */
  producerRows(row: Row): readonly Row[];
  warn(problem: InputError): void;
}

/** Columns that describe the unit, or the part of it that `per` names, so all its rows must agree on them. */
export interface UnitFacts {
  readonly per: readonly Column[];
  readonly columns: readonly Column[];
}

/** A remark that a worksheet makes where it applies to one of its steps. */
export interface Footnote {
  readonly text: string;
  applies(step: Step, isPayment: boolean): boolean;
}

/** A sheet with a chart that explores one producer's farm or dairy. */
export interface Study {
  readonly title: string;
  build(row: Row, context: Context): SheetSpec;
}

export interface Owed {
  /** The producer's part of the debt. */
  readonly part: Decimal;
  /** Where it is to be taken out of payments: the most that all of the unit's producers give up together. */
  readonly deductedUpTo?: Decimal;
}

/** Something that a producer owes under a program, such as a premium. */
export interface PremiumOwed {
  readonly label: string;
  of(row: Row, figures: Figures): Owed | undefined;
}

export interface Program {
  /** Used in commands, functions and routes. Never renamed. */
  readonly id: string;
  readonly name: string;
  /** FSA's accounting code. */
  readonly code: string;
  readonly summary: string;
  readonly years: readonly [first: number, last: number];
  /** Decimal places of an amount. */
  readonly places: 0 | 2;
  /** The farm or tract. */
  readonly unit: Column<string>;
  /** The crop or period. */
  readonly item: Column<string>;
  /** Where a row that names no item stands for all of a year's items, each with its own result column. */
  readonly periods?: (year: number) => readonly string[];
  /** The inputs, in sheet order. */
  readonly columns: readonly Column[];
  /** What tells apart two rows of one producer, unit and item. */
  readonly parts?: readonly Column[];
  /** Those that release 1 lacked. Left blank, they must not disturb a review mark that it made. */
  readonly added?: readonly Column[];
  /** Inputs that stay the same from year to year, besides the keys, the name and the share. */
  readonly lasting?: readonly Column[];
  /** Names a county, perhaps in another State, whose figures a row needs. */
  readonly otherCounty?: Column<string>;
  /** Rows that agree in these columns, and in year, State and producer, are calculated together. */
  readonly group: readonly Column[];
  /** A group's amounts depend on all of its rows, so a batch may leave none out. */
  readonly wholeGroup?: boolean;
  readonly facts?: readonly UnitFacts[];
  /** Its own rules for columns that it shares with other programs. Most rules are declared with their column. */
  readonly cautions?: readonly (readonly [Column, readonly CautionRule[]])[];
  /** The handbook lets a recorded payment be deleted, not only set to zero. */
  readonly deletable?: boolean;
  /** A new amount of zero is recorded too, since loading figures can raise it. */
  readonly recordsZero?: boolean;
  /** What an amount is paid for, beyond a share of its own item on its own unit. */
  readonly claims?: (amount: Claimant) => Claim[];
  /** The program whose payment this one adds to. Where a contract pays that, this one follows the contract too. */
  readonly supplements?: Program;
  /** What the producer owes, which is shown beside the payment. */
  readonly owed?: PremiumOwed;
  /** The column with a row's share in an item, where that is not always Share. */
  readonly shareColumn?: (row: Row, item: string) => Column<Decimal>;
  /** What a file of stated amounts is called, in the reason of a manual amount. */
  readonly reportName?: string;
  /** Its worksheet. Without one, the steps are listed. */
  readonly layout?: Layout;
  readonly footnotes?: readonly Footnote[];
  /** Figures that a worksheet lists although no step reads them. */
  readonly background?: (row: Row, figures: Figures) => readonly (Term | undefined)[];
  readonly studies?: readonly Study[];
  readonly terms: PaymentTerms;
  readonly tables: readonly FigureTable[];
  readonly functions: readonly FunctionSpec[];
  /** Made-up rows. The template's example is made from the first. */
  readonly sample: readonly RowValues[];
  calculate(rows: readonly [Row, ...Row[]], context: Context): Result[];
}

/** The details of a column that few rows need. */
export const RARE = { need: "optional", rare: true, width: 11 } as const;

export const customerNumber: Column<string> = column(
  "customer_number",
  "Customer number",
  code(9),
  "The producer's FSA customer number; never a tax ID.",
  {
    need: "key",
    aliases: ["customer", "customer id", "ccid", "core customer id", "producer number"],
    width: 12,
  },
);
/** The customer number of a template's example row, which calculates but is never recorded. */
export const EXAMPLE_CUSTOMER = "000000000";
export const EXAMPLE_UNIT = "0";
export const EXAMPLE_NAME = "Example (made up)";

export const producerName: Column<string> = column(
  "producer_name",
  "Producer name",
  freeText(),
  "The producer's name.",
  {
    need: "optional",
    aliases: ["producer", "name", "customer name"],
    width: 27,
  },
);
export const share: Column<Decimal> = column(
  "share_percent",
  "Share",
  percent(),
  "The producer's share, such as 50%.",
  {
    aliases: ["producer share", "producer share percent"],
    width: 9,
  },
);
/** The share as a function's argument. */
export const SHARE_OR_ALL: Column<Decimal> = optional(share, {
  neverZero: true,
  help: "The producer's share, such as 50%. It is 100% if left out.",
});
export const farmNumber: Column<string> = unitColumn("Farm", "The FSA farm number.", 8, ["fsn", "farm serial number"]);
export const approvalDate: Column<IsoDate> = column(
  "original_approval_date",
  "Original approval date",
  date,
  "The date on which the contract was first approved. It sets the sequestration rate. Once the payment is confirmed, only a State user can change it.",
  { need: "optional", aliases: ["approval date", "original approval date register date", "register date"], width: 12 },
);

export const croplandReported: Column<"Yes" | "No"> = column(
  "cropland_reported",
  "Cropland reported",
  yesNo,
  "Whether all the farm's cropland is reported and certified.",
  { ...RARE, width: 10 },
);

export const ACTIONS = ["Set to zero", "Delete", "Count only"] as const;
export type Action = (typeof ACTIONS)[number];

export const action: Column<Action> = column(
  "action",
  "Action",
  choice(ACTIONS, { "Set to zero": ["zero"] }),
  "Leave this blank to record the row. Choose Set to zero or Delete to take back a recorded payment. Choose Count only to use the row in the calculation without recording it, as for another county's farm.",
  { ...RARE, width: 12 },
);
export const manualReason: Column<string> = column(
  "manual_reason",
  "Reason for manual amount",
  freeText(300),
  "Why the amount was calculated by hand. With a reason, the stated amount is recorded as a manual payment. Without one, it must equal the calculated amount.",
  { need: "optional", rare: true, aliases: ["reason"], width: 30 },
);

export const cautionReason: Column<string> = column(
  "caution_reason",
  "Reason for caution",
  freeText(LONGEST_REMARKS),
  "If the add-in shows a caution but the figure is right, explain why here. The certifier and the signer will see your reason.",
  { need: "optional", rare: true, width: 30 },
);
export const replacedAmounts: Column<string> = column(
  "replaced_amounts",
  "Replaced amounts",
  freeText(LONGEST_REMARKS),
  "What a report stated before the calculated amounts were used instead. It is kept in the payment's history.",
  { need: "optional", rare: true, width: 24 },
);

/** Where a report or a user states an amount: for the row's item, or for one period. */
export interface StatedColumn {
  readonly column: Column<Decimal>;
  readonly period?: string;
}

export function allPeriods(program: Program): string[] {
  const { periods, years } = program;
  return periods ? [...new Set([...periods(years[0]), ...periods(years[1])])].sort() : [];
}

export const statedColumns: (program: Program) => readonly StatedColumn[] = memoized((program: Program) => {
  const help = "The gross amount that a report gives, or that you calculated by hand.";
  const base = column("stated_amount", "Stated amount", money(program.places), help, RARE);
  const aliases = [
    "gross_payment",
    "gross amount",
    "gross payment amount",
    "payment amount",
    "manual amount",
    "amount",
  ];
  const byPeriod = allPeriods(program).map((period) => ({
    period,
    column: {
      ...base,
      name: `stated_${period}`,
      label: `Stated ${period}`,
      pattern: new RegExp(
        `^(gross )?(payment )?(amount )?(period|month) ?0?${Number(period)}( gross)?( payment)?( amount)?$`,
      ),
    },
  }));
  return [...byPeriod, { column: { ...base, aliases } }];
});

/** Every column that a user may fill for a program. */
export function inputColumns(program: Program): Column[] {
  return [
    ...program.columns,
    ...statedColumns(program).map((stated) => stated.column),
    manualReason,
    cautionReason,
    replacedAmounts,
    action,
  ];
}

/** The column in which a row states an item's amount. */
export function statedColumnOf(program: Program, row: Row, item: string): Column<Decimal> {
  const all = statedColumns(program);
  return (all.find(({ period, column }) => period === item && row.isFilled(column)) ?? (all.at(-1) as StatedColumn))
    .column;
}

/** The columns that every program's sheet starts with, around those that number the farm, tract or application. */
export function leadingColumns(...unit: Column[]): Column[] {
  return [programYear, stateCode, countyCode, ...unit, customerNumber, producerName];
}

/** The farm, tract, contract or application that is paid on. `unit_number` is its header in a list of gross payments. */
export function unitColumn(noun: string, help: string, width: number, aliases: string[] = []): Column<string> {
  const details = { need: "key", aliases: [noun.toLowerCase(), ...aliases, "unit_number"], width } as const;
  return column(`${noun.toLowerCase()}_number`, `${noun} number`, code(7, "bare"), help, details);
}

/** The columns that say which unit a row belongs to. */
export function unitKey(program: Program): [Column, ...Column[]] {
  return [programYear, stateCode, countyCode, program.unit];
}

/** The inputs without which nothing can be calculated. A share alone does not count: reports print it regardless. */
export function hasInputs(program: Program, row: Row): boolean {
  return program.columns.some((input) => input.need === "input" && input !== share && row.isFilled(input));
}

export function statesAmounts(program: Program, row: Row): boolean {
  return statedColumns(program).some((stated) => row.isFilled(stated.column));
}

/** Nothing for a manual amount whose row lacks the inputs to tell. */
export function owedBy(program: Program, row: Row, figures: Figures): Owed | undefined {
  const owed = program.owed && attempt(() => program.owed?.of(row, figures));
  return owed instanceof InputError ? undefined : owed;
}

export function isWithdrawn(row: Row): boolean {
  const chosen = row.peek(action);
  return chosen === "Set to zero" || chosen === "Delete";
}

/** Whether a row's amounts are known without a calculation. */
export function standsAlone(program: Program, row: Row): boolean {
  return isWithdrawn(row) || (row.isFilled(manualReason) && statesAmounts(program, row));
}

/** The columns that tell a row from every other. */
export function rowKey(program: Program): Column[] {
  return [...unitKey(program), customerNumber, program.item, ...(program.parts ?? [])];
}

/** The States whose county figures these rows need. */
export function statesOf(program: Program, rows: readonly Row[]): string[] {
  const other = (row: Row): string | undefined => program.otherCounty && row.peek(program.otherCounty)?.slice(0, 2);
  return [...new Set(rows.flatMap((row) => [row.peek(stateCode), other(row)]))].filter((state) => state !== undefined);
}

/** A crop or category as it stands, and `03` as `Period 03`. */
export function itemLabel(item: string): string {
  return /^\d+$/.test(item) ? `Period ${item}` : item;
}
