import { calculate } from "../../../core/calculation/calculate.js";
import { customerNumber } from "../../../core/calculation/program.js";
import { Figures } from "../../../core/tables/figures.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import { Row } from "../../../core/tables/row.js";
import { lazy } from "../../../core/values/collections.js";
import { InputError, isError } from "../../../core/values/problems.js";
import { squashed } from "../../../core/values/text.js";
import { type Rows, signatureDate } from "../../agreements/rules/agreement.js";
import { disagreements } from "../../agreements/rules/disagreements.js";
import { figuresOf, formOf, linesOf, ofAllForms, programValues, questionsOf } from "./forms.js";

const ASKED = ofAllForms((form) => [...linesOf(form), ...figuresOf(form), ...questionsOf(form)]);
const ANY_COUNTY = { [stateCode.name]: "01", [countyCode.name]: "001" };

const builtIn = lazy(() => new Figures());

/** The program's own checks. A figure that is not loaded is no fault of the application, whose obligation waits for it. */
export function* rowFaults(row: Row): Iterable<InputError> {
  const form = formOf(row);
  const { program } = form;
  const own = [...program.columns, ...questionsOf(form)].map(({ name }) => name);
  for (const column of ASKED.filter((one) => row.isFilled(one) && !own.includes(one.name)))
    yield row.error(column, `${program.name} does not ask for it.`, "Clear the cell.");

  const [year, [first, last]] = [Number(row.get(programYear)), program.years];
  if (year < first || year > last)
    yield row.error(
      programYear,
      `${program.name} does not cover ${year}.`,
      `Use ${first === last ? first : `${first} to ${last}`}.`,
    );
  // An unknown county would stop the calculation short of its own checks.
  const placed = { ...programValues(row), ...ANY_COUNTY };
  const { problems } = calculate(program, [Row.of(program.columns, placed, row.number)], builtIn());
  for (const { column, message, remedy } of problems.filter(isError)) {
    // It depends on loaded figures, which only the server has.
    if (column !== programYear.name) yield new InputError(message, remedy, { row: row.number, column });
  }
}

export function* applicationFaults(rows: Rows): Iterable<InputError> {
  const form = formOf(rows[0]);
  const whole = (form.program.facts ?? []).flatMap(({ columns }) => columns);
  yield* disagreements(rows, "application", [customerNumber, ...whole, ...questionsOf(form)]);
  const needing = rows.find((row) => form.particularsNeeded?.(row));
  for (const column of form.otherAnswers ?? [])
    if (needing && !rows.some((row) => row.isFilled(column)))
      yield needing.error(column, `It is needed with this category (${form.rule}).`, "Enter it from the application.");
  if (rows.some((row) => row.isFilled(signatureDate))) yield* answerFaults(rows, "signed");
  const lines = linesOf(form);
  const lineOf = (row: Row): string => squashed(row.key(lines));
  for (const row of rows.filter((one) => rows.some((other) => other !== one && lineOf(other) === lineOf(one))))
    yield row.error(
      lines[0] ?? customerNumber,
      "This application already has a row for the same item.",
      "Put the whole figure in one of the two rows, and delete the other.",
    );
}

/** An answer may stand on any row of the application. */
export function* answerFaults(rows: Rows, step: "signed" | "approved"): Iterable<InputError> {
  const { questions, rule, answeredBeforeSigning } = formOf(rows[0]);
  if (step === "signed" && !answeredBeforeSigning) return;
  for (const [column, needed] of questions) {
    const answer = rows.find((row) => row.isFilled(column))?.get(column);
    if (!answer)
      yield rows[0].error(
        column,
        `It must be answered before the application is ${step} (${rule}).`,
        "Enter the producer's answer.",
      );
    else if (step === "approved" && needed && answer !== needed)
      yield rows[0].error(
        column,
        `With ${answer}, the application cannot be approved (${rule}).`,
        "Disapprove it, or correct the answer.",
      );
  }
}
