// The calculation core. It does no I/O, so it runs in Node and in a browser.
export { calculate, type CalculateOptions, type Calculation } from "./core/calculate.js";
export { Decimal } from "./core/decimal.js";
export { Figures, type FigureRow } from "./core/figures.js";
export type { Grid } from "./core/grid.js";
export { InputError, type Problem } from "./core/problems.js";
export { inputColumns, type Program } from "./core/program.js";
export { Row, type RowValues } from "./core/row.js";
export { readTable } from "./core/table.js";
export { FIGURE_TABLES, FUNCTIONS } from "./payments/catalog.js";
export { programById, PROGRAMS, RULES_VERSION } from "./programs/catalog.js";
