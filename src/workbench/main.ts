import { mountPane } from "../addin/pane/mount.js";
import { startRuntime } from "../addin/sheets/runtime.js";
import { WORKBOOK_FUNCTIONS } from "../addin/sheets/sheet-functions.js";
import { cellAddress } from "../core/tables/grid.js";
import { element, startBar } from "./bar.js";
import { shareFocus } from "./focus.js";
import { registerFunctions } from "./functions.js";
import { showMarks } from "./marks.js";
import { treatPercentagesAsExcelDoes } from "./percentages.js";
import { spareFrozenRows } from "./sorting.js";
import { enterAsExcelDoes } from "./tabbing.js";
import { UniverWorkbook } from "./univer-workbook.js";
import { startUniver } from "./univer.js";
import "./workbench.css";

const engine = startUniver(element("grid"));
const workbook = new UniverWorkbook(engine);
const runtime = startRuntime(workbook);
const messageAt = registerFunctions(engine, WORKBOOK_FUNCTIONS, () => runtime.environment());
treatPercentagesAsExcelDoes(engine);
enterAsExcelDoes(engine);
spareFrozenRows(engine);
showMarks(engine);
shareFocus(engine, element("pane"), () => void workbook.finishTyping());
mountPane(element("pane"), runtime);
startBar(workbook, runtime);
// Univer would wait for each cell in turn, so FSA.RECORDED answers at once and is calculated again.
runtime.environment().recorded?.changes.add(() => void workbook.recalculate());
void runtime.ready.then(() => workbook.recalculate());

async function showMessage(): Promise<void> {
  const selection = await workbook.selection();
  const message = messageAt(selection);
  element("status").textContent = message ? `${cellAddress(selection.row, selection.column)}: ${message}` : "";
}
workbook.onSelect(() => void showMessage());
engine.api.getFormula().calculationResultApplied(() => void showMessage());

Object.assign(window, { workbench: { workbook, univerAPI: engine.api } });
