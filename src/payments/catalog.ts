// Everything that the programs and the payment process offer together.
import type { FigureTable } from "../core/figures.js";
import type { FunctionSpec } from "../core/functions.js";
import { PROGRAMS } from "../programs/catalog.js";
import { withGeneralFunctions } from "../programs/general-functions.js";
import { DEBT_TABLES } from "./debts/figures.js";
import { debtFunctions } from "./debts/functions.js";
import { PAYMENT_TABLES } from "./figures.js";
import { paymentFunctions } from "./functions.js";
import { loanFunctions } from "./loans/functions.js";

export const FIGURE_TABLES: readonly FigureTable[] = [
  ...new Set(PROGRAMS.flatMap((program) => program.tables)),
  ...PAYMENT_TABLES,
  ...DEBT_TABLES,
];

export const FUNCTIONS: readonly FunctionSpec[] = withGeneralFunctions(FIGURE_TABLES, [
  ...PROGRAMS.flatMap((program) => program.functions),
  ...paymentFunctions,
  ...debtFunctions,
  ...loanFunctions,
]);
