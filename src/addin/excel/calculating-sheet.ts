// What makes a new sheet work like one that an Excel user built: its table, formulas, colours, help and checks.
import { columnLetters } from "../../core/tables/grid.js";
import { markFormula, ROWS_TO_GROW, type ShapedSheet } from "../../core/tables/sheet-formulas.js";
import { FIRST_DATA_ROW, HEADER_ROW, MARKS, SHEET_COLORS, type SheetSpec } from "../../core/tables/sheet.js";
import { runsOf } from "../host/conventions.js";

/** Excel refuses a longer title or message for a cell's help. */
const [LONGEST_TITLE, LONGEST_HELP] = [32, 255];

export function freeTableName({ calculation, tableName }: SheetSpec, taken: readonly string[]): string {
  const [base, used] = [
    tableName ?? (calculation?.related ? "Payments" : "Records"),
    new Set(taken.map((name) => name.toLowerCase())),
  ];
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? base : `${base}_${copy}`;
    if (!used.has(name.toLowerCase())) return name;
  }
}

/** A table has at least one row. */
export function tableHeight({ rows }: SheetSpec): number {
  return Math.max(1, rows.length);
}

/** Help for each input, and a warning for text where a number or a date belongs. */
export function addGuidance(sheet: Excel.Worksheet, { columns, spareRows }: ShapedSheet, height: number): void {
  columns.forEach(({ header, help, takes, choices }, index) => {
    if (!spareRows || !help) return;
    const { dataValidation } = sheet.getRangeByIndexes(FIRST_DATA_ROW, index, height, 1);
    if (takes && !choices?.length) {
      const rule = { formula1: takes === "date" ? 1 : -1e12, operator: "GreaterThan" } as const;
      const message =
        takes === "date" ? "Write month, day and year, such as 09/28/2016." : "Enter a number, with no words.";
      dataValidation.rule = { decimal: rule };
      dataValidation.errorAlert = { showAlert: true, style: "Warning", title: `Not a ${takes}`, message };
    }
    dataValidation.prompt = {
      showPrompt: true,
      title: header.slice(0, LONGEST_TITLE),
      message: help.slice(0, LONGEST_HELP),
    };
  });
}

function addMarks(sheet: Excel.Worksheet, { stored: { first, last }, rows, notes = 0 }: ShapedSheet): void {
  const cells = sheet.getRangeByIndexes(FIRST_DATA_ROW, first, rows.length + ROWS_TO_GROW, last - first + 1);
  // The rule that is added last comes first.
  for (const tone of ["warning", "error"] as const) {
    const { custom } = cells.conditionalFormats.add("Custom");
    custom.rule.formula = `=${markFormula(MARKS[tone], first, notes)}`;
    custom.format.fill.color = SHEET_COLORS[tone];
  }
}

/** The table comes first, since the formulas name it. */
export function addCalculation(sheet: Excel.Worksheet, spec: ShapedSheet): void {
  const [{ table, columns, total }, height] = [spec, tableHeight(spec)];
  if (!table) return;
  const cells = sheet.getRangeByIndexes(HEADER_ROW, table.first, height + 1, table.last - table.first + 1);
  sheet.tables.add(cells, true).set({ name: table.name, style: "TableStyleLight1", showBandedRows: false });
  columns.forEach(({ formula, spill }, index) => {
    if (formula)
      sheet.getRangeByIndexes(FIRST_DATA_ROW, index, height, 1).formulas = Array.from({ length: height }, () => [
        formula,
      ]);
    if (spill) sheet.getCell(HEADER_ROW, index).formulas = [[spill]];
  });
  if (total) {
    const above = sheet.getRangeByIndexes(0, total.column, 2, 1);
    above.numberFormat = [["General"], [columns[total.column]?.format]];
    above.formulas = [["Total"], [total.formula]];
    above.format.set({ horizontalAlignment: "Right", font: { bold: true } });
  }
  if (spec.calculation) addMarks(sheet, spec);
  for (const { first, count } of runsOf(columns.flatMap(({ folded }, index) => (folded ? index : [])))) {
    const folded = sheet.getRange(`${columnLetters(first)}:${columnLetters(first + count - 1)}`);
    folded.group("ByColumns");
    folded.columnHidden = true;
  }
}
