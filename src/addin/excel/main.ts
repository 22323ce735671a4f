import { mountPane } from "../pane/mount.js";
import { type Runtime, startRuntime } from "../sheets/runtime.js";
import { WORKBOOK_FUNCTIONS } from "../sheets/sheet-functions.js";
import { ExcelWorkbook } from "./excel-workbook.js";
import { associateFunctions } from "./functions.js";
import { associateRibbon } from "./ribbon.js";
import "./taskpane.css";

function explainOutsideExcel(): void {
  document.getElementById("outside")?.removeAttribute("hidden");
}

function officeBackground(): string | undefined {
  try {
    return Office.context.officeTheme?.bodyBackgroundColor;
  } catch {
    // Where the host has no theme to give, asking for it throws.
    return undefined;
  }
}

function start(): void {
  const runtime = new Promise<Runtime>((resolve) => {
    void Office.onReady().then(({ host }) => {
      if (host !== Office.HostType.Excel) return explainOutsideExcel();
      const started = startRuntime(new ExcelWorkbook());
      resolve(started);
      mountPane(document.getElementById("pane") as HTMLElement, started, officeBackground);
      // So that this workbook's functions and checks run from now on before the pane is opened.
      return Office.addin.setStartupBehavior(Office.StartupBehavior.load);
    });
  });
  // Excel may call either before it reports that it is ready.
  associateFunctions(WORKBOOK_FUNCTIONS, runtime);
  associateRibbon(runtime);
}

if (typeof Office === "undefined") explainOutsideExcel();
else start();
