// What each pandemic program's application asks, beyond the inputs that the program itself declares.
import { distinctBy } from "../../../core/values/collections.js";
import { column, optional, type Column } from "../../../core/tables/columns.js";
import { choice, freeText, yesNo } from "../../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import { invariant } from "../../../core/values/problems.js";
import { cautionReason, customerNumber, producerName, type Program } from "../../../core/calculation/program.js";
import type { Row, RowValues } from "../../../core/tables/row.js";
import { fscsc } from "../../../programs/fscsc/index.js";
import { otecp } from "../../../programs/otecp/index.js";
import { applicationNumber, categoryColumn } from "../../../programs/pandemic/columns.js";
import { parp } from "../../../programs/parp/index.js";
import { pathh } from "../../../programs/pathh/index.js";
import { plip } from "../../../programs/plip/index.js";
import { smhpp } from "../../../programs/smhpp/index.js";

type Answer = "Yes" | "No";

export interface Form {
  readonly program: Program;
  /** The paragraph that asks the questions. */
  readonly rule: string;
  /** Each needs an answer before approval, and this very answer where one is given. */
  readonly questions: readonly (readonly [Column<Answer>, Answer?])[];
  readonly answeredBeforeSigning?: boolean;
  /** Also asked, and needed only where `particularsNeeded` says so of a row. */
  readonly otherAnswers?: readonly Column[];
  readonly particularsNeeded?: (row: Row) => boolean;
  /** Once cancelled it cannot be reopened. */
  readonly cancelledForGood?: boolean;
}

function question(name: string, label: string, help: string): Column<Answer> {
  return column(name, label, yesNo, help, { need: "optional", width: 13 });
}

const citizen = question("citizenship", "Citizenship certified", "The producer's answer on citizenship.");
const form2290 = (year: number): Column<Answer> =>
  question(
    `form_2290_${year}`,
    `IRS Form 2290 for ${year}`,
    "The producer's answer on the heavy vehicle use tax form.",
  );
const small = question("small_business", "Small business", "Whether the producer says that it is one.");
const verySmall = question("very_small_business", "Very small business", "Whether the producer says that it is one.");
const participated = question("participated", "In FSA programs before", "Whether the producer has taken part in any.");
const excluded = question(
  "excluded_applicant",
  "Contract grower, government or packer",
  "Whether the producer is a contract grower, a government or public school, a processor or a packer.",
);

const certification = Object.entries({
  certified_operation: "Certified operation name",
  certification_number: "Certification number or certifier client ID",
}).map(([name, label]) =>
  column(name, label, freeText(), "As the State organic agency assigned it. Needed with certification expenses.", {
    need: "optional",
    width: 22,
  }),
);

export const FORMS: readonly Form[] = [
  {
    program: pathh,
    rule: "2-PDAP 54 C",
    questions: [[citizen], [form2290(2019)], [form2290(2020)]],
    cancelledForGood: true,
  },
  { program: plip, rule: "2-PDAP 75 C", questions: [[citizen, "Yes"]], cancelledForGood: true },
  {
    program: fscsc,
    rule: "2-PDAP 94 C",
    questions: [[small], [verySmall]],
    otherAnswers: [participated],
    cancelledForGood: true,
  },
  {
    program: otecp,
    rule: "2-PDAP 123 C",
    questions: [[participated]],
    answeredBeforeSigning: true,
    otherAnswers: certification,
    particularsNeeded: (row) => row.peek(category)?.startsWith("Certification") ?? false,
  },
  { program: parp, rule: "2-PDAP 144 C", questions: [] },
  {
    program: smhpp,
    rule: "2-PDAP 164 C",
    questions: [
      [citizen, "Yes"],
      [excluded, "No"],
    ],
    answeredBeforeSigning: true,
  },
];

export const appliedFor: Column<string> = column(
  "program",
  "Program",
  choice(
    FORMS.map(({ program }) => program.name),
    {},
    "a pandemic program",
  ),
  "The program applied for.",
  { need: "key", width: 10 },
);

export function formOf(row: Row): Form {
  const name = row.get(appliedFor);
  const form = FORMS.find(({ program }) => program.name === name);
  invariant(form, "every choice of program has a form");
  return form;
}

/** Which application a row belongs to. */
export const FILING: readonly Column[] = [programYear, stateCode, countyCode, applicationNumber, appliedFor];

/** The category of a program that has only one, which is then not asked for. */
function onlyCategory({ item }: Program): string | undefined {
  const [first, second] = item.kind.choices ?? [];
  return second ? undefined : first;
}

/** What tells one line of an application from another. */
export function linesOf({ program }: Form): Column[] {
  return [...(onlyCategory(program) ? [] : [program.item]), ...(program.parts ?? [])];
}

export function figuresOf(form: Form): Column[] {
  const others = [...FILING, customerNumber, producerName, form.program.item, ...linesOf(form)];
  return form.program.columns.filter((one) => !others.includes(one));
}

export function questionsOf({ questions, otherAnswers = [] }: Form): Column[] {
  return [...questions.map(([one]) => one), ...otherAnswers];
}

export const category: Column<string> = optional(
  categoryColumn([...new Set(FORMS.flatMap(({ program }) => program.item.kind.choices ?? []))]),
);

/** The six programs' columns together. Each is optional here, since only some programs have it. */
export function ofAllForms(columnsOf: (form: Form) => readonly Column[]): Column[] {
  return distinctBy(FORMS.flatMap(columnsOf), ({ name }) => name).map((one) =>
    one.name === category.name ? category : optional(one),
  );
}

export function programValues(row: Row): RowValues {
  const { program } = formOf(row);
  const only = onlyCategory(program);
  return { ...(only && { [category.name]: only }), ...row.toValues([...program.columns, cautionReason]) };
}
