import { column, type Column, optional } from "../../../core/tables/columns.js";
import { Figures, type FigureTable, figureTable } from "../../../core/tables/figures.js";
import { choice, dayFigure, dayOfFigure, freeText } from "../../../core/tables/kinds.js";
import { programYear } from "../../../core/tables/places.js";
import type { RegisterAction } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { InputError } from "../../../core/values/problems.js";
import { decisionDate, required, signatureDate, STATUS } from "./agreement.js";

// The periods in which a contract must be signed.

const PROGRAM_GROUPS = ["ARC/PLC", "MPP-Dairy", "DMC"] as const;

const opens = optional(column("opens", "Opens", dayFigure, "The first day of enrollment."));
const closes = column("closes", "Closes", dayFigure, "The last day on which a contract can be signed.");

const PERIODS = `
Source: FSA's announcements (second-hand)
program_year | enrollment | opens      | closes
2026         | ARC/PLC    | 2026-09-16 | 2026-12-11
2027         | ARC/PLC    | 2026-11-02 | 2027-03-15
`;

export const enrollmentPeriods: FigureTable = figureTable({
  id: "enrollment_periods",
  title: "Enrollment periods",
  keys: [
    programYear,
    column("enrollment", "Enrollment in", choice(PROGRAM_GROUPS), "ARC/PLC, MPP-Dairy or DMC.", { need: "key" }),
  ],
  values: [closes, opens],
  renewal: {
    neededOn: (day) => [
      [day.slice(0, 4), "ARC/PLC"],
      [day.slice(0, 4), "DMC"],
    ],
    waits: "Until it is loaded, a contract that is signed after the period is not noticed as late.",
    published: "FSA announces each period in a news release at fsa.usda.gov.",
  },
  rows: PERIODS,
});

export function closingDay(
  figures: Figures,
  year: string,
  group: (typeof PROGRAM_GROUPS)[number],
): IsoDate | undefined {
  const day = figures.maybe(enrollmentPeriods, closes, year, group);
  return day && dayOfFigure(day.value);
}

export const lateReason: Column<string> = column(
  "late_reason",
  "Why it may be late",
  freeText(300),
  "Who granted the late filing or found the date to be an error, and when.",
  { need: "optional", width: 30 },
);

export const approveLate: RegisterAction = {
  id: "approve-late",
  label: "Approve late filing",
  roles: ["state"],
  from: [STATUS.enrolled],
  to: STATUS.approved,
  secondPerson: true,
  inputs: [required(decisionDate), required(lateReason)],
};

/** Why the county cannot approve a contract that was signed after `closed`, if that is so. */
export function lateFault(rows: readonly Row[], closed: IsoDate | undefined): InputError | undefined {
  const late = closed && rows.find((row) => (row.peek(signatureDate) ?? "") > closed);
  return (
    late &&
    late.error(
      signatureDate,
      `It was signed on ${formatDate(late.get(signatureDate))}, after enrollment closed on ${formatDate(closed)}.`,
      `Correct the date, or ask the State office to choose ${approveLate.label}.`,
    )
  );
}
