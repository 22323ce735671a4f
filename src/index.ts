// The calculation core. It does no I/O, so it runs in Node and in a browser.
export { calculate, type CalculateOptions, type Calculation } from "./core/calculation/calculate.js";
export { Decimal } from "./core/values/decimal.js";
export { Figures, type FigureRow } from "./core/tables/figures.js";
export type { Grid } from "./core/tables/grid.js";
export { InputError, type Problem } from "./core/values/problems.js";
export { inputColumns, type Program } from "./core/calculation/program.js";
export { Row, type RowValues } from "./core/tables/row.js";
export { readTable } from "./core/tables/table.js";
export { FIGURE_TABLES, FUNCTIONS } from "./features/catalog.js";
export { programById, PROGRAMS, RULES_VERSION } from "./programs/catalog.js";
