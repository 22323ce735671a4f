import type { Answer, FunctionSpec, Matrix } from "../../core/calculation/functions.js";
import type { Cell } from "../../core/tables/grid.js";
import { answersOf } from "../host/answers.js";
import { recordedFunction } from "../sheets/recorded-totals.js";
import type { Runtime } from "../sheets/runtime.js";

/** Excel shows no more of a message than this. */
const LONGEST_MESSAGE = 255;

let calls = 0;

/** How often Excel has called any of the functions. */
export function functionCalls(): number {
  return calls;
}

/** An error in a cell arrives as an object. */
function toCell(value: unknown): Cell {
  if (value === null || value === undefined || value === "") return null;
  return typeof value === "object" ? ((value as CustomFunctions.Error).code ?? "#VALUE!") : (value as Cell);
}

function toMatrix(argument: unknown): Matrix | null {
  if (argument === null || argument === undefined) return null;
  return Array.isArray(argument) ? argument.map((row: unknown[]) => row.map(toCell)) : [[toCell(argument)]];
}

function toResult(answer: Answer): Cell | CustomFunctions.Error {
  if (typeof answer !== "object") return answer;
  const { notAvailable, invalidValue } = CustomFunctions.ErrorCode;
  const { error, message } = answer;
  const shown = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE - 1)}…` : message;
  return new CustomFunctions.Error(error === "#N/A" ? notAvailable : invalidValue, shown);
}

export function associateFunctions(
  functions: readonly FunctionSpec[],
  starting: Promise<Pick<Runtime, "ready" | "environment">>,
): void {
  // Some editions of Excel have no custom functions; the pane works without them.
  if (typeof CustomFunctions === "undefined") return;
  for (const spec of functions) {
    CustomFunctions.associate(spec.id, async (...args: unknown[]) => {
      calls++;
      const runtime = await starting;
      await runtime.ready;
      // Excel adds an argument of its own at the end.
      const given = args.slice(0, spec.parameters.length).map(toMatrix);
      const answer = (): Answer[][] => answersOf(spec, given, () => runtime.environment());
      const first = answer();
      const waited = spec === recordedFunction && runtime.environment().recorded?.pending;
      return (waited ? await waited.then(answer) : first).map((row) => row.map(toResult));
    });
  }
}
