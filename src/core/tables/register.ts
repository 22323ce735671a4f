// A register is a table that the server keeps and a sheet shows. Everything else about it comes from its declaration.
import { groupBy, memoized } from "../values/collections.js";
import { column, type Column } from "./columns.js";
import type { IsoDate } from "../values/dates.js";
import { choice } from "./kinds.js";
import { countyCode, programYear, stateCode } from "./places.js";
import { attempt, InputError, type Problem } from "../values/problems.js";
import type { Row } from "./row.js";
import type { Role } from "../values/users.js";

/** Something done to chosen records, which most often moves them from one status to another. */
export interface RegisterAction {
  readonly id: string;
  readonly label: string;
  readonly roles: readonly Role[];
  readonly from: readonly string[];
  /** Absent where the status stays. */
  readonly to?: string;
  /** Records that could take it are listed as waiting for the users who may apply it. */
  readonly awaited?: boolean;
  /** Not for whoever last entered or changed the record. */
  readonly secondPerson?: boolean;
  /** Not for whoever last applied this earlier action to the record. */
  readonly secondTo?: RegisterAction;
  /** Asked for once, and stored in each record. */
  readonly inputs?: readonly Column[];
  /** Keeps the inputs in some other way than by storing each. It may throw the reason that it cannot. */
  take?(row: Row, inputs: Row): void;
  /** The records that it is for, among those in its statuses. */
  where?(row: Row): boolean;
  /** The pane shows what it would change before it is done. */
  readonly previewed?: boolean;
  /** Why it cannot be done to a record, which by then holds the inputs. */
  check?(row: Row): Iterable<InputError>;
  /** Fills the further derived columns that `writes` names. */
  apply?(row: Row, by: string, today: IsoDate, places: readonly string[]): void;
  readonly writes?: readonly Column[];
}

/** A saved choice of a register's records and columns: a report. */
export interface RegisterView {
  readonly id: string;
  readonly title: string;
  readonly statuses?: readonly string[];
  readonly where?: (row: Row) => boolean;
  /** All of them unless stated. */
  readonly columns?: readonly Column[];
  /** Not a report but a sheet to edit, with only these of the typed columns. */
  readonly typed?: readonly Column[];
  /** One row stands for all that are checked together, so that their amount is listed once. */
  readonly onePerGroup?: boolean;
  /** The same, for each producer among them. */
  readonly onePerProducer?: boolean;
  /** What a span of dates applies to. */
  readonly dated?: Column<IsoDate>;
}

/** Something that the server draws up for one record, such as a letter or a statement. */
export interface RegisterDocument {
  readonly id: string;
  readonly title: string;
  /** It is made as of a date that the user chooses. */
  readonly dated?: boolean;
  /** The records that it is offered for; all unless stated. */
  readonly where?: (row: Row) => boolean;
}

export interface LifeCycle {
  /** The first is a new record's. */
  readonly statuses: readonly [string, ...string[]];
  /** Where a record may be changed, and the status that it then has. In any other it is locked. */
  readonly afterChange: Readonly<Record<string, string>>;
  /** Where a record may be removed. */
  readonly removable: readonly string[];
  readonly actions: readonly RegisterAction[];
  /** What to tell a user who is about to take a record out of a status. */
  readonly leaving?: Readonly<Record<string, string>>;
  /** The progress table's columns and the statuses that each counts; unless stated, each status and then all. */
  readonly progress?: Readonly<Record<string, readonly string[]>>;
  /** Records that hold this value are counted once more, as if `label` were their status. */
  readonly alsoCounted?: { readonly label: string; readonly column: Column; readonly value: string };
}

export interface Register {
  /** Its route, under `/api/v1`. Never renamed. */
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  /** The heading that it is listed under. */
  readonly family: string;
  readonly columns: readonly Column[];
  /** What tells one record from another. */
  readonly key: readonly Column[];
  /** What a list shows of a record besides its key. */
  readonly headline: readonly Column[];
  /** Written by the server or by an action, and never typed. */
  readonly derived?: readonly Column[];
  /** Typed columns that the server may clear, as when what they answered has changed. */
  readonly cleared?: readonly Column[];
  readonly editors: readonly Role[];
  /**
   * Whose record it is, and one more producer that it names; both must be in the producer register. A register with
   * no State column of its own lies in its producer's county.
   */
  readonly producer?: Column<string>;
  readonly related?: Column<string>;
  readonly lifeCycle?: LifeCycle;
  /** What to tell a user who is about to change or remove a saved record. */
  readonly caution?: string;
  check?(row: Row): Iterable<InputError>;
  /** A rule over the records that agree in `by`, stored ones included. */
  readonly together?: { readonly by: readonly Column[]; check(rows: readonly [Row, ...Row[]]): Iterable<InputError> };
  readonly views?: readonly RegisterView[];
  readonly documents?: readonly RegisterDocument[];
  /** Names the button that starts a sheet of records which the server finds missing. */
  readonly drafts?: string;
  /** Its drafts can take over an earlier year's entries. */
  readonly rollsOver?: boolean;
  /**
   * Nationwide service: an editor may look up another county's records by their exact unit, enter and change them, and
   * apply these actions. The key must begin with year, State, county and that unit.
   */
  readonly nationwide?: { readonly unit: Column<string>; readonly actions: readonly string[] };
}

export const removal: Column<"Delete"> = column("action", "Action", choice(["Delete"]), "Delete removes the record.", {
  need: "optional",
  width: 9,
});

export function hasOwnPlace(register: Register): boolean {
  return register.columns.some(({ name }) => name === stateCode.name);
}

export function isYearly(register: Register): boolean {
  return register.columns.some(({ name }) => name === programYear.name);
}

/** A county, a State or, as empty text, the nation. */
export function ownPlace(row: Row): string {
  const state = row.peek(stateCode);
  return state ? state + (row.peek(countyCode) ?? "") : "";
}

export const allColumns: (register: Register) => readonly Column[] = memoized(({ columns, derived = [] }) => [
  ...columns,
  ...derived,
]);

/** Typed columns that an action also fills, such as a signature. A sheet must never undo that unawares. */
export function actedColumns({ columns, lifeCycle, cleared = [] }: Register): Column[] {
  const acted = (lifeCycle?.actions ?? [])
    .flatMap(({ inputs = [], writes = [] }) => [...inputs, ...writes])
    .concat(cleared);
  return columns.filter(({ name }) => acted.some((one) => one.name === name));
}

/** Collects what a check yields, or the error that it throws on reading a blank cell. */
export function faultsOf(check: () => Iterable<InputError> | undefined): InputError[] {
  const found = attempt(() => [...(check() ?? [])]);
  return found instanceof InputError ? [found] : found;
}

export function recordProblems(register: Register, row: Row): Problem[] {
  const removed = row.peek(removal) !== undefined;
  const needed = register.columns.filter((one) => one.need !== "optional" && (!removed || register.key.includes(one)));
  const problems = [
    ...row.problems,
    ...needed.filter((one) => !row.isFilled(one)).map((one) => row.blank(one).toProblem()),
  ];
  return problems.length > 0 || removed
    ? problems
    : faultsOf(() => register.check?.(row)).map((error) => error.toProblem({ row: row.number }));
}

export function repeatProblems({ key }: Register, rows: readonly Row[]): Problem[] {
  return [...groupBy(rows, (row) => row.key(key)).values()].flatMap(([first, ...later]) =>
    later.map((row) =>
      row
        .error(key.at(-1) ?? removal, `Row ${first.number} is for the same record.`, "Keep one of the two rows.")
        .toProblem(),
    ),
  );
}

/** What can be found wrong without asking the server. */
export function sheetProblems(register: Register, rows: readonly Row[]): Problem[] {
  const faults = rows.map((row) => recordProblems(register, row));
  return [
    ...faults.flat(),
    ...repeatProblems(
      register,
      rows.filter((_, index) => faults[index]?.length === 0),
    ),
  ];
}

export function describeRecord(columns: readonly Column[], row: Row): string {
  return columns
    .flatMap((one) => {
      const value = row.peek(one);
      return value === undefined ? [] : [one.kind.show(value)];
    })
    .join(" · ");
}
