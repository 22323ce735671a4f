import { Decimal } from "../core/values/decimal.js";
import {
  invoke,
  NAMESPACE,
  signature,
  type Answer,
  type FunctionSpec,
  type Matrix,
} from "../core/calculation/functions.js";
import { InputError } from "../core/values/problems.js";
import { plural, quoted } from "../core/values/text.js";
import { csvLines } from "../files/write-csv.js";
import { FUNCTIONS } from "../features/catalog.js";
import { figuresOf, gridsOf, type InputOptions } from "./inputs.js";
import { EXIT, note, type Exit } from "./terminal.js";

/** Values stay text, so that no amount passes through a float. */
async function matrixOf(argument: string, isList: boolean): Promise<Matrix> {
  if (argument.startsWith("@")) return (await gridsOf(argument.slice(1)))[0]?.rows ?? [];
  const inner = /^\{(.*)\}$/.exec(argument)?.[1] ?? (isList ? argument : undefined);
  return inner === undefined ? [[argument]] : inner.split(";").map((row) => row.split(","));
}

/** A list may also be spelled as loose values, which then run to the end of the call. */
function gatherList(spec: FunctionSpec, args: readonly string[]): readonly string[] {
  const at = spec.parameters.findIndex(({ shape }) => shape === "list");
  return at < 0 || args.length <= at || /[{,@]/.test(args[at] ?? "")
    ? args
    : [...args.slice(0, at), args.slice(at).join(",")];
}

function cellOf(answer: Answer): string | boolean {
  return typeof answer === "object"
    ? answer.error
    : typeof answer === "number"
      ? new Decimal(answer).toString()
      : answer;
}

export async function fn(name: string | undefined, loose: readonly string[], options: InputOptions): Promise<Exit> {
  if (name === undefined) {
    process.stdout.write(
      csvLines([["function", "description"], ...FUNCTIONS.map((spec) => [signature(spec), spec.description])]),
    );
    return EXIT.clean;
  }
  const spec = FUNCTIONS.find(({ id }) => [id, `${NAMESPACE}.${id}`].includes(name.toUpperCase()));
  if (!spec) throw new InputError(`${quoted(name)} is not a function.`, "Run fsa-pay fn for the list.");
  const args = gatherList(spec, loose);
  const least = spec.parameters.findLastIndex(({ column }) => column.need !== "optional") + 1;
  if (args.length < least || args.length > spec.parameters.length) {
    throw new InputError(
      `The function does not take ${plural(args.length, "argument")}.`,
      `Call it as ${signature(spec)}.`,
    );
  }
  const given = await Promise.all(
    args.map((argument, index) => matrixOf(argument, spec.parameters[index]?.shape === "list")),
  );
  const answers = invoke(spec, given, { figures: await figuresOf(options) });
  process.stdout.write(csvLines(answers.map((row) => row.map(cellOf))));
  const errors = answers.flat().filter((answer) => typeof answer === "object");
  for (const { message } of errors) note(`${NAMESPACE}.${spec.id}: ${message}`);
  return errors.length > 0 ? EXIT.findings : EXIT.clean;
}
