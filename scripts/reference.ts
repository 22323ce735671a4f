// Writes the reference pages from the code. With --check it writes nothing, and fails if a page is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { WORKBOOK_FUNCTIONS } from "../src/addin/sheets/sheet-functions.js";
import { ROUTES } from "../src/api/contract.js";
import type { Route } from "../src/api/routes/route.js";
import { cli } from "../src/cli/commands.js";
import { NAMESPACE, parameterName, signature } from "../src/core/calculation/functions.js";
import { action, manualReason } from "../src/core/calculation/program.js";
import type { Column } from "../src/core/tables/columns.js";
import { FIGURE_TABLES, REGISTERS } from "../src/features/catalog.js";
import { PROGRAMS } from "../src/programs/catalog.js";

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n");
}

function columnTable(columns: readonly Column[]): string {
  return table(
    ["Column", "In a sheet", "Needed", "Meaning"],
    columns.map(({ name, label, need, help }) => [`\`${name}\``, label, need === "optional" ? "" : "Yes", help]),
  );
}

const PAGES: Readonly<Record<string, readonly string[]>> = {
  functions: [
    "# Functions",
    'An argument may be one value or a whole column; a column gives a column of results, with one error cell for each bad row. Percentages are fractions, as in Excel. `#VALUE!` means a wrong argument and `#N/A` a figure that is missing or not final; both carry a message. Excel can pass a blank as 0, so a price, yield or level of 0 is refused: write `"0"` where it is truly zero.',
    ...WORKBOOK_FUNCTIONS.flatMap((spec) => [
      `## ${NAMESPACE}.${spec.id}`,
      `\`${signature(spec)}\``,
      `${spec.description} Example: \`=${NAMESPACE}.${spec.id}(${spec.example})\``,
      table(
        ["Argument", "Meaning"],
        spec.parameters
          .filter(({ column }, at, all) => column.help !== all[at - 1]?.column.help || !/\d$/.test(column.name))
          .map((one) => [parameterName(one), one.column.help]),
      ),
    ]),
  ],
  programs: [
    "# Program columns",
    "A file may use either name of a column, in any order. Every program also takes `stated_amount` (or `stated_01` and so on, by period) and these:",
    columnTable([manualReason, action]),
    ...PROGRAMS.flatMap(({ id, name, code, summary, years, places, columns }) => [
      `## ${name}`,
      `${summary}. \`${id}\`, code ${code}, ${[...new Set(years)].join(" to ")}, in ${places ? "cents" : "whole dollars"}.`,
      columnTable(columns),
    ]),
  ],
  records: [
    "# Registers and figure tables",
    ...REGISTERS.flatMap(({ id, title, summary, columns, editors, lifeCycle }) => [
      `## ${title}`,
      `${summary} Route \`/${id}\`; edited by: ${editors.join(", ") || "no one"}.`,
      columnTable(columns),
      ...(lifeCycle?.actions.length
        ? [
            table(
              ["Action", "From", "To", "By"],
              lifeCycle.actions.map(({ label, from, to, roles }) => [
                label,
                from.join(", "),
                to ?? "",
                roles.join(", "),
              ]),
            ),
          ]
        : []),
    ]),
    "## Figure tables",
    "`FSA.PARAMETER` takes a value's name and then the keys. A file with these headers loads figures into the table.",
    table(
      ["Table", "Keys", "Values"],
      FIGURE_TABLES.map(({ title, keys, values }) => [
        title,
        ...[keys, values].map((own) => own.map(({ name }) => `\`${name}\``).join(", ")),
      ]),
    ),
  ],
  "command-line": [
    "# Command line",
    `${cli.description()} Results go to standard output as CSV, and problems to standard error. In a checkout, run \`npx fsa-pay\` after \`npm run build\`.`,
    ...cli.commands.flatMap((command) => [
      `## ${command.name()}`,
      `\`fsa-pay ${command.name()} ${command.usage()}\`: ${command.description()}.`,
      table(
        ["Option", "Meaning", "Default", "In the environment"],
        command.options.map(({ flags, description, defaultValue = "", argChoices, envVar = "" }) => [
          `\`${flags}\``,
          description + (argChoices ? ` (${argChoices.join(", ")})` : ""),
          String(defaultValue),
          envVar,
        ]),
      ),
    ]),
  ],
  api: [
    "# API",
    "Routes are under `/api/v1`, and `/openapi.json` has their schemas. Send a bearer token; every route checks the user's role and counties. Amounts are text. A refusal has a `message`, a `remedy` and, for rows, `problems`. `:register` is the route of any [register](records.md). A route marked * needs an `Idempotency-Key` header: a repeat gets the first answer, and the same key with other content is refused.",
    table(
      ["Route", "Roles", "Purpose"],
      Object.entries<Route>(ROUTES).map(([key, { roles, summary, idempotent }]) => [
        `\`${key}\`${idempotent ? " *" : ""}`,
        [roles].flat().join(", "),
        summary,
      ]),
    ),
  ],
};

mkdirSync("docs/reference", { recursive: true });
for (const [name, blocks] of Object.entries(PAGES)) {
  const path = `docs/reference/${name}.md`;
  const text = `<!-- Written by npm run docs. -->\n${blocks.join("\n\n")}\n`;
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(`${path} is out of date. Run npm run docs.`);
    process.exitCode = 1;
  }
}
