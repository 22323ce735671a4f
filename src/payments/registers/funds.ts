import { column, optional, type Column } from "../../core/tables/columns.js";
import type { IsoDate } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { date, money, number } from "../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import { customerNumber, farmNumber, type Program } from "../../core/calculation/program.js";
import { ownPlace, type Register } from "../../core/tables/register.js";
import { programById, programColumn } from "../../programs/catalog.js";
import { cropLine } from "../../programs/crops/crops.js";
import { nameOnFile } from "./eligibility.js";

const billions = number({ places: 2, format: "$#,##0.00" });
export const allotted: Column<Decimal> = column(
  "allotment",
  "Allotment",
  billions,
  "The most that may be paid, after sequestration.",
  { width: 18 },
);
export const committed: Column<Decimal> = column(
  "committed",
  "Committed",
  billions,
  "The total of the payments that have been issued and not cancelled.",
  { need: "optional", width: 18 },
);
export const payableFrom: Column<IsoDate> = column(
  "payable_from",
  "Payable from",
  date,
  "The day that both the payment rates and the funds were available. The prompt payment due date counts from it, or from each confirmation if it is blank.",
  { need: "optional", width: 12 },
);

/** The county whose allotment pays, or empty text for the national one. */
export function fundPlace({ terms }: Program, year: number, county: string): string {
  return terms.countyFunds?.includes(year) ? county : "";
}

const PLACE = [optional(stateCode), optional(countyCode)];

export const allotments: Register = {
  id: "allotments",
  title: "Fund allotments",
  summary: "What each program may pay in a year: by county for 2015 MPP-Dairy, otherwise nationally.",
  family: "Funds and reductions",
  columns: [programColumn, programYear, ...PLACE, allotted, payableFrom],
  key: [programColumn, programYear, ...PLACE],
  headline: [allotted],
  derived: [committed],
  editors: ["national"],
  drafts: "Add allotments that payments are waiting for",
  *check(row) {
    const [program, year] = [programById(row.get(programColumn)), Number(row.get(programYear))];
    if (program.terms.countyFunds?.includes(year))
      yield* PLACE.filter((one) => !row.isFilled(one)).map((one) => row.blank(one));
    else if (ownPlace(row) || row.isFilled(countyCode))
      yield row.error(stateCode, `${year} ${program.name} funds are national.`, "Clear the State and county.");
  },
};

export const maintenanceAmount: Column<Decimal> = column(
  "maintenance_reduction",
  "Maintenance reduction",
  money(2),
  "Dollars taken off this crop's gross amount.",
  { width: 13 },
);

export const maintenanceReductions: Register = {
  id: "maintenance-reductions",
  title: "Maintenance reductions",
  summary: "Dollars taken off a producer's ARC or PLC payment for a crop on a farm (2-ARCPLC 260 A).",
  family: "Funds and reductions",
  columns: [programColumn, programYear, stateCode, countyCode, farmNumber, customerNumber, cropLine, maintenanceAmount],
  key: [programColumn, programYear, stateCode, countyCode, farmNumber, customerNumber, cropLine],
  headline: [nameOnFile, maintenanceAmount],
  derived: [nameOnFile],
  editors: ["county", "state"],
  producer: customerNumber,
  *check(row) {
    const program = programById(row.get(programColumn));
    if (program.item !== cropLine)
      yield row.error(programColumn, `${program.name} has no maintenance reductions.`, "Choose an ARC or PLC program.");
  },
};
