import { mountPane } from "../addin/pane/mount.js";
import { startRuntime } from "../addin/runtime.js";
import { cellAddress } from "../core/grid.js";
import { FUNCTIONS } from "../programs/catalog.js";
import { element, startBar } from "./bar.js";
import { registerFunctions } from "./functions.js";
import { UniverWorkbook } from "./univer-workbook.js";
import { readTypedPercentages, startUniver } from "./univer.js";
import "./workbench.css";

const engine = startUniver(element("grid"));
const workbook = new UniverWorkbook(engine);
const runtime = startRuntime(workbook);
const messageAt = registerFunctions(engine, FUNCTIONS, () => runtime.environment());
readTypedPercentages(engine);
mountPane(element("pane"), runtime);
startBar(workbook);
void runtime.ready.then(() => workbook.recalculate());

async function showMessage(): Promise<void> {
  const selection = await workbook.selection();
  const message = messageAt(selection);
  element("status").textContent = message ? `${cellAddress(selection.row, selection.column)}: ${message}` : "";
}
workbook.onSelect(() => void showMessage());
engine.api.getFormula().calculationResultApplied(() => void showMessage());

element("pane").addEventListener("focusin", () => void workbook.finishTyping());

// The grid keeps Tab for moving between cells, so F6 leaves it, as in Excel.
function switchFocus(event: KeyboardEvent): void {
  if (event.key !== "F6") return;
  event.preventDefault();
  const inPane = element("pane").contains(document.activeElement);
  if (inPane) engine.focusGrid();
  else element("pane").querySelector<HTMLElement>("button:enabled, a[href], input:enabled, select:enabled")?.focus();
}
addEventListener("keydown", switchFocus, { capture: true });

Object.assign(window, { workbench: { workbook, univerAPI: engine.api } });
