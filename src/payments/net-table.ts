// The payment process over three tables, for the command line and for a formula: no server, and file order.
import { GROSS_HEADER, grossLine } from "../core/calculation/listing.js";
import { approvalDate, customerNumber, farmNumber, producerName, type Program } from "../core/calculation/program.js";
import { column, type Column, optional } from "../core/tables/columns.js";
import type { Figures } from "../core/tables/figures.js";
import { freeText, money } from "../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../core/tables/places.js";
import { type Register, sheetProblems } from "../core/tables/register.js";
import type { Row } from "../core/tables/row.js";
import type { Table } from "../core/tables/table.js";
import { pluck } from "../core/values/collections.js";
import type { Decimal } from "../core/values/decimal.js";
import { attempt, InputError, inRowOrder, type Problem } from "../core/values/problems.js";
import { programById, programColumn } from "../programs/catalog.js";
import { itemNetOf, reasonsOf } from "./determination.js";
import { determineNet, type Payable } from "./determine-net.js";
import { Directory } from "./directory.js";
import { eligibility } from "./registers/eligibility.js";
import { maintenanceAmount } from "./registers/funds.js";
import { combinedWith, entityNumber, members } from "./registers/ownership.js";
import { businessType, dateOfDeath, deathReviewed, idType } from "./registers/producers.js";

const unitNumber = column("unit_number", "Unit number", farmNumber.kind, "The farm or tract.", {
  need: "key",
  aliases: ["farm number", "tract number"],
});
const item = column("item", "Item", freeText(), "The crop, or the two-digit period.", {
  need: "key",
  aliases: ["crop", "period"],
});
const gross = column("gross_payment", "Gross payment", money(2), "The gross amount.", { need: "key" });

const basis = optional(column("basis", "Basis", freeText(), "An estimate is refused."));

export const GROSS_COLUMNS: readonly Column[] = [
  programColumn,
  programYear,
  stateCode,
  countyCode,
  unitNumber,
  customerNumber,
  item,
  gross,
  approvalDate,
  optional(maintenanceAmount),
  basis,
];

/** A producer's record and a year's determinations in one row. */
const producerFile: Register = {
  ...eligibility,
  columns: [
    ...eligibility.columns,
    producerName,
    { ...businessType, need: "key" },
    { ...idType, need: "key" },
    dateOfDeath,
    deathReviewed,
    optional(combinedWith),
  ],
};
export const PRODUCER_COLUMNS: readonly Column[] = producerFile.columns;
export const MEMBER_COLUMNS: readonly Column[] = members.columns.map((one) =>
  one.need === "input" ? { ...one, need: "key" } : one,
);

export const NET_HEADER: readonly string[] = [...GROSS_HEADER, "reduction", "sequestration", "net_payment", "reason"];

export interface NetTables {
  readonly gross: Table;
  readonly producers: Table;
  readonly members?: Table;
}

export interface NetListing<T> {
  readonly lines: (string | number | T)[][];
  readonly problems: Readonly<Record<keyof NetTables, readonly Problem[]>>;
}

interface GrossRow extends Payable {
  readonly row: Row;
}

function payableOf(row: Row, seen: Map<string, Row>): GrossRow {
  const [program, year] = [programById(row.get(programColumn)), Number(row.get(programYear))];
  if (year < program.years[0] || year > program.years[1])
    throw row.error(
      programYear,
      `${program.name} does not cover ${year}.`,
      `Use a year from ${program.years.join(" to ")}.`,
    );
  if (row.get(gross).decimalPlaces() > program.places)
    throw row.error(gross, `${program.name} amounts are whole dollars.`, "Remove the cents.");
  if (row.peek(basis)?.toLowerCase() === "estimate")
    throw row.error(basis, "The amount is only an estimate.", "Calculate it again once its figures are final.");
  const own = attempt(() => program.item.kind.parse(row.get(item), {}));
  if (own instanceof InputError) throw row.error(item, own.message, own.remedy);
  for (const needed of [stateCode, countyCode, unitNumber]) if (!row.isFilled(needed)) throw row.blank(needed);
  const key = row.key([programColumn, programYear, stateCode, countyCode, unitNumber, customerNumber]) + own;
  const earlier = seen.get(key);
  if (earlier) throw row.error(item, `Row ${earlier.number} is for the same payment.`, "Delete one of the two rows.");
  seen.set(key, row);
  return {
    row,
    program,
    year,
    item: own,
    customer: row.get(customerNumber),
    approvalDate: row.peek(approvalDate),
    maintenance: row.peek(maintenanceAmount),
  };
}

/** A producer or entity with a faulty row is left out whole, so their payments are held and not guessed at. */
function soundRows(
  register: Register,
  table: Table | undefined,
  owner: readonly Column[],
): { rows: Row[]; problems: Problem[] } {
  const all = table?.rows ?? [];
  const problems = sheetProblems(register, all);
  const numbers = new Set(pluck(problems, "row"));
  const spoiled = new Set(all.filter((row) => numbers.has(row.number)).map((row) => row.key(owner)));
  return {
    rows: all.filter((row) => !spoiled.has(row.key(owner))),
    problems: inRowOrder([...(table?.problems ?? []), ...problems]),
  };
}

export function listNet<T>(
  tables: NetTables,
  figures: Figures,
  write: (amount: Decimal, program: Program) => T,
): NetListing<T> {
  const people = soundRows(producerFile, tables.producers, [programYear, customerNumber]);
  const owners = soundRows(members, tables.members, [programYear, entityNumber]);
  const directory = new Directory({
    producers: people.rows,
    eligibility: people.rows,
    members: owners.rows,
    combinations: people.rows.filter((row) => row.isFilled(combinedWith)),
  });
  const leftOut =
    people.problems.length + owners.problems.length > 0
      ? " A row that has a problem is not on file until it is fixed."
      : "";
  const problems = [...tables.gross.problems];
  const seen = new Map<string, Row>();
  const claims = tables.gross.rows.flatMap((row) => {
    const payable =
      row.problems.length > 0 ? undefined : attempt(() => ({ payable: payableOf(row, seen), gross: row.get(gross) }));
    if (payable && !(payable instanceof InputError)) return [payable];
    problems.push(...(payable ? [payable.toProblem({ row: row.number })] : row.problems));
    return [];
  });
  const lines = determineNet(claims, directory, figures).flatMap(([payable, outcome]) => {
    const { row, program } = payable;
    if (outcome instanceof InputError) {
      const { remedy, ...problem } = outcome.toProblem({ row: row.number, column: customerNumber.name });
      problems.push({ ...problem, remedy: remedy + leftOut });
      return [];
    }
    const itemNet = itemNetOf(payable.item, outcome.net);
    if (itemNet.caution)
      problems.push(row.error(customerNumber, itemNet.caution, "Check it before paying.").toWarning());
    const listed = {
      ...payable,
      county: row.get(stateCode) + row.get(countyCode),
      unit: row.get(unitNumber),
      gross: outcome.net.gross,
    };
    const amounts = [outcome.net.reduction, outcome.net.sequestration, outcome.net.net].map((amount) =>
      write(amount, program),
    );
    return [[...grossLine(listed, (amount) => write(amount, program)), ...amounts, reasonsOf([itemNet]).join("; ")]];
  });
  return { lines, problems: { gross: inRowOrder(problems), producers: people.problems, members: owners.problems } };
}
