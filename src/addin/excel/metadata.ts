import { parameterName, type FunctionSpec } from "../../core/calculation/functions.js";

/** The content of `functions.json`. Everything is a matrix of `any`, so that Excel converts nothing on the way. */
export function functionMetadata(functions: readonly FunctionSpec[]): object {
  return {
    // Otherwise one error in a range would make the whole result an error, without the function being called.
    allowErrorForDataTypeAny: true,
    functions: functions.map(({ id, description, parameters }) => ({
      id,
      name: id,
      description,
      parameters: parameters.map((parameter) => ({
        name: parameterName(parameter),
        description: parameter.column.help,
        type: "any",
        dimensionality: "matrix",
        optional: parameter.column.need === "optional",
      })),
      result: { type: "any", dimensionality: "matrix" },
    })),
  };
}
