import {
  invoke,
  type Answer,
  type Environment,
  type FunctionSpec,
  type Matrix,
} from "../../core/calculation/functions.js";

/** A function's result for a host, which needs a full rectangle and must never be thrown at. */
export function answersOf(
  spec: FunctionSpec,
  given: readonly (Matrix | null)[],
  environment: () => Environment,
): Answer[][] {
  if (given.length > spec.parameters.length) {
    return [[{ error: "#VALUE!", message: `There are too many arguments. Give at most ${spec.parameters.length}.` }]];
  }
  try {
    const answers = invoke(spec, given, environment());
    const width = answers.reduce((widest, { length }) => Math.max(widest, length), 1);
    return (answers.length > 0 ? answers : [[]]).map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ""));
  } catch (defect) {
    console.error(defect);
    return [[{ error: "#VALUE!", message: `The add-in failed (${String(defect)}). Report this with the formula.` }]];
  }
}
