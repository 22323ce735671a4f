import type { FigureTable } from "../core/figures.js";
import type { FunctionSpec } from "../core/functions.js";
import { InputError } from "../core/problems.js";
import type { Program } from "../core/program.js";
import { listOf, quoted } from "../core/text.js";
import { arcCoFunctions } from "./arc-co/functions.js";
import { arcIc } from "./arc-ic/index.js";
import { withGeneralFunctions } from "./general-functions.js";
import { mpp } from "./mpp/index.js";
import { pilotArcCo } from "./pilot-arc-co/index.js";

export const PROGRAMS: readonly Program[] = [mpp, arcIc, pilotArcCo];

/** Sent with each batch, since Excel may keep old code for a day. Raise it when any formula or built-in figure changes. */
export const RULES_VERSION = "1";

export const FIGURE_TABLES: readonly FigureTable[] = [...new Set(PROGRAMS.flatMap((program) => program.tables))];

export const FUNCTIONS: readonly FunctionSpec[] = withGeneralFunctions(PROGRAMS, FIGURE_TABLES, [
  ...PROGRAMS.flatMap((program) => program.functions),
  ...arcCoFunctions,
]);

export function programById(id: string): Program {
  const program = PROGRAMS.find((one) => one.id === id);
  if (!program)
    throw new InputError(
      `${quoted(id)} is not a program.`,
      `Use ${listOf(
        PROGRAMS.map((one) => one.id),
        "or",
      )}.`,
    );
  return program;
}
