import { column, type Column } from "../../core/tables/columns.js";
import type { IsoDate } from "../../core/values/dates.js";
import { choice, code, date, freeText, yesNo } from "../../core/tables/kinds.js";
import { countyCode, stateCode } from "../../core/tables/places.js";
import { customerNumber, producerName } from "../../core/calculation/program.js";
import type { Register } from "../../core/tables/register.js";

const ID_TYPES = ["SSN", "EIN", "Temporary", "None"] as const;
type IdType = (typeof ID_TYPES)[number];

export interface BusinessType {
  readonly name: string;
  /** A `body` is an entity that has no owners to attribute to. */
  readonly form: "person" | "joint operation" | "legal entity" | "body";
  readonly ids: readonly IdType[];
}

/** The types that can be paid, and under which ID (2-ARCPLC 260 C, 2-MPP 200 C). */
export const BUSINESS_TYPES: Readonly<Record<string, BusinessType>> = {
  "00": { name: "Individual", form: "person", ids: ["SSN"] },
  "02": { name: "General Partnership", form: "joint operation", ids: ["EIN"] },
  "03": { name: "Joint Venture", form: "joint operation", ids: ["EIN"] },
  "04": { name: "Corporation", form: "legal entity", ids: ["EIN"] },
  "05": { name: "Limited Partnership", form: "legal entity", ids: ["EIN"] },
  "06": { name: "Estate", form: "legal entity", ids: ["EIN"] },
  "07": { name: "Trust-Revocable", form: "legal entity", ids: ["SSN", "EIN"] },
  "10": { name: "Church, Charity or Non-Profit", form: "body", ids: ["EIN"] },
  "13": { name: "Public School", form: "body", ids: ["EIN"] },
  "15": { name: "Indians Represented by BIA", form: "body", ids: ["Temporary", "None"] },
  "17": { name: "Trust Irrevocable", form: "legal entity", ids: ["EIN"] },
  "18": { name: "Individual Operating as a Small Business", form: "person", ids: ["EIN"] },
  "20": { name: "Indian Tribal Venture", form: "body", ids: ["EIN"] },
  "22": { name: "LLC", form: "legal entity", ids: ["SSN", "EIN"] },
};

const TYPES = Object.entries(BUSINESS_TYPES).sort(([a], [b]) => a.localeCompare(b));
const labelOf = (type: string): string => `${type} ${BUSINESS_TYPES[type]?.name ?? ""}`.trim();
const byName = choice(
  TYPES.map(([type]) => type),
  Object.fromEntries(TYPES.map(([type, { name }]) => [type, [name, labelOf(type)]])),
  "a business type",
);
const twoDigits = code(2);

/** Any two-digit code may be on file; one that is not in the table is simply not paid. */
export const businessType: Column<string> = column(
  "business_type",
  "Business type",
  {
    ...byName,
    parse: (cell, notation) => (/^'?\d+(\.0+)?$/.test(String(cell).trim()) ? twoDigits : byName).parse(cell, notation),
    choices: TYPES.map(([type]) => labelOf(type)),
    toCell: labelOf,
    show: labelOf,
  },
  "The two-digit business code, such as 00 for an individual.",
  { aliases: ["business code"], width: 26 },
);
export const idType: Column<IdType> = column(
  "id_type",
  "ID type",
  choice(ID_TYPES, { Temporary: ["temp"] }),
  "The kind of tax ID on file; never the number itself.",
  { width: 11 },
);
export const LIMITED_PARTNERSHIP = "05";
export const PASS_THROUGH_TYPES: readonly string[] = ["04", LIMITED_PARTNERSHIP, "22"];

export const passThrough: Column<"Yes" | "No"> = column(
  "pass_through",
  "Pass-through entity",
  yesNo,
  "Yes for an S corporation, or an LLC that is not taxed as a corporation. Its entry under Eligibility, if any, holds for that year.",
  {
    need: "optional",
    width: 10,
  },
);
export const dateOfDeath: Column<IsoDate> = column(
  "date_of_death",
  "Date of death",
  date,
  "Payments are held until the death is reviewed.",
  { need: "optional", width: 12 },
);
export const deathReviewed: Column<"Yes" | "No"> = column(
  "death_reviewed",
  "Death reviewed",
  yesNo,
  "It becomes Yes once the county and the State have completed the deceased reviews. The payments are then released.",
  { need: "optional", width: 10 },
);

export const mailingAddress: Column<string> = column(
  "mailing_address",
  "Mailing address",
  freeText(200),
  "Street, city, State and ZIP code, for letters and address reports.",
  { need: "optional", width: 36 },
);

export const producers: Register = {
  id: "producers",
  title: "Producers",
  summary: "Each producer's business and ID type, kept by one recording county.",
  family: "Producers",
  columns: [
    customerNumber,
    { ...producerName, need: "input" },
    businessType,
    idType,
    stateCode,
    countyCode,
    passThrough,
    dateOfDeath,
    mailingAddress,
  ],
  derived: [deathReviewed],
  key: [customerNumber],
  headline: [producerName, businessType],
  editors: ["county", "state"],
  documents: [{ id: "statement", title: "Statement" }],
  drafts: "Add producers whose payments are held",
  *check(row) {
    if (row.peek(passThrough) === "Yes" && !PASS_THROUGH_TYPES.includes(row.get(businessType))) {
      yield row.error(
        passThrough,
        "Only a corporation, a limited partnership or an LLC can be marked so.",
        "Clear the cell.",
      );
    }
  },
};
