// Lists what a checkout offers to workbooks and programs, in a form that two releases can be compared in.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A later release may add to `has` and take from `needs`, but not the reverse. */
export interface Offer {
  readonly has: string[];
  readonly needs: string[];
}

const offer = (has = [], needs = []): Offer => ({ has: [...new Set(has)], needs: [...new Set(needs)] });
const joined = (...offers) =>
  offer(
    offers.flatMap(({ has }) => has),
    offers.flatMap(({ needs }) => needs),
  );
const named = (items, entry) => Object.fromEntries(items.map(entry));
const byPosition = (parameters) =>
  offer(
    parameters.map(({ name }, at) => `argument ${at + 1}: ${name}`),
    parameters.flatMap(({ required }, at) => (required ? `argument ${at + 1}` : [])),
  );

/** A header may be renamed so long as the old one stays as an alias. */
const ofColumns = (columns) =>
  offer(
    columns.flatMap(({ name, label, aliases = [], kind }) => [
      name,
      ...[label, ...aliases].map((header) => `${name} headed ${header.toLowerCase()}`),
      ...(kind.choices ?? []).map((choice) => `${name} = ${choice}`),
    ]),
    columns.filter(({ need }) => need !== "optional").map(({ name }) => name),
  );

/** A field that is required is a demand in a request, and a promise in an answer. */
function ofSchema(schema, path, required, isAnswer) {
  const [kinds, needed] = [schema.anyOf ?? schema.oneOf ?? [schema], required ? [path] : []];
  return joined(
    isAnswer ? offer([path, ...needed.map((one) => `${one} always`)]) : offer([path], needed),
    ...kinds.flatMap((one) => [
      offer(one.type ? [`${path}: ${one.type}`] : []),
      offer((one.enum ?? []).map((value) => `${path} = ${value}`)),
      ...Object.entries(one.properties ?? {}).map(([name, field]) =>
        ofSchema(field, `${path}.${name}`, one.required?.includes(name), isAnswer),
      ),
      ...(one.items ? [ofSchema(one.items, `${path}[]`, false, isAnswer)] : []),
    ]),
  );
}

function ofOperation({ description, parameters = [], requestBody, responses }) {
  const json = (part) => part?.content?.["application/json"]?.schema;
  const roles = /^Roles: (.*)\.$/.exec(description)?.[1].split(", ") ?? ["public"];
  return joined(
    offer(roles.map((role) => `role ${role}`)),
    ...parameters.map((one) => ofSchema(one.schema, `${one.in} ${one.name}`, one.required, false)),
    ...(json(requestBody) ? [ofSchema(json(requestBody), "body", true, false)] : []),
    ...Object.entries(responses).flatMap(([status, answer]) =>
      json(answer) ? ofSchema(json(answer), `answer ${status}`, false, true) : [],
    ),
  );
}

/** The help text does not say which flags are mandatory, so this prints the declarations in place of running them. */
const PRINT_COMMANDS = `
  import { Command } from "commander";
  import { pathToFileURL } from "node:url";
  Command.prototype.parseAsync = function () {
    console.log(JSON.stringify(this.commands.map((one) => ({
      name: one.name(),
      options: one.options,
      parameters: one.registeredArguments.map((argument) => ({ name: argument.name(), required: argument.required })),
    }))));
  };
  await import(pathToFileURL(process.argv[1]));`;

function commandsOf(root, cli) {
  const args = ["--input-type=module", "--eval", PRINT_COMMANDS, cli];
  const commands = JSON.parse(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }));
  const ofFlag = ({ long, required, mandatory, envVar, argChoices = [] }) =>
    offer(
      [
        required ? `${long} VALUE` : long,
        ...(envVar ? [`${long} from ${envVar}`] : []),
        ...argChoices.map((choice) => `${long} = ${choice}`),
      ],
      mandatory ? [long] : [],
    );
  return named(commands, ({ name, options, parameters }) => [
    name,
    joined(byPosition(parameters), ...options.map(ofFlag)),
  ]);
}

/** `url` is a running server of the checkout at `root`, and `cli` its built command. */
export async function surfaceOf(
  root: string,
  url: string,
  cli: string,
): Promise<Record<string, Record<string, Offer>>> {
  const source = (path) => import(join(root, "src", `${path}.ts`));
  const [core, client, { REGISTERS }, { functionMetadata }, { RIBBON_ACTIONS }] = await Promise.all(
    ["index", "api/index", "features/catalog", "addin/excel/metadata", "addin/excel/ribbon"].map(source),
  );
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  const { bin, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const ofModule = (module, path) => {
    const text = readFileSync(join(root, "src", path), "utf8");
    const types = [...text.matchAll(/type (\w+)|export type \{(.*?)\}/gs)].flatMap(([, one, many]) =>
      (one ?? many).match(/\w+/g),
    );
    return offer([...Object.keys(module), ...types].sort());
  };
  const ids = (what, items = []) => offer(items.map(({ id }) => `${what} ${id}`));
  return {
    functions: named(functionMetadata(core.FUNCTIONS).functions, ({ id, parameters }) => [
      id,
      byPosition(parameters.map(({ name, optional }) => ({ name, required: !optional }))),
    ]),
    routes: named(
      Object.entries<any>(paths).flatMap(([path, methods]) =>
        Object.entries<any>(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
      ),
      ([route, operation]) => [route, ofOperation(operation)],
    ),
    registers: named(REGISTERS, ({ id, columns, derived = [], views, documents, lifeCycle }) => [
      id,
      joined(
        ofColumns(columns),
        offer(derived.map(({ name }) => name)),
        offer(lifeCycle?.statuses.map((status) => `status ${status}`)),
        ids("view", views),
        ids("document", documents),
      ),
    ]),
    actions: named(
      REGISTERS.flatMap(({ id, lifeCycle }) => (lifeCycle?.actions ?? []).map((action) => [id, action])),
      ([register, { id, roles, inputs = [] }]) => [
        `${register} ${id}`,
        joined(offer(roles.map((role) => `role ${role}`)), ofColumns(inputs)),
      ],
    ),
    programs: named(core.PROGRAMS, (program) => [program.id, ofColumns(core.inputColumns(program))]),
    figures: named(core.FIGURE_TABLES, ({ id, keys, values }) => [
      id,
      joined(byPosition(keys.map(({ name }) => ({ name, required: true }))), offer(values.map(({ name }) => name))),
    ]),
    commands: { ...commandsOf(root, cli), ribbon: offer(Object.keys(RIBBON_ACTIONS)) },
    exports: {
      "package.json": offer([...Object.keys(bin), ...Object.keys(exports)]),
      ".": ofModule(core, "index.ts"),
      "./client": ofModule(client, "api/index.ts"),
    },
  };
}

/** What would stop something that was written against `released` from working today. */
export function breaches(released: Record<string, Offer>, today: Record<string, Offer>): string[] {
  return Object.entries(released).flatMap(([name, { has, needs }]) => {
    if (!today[name]) return [`${name} is gone`];
    // An old caller never sends a new object, so that object may require fields of its own.
    const isReached = (path) => !path.includes(".") || has.includes(path.slice(0, path.lastIndexOf(".")));
    return [
      ...has.filter((one) => !today[name].has.includes(one)).map((one) => `${name}: ${one} is gone`),
      ...today[name].needs
        .filter((one) => !needs.includes(one) && isReached(one))
        .map((one) => `${name}: ${one} is now required`),
    ];
  });
}
