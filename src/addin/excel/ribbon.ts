import type { Runtime } from "../sheets/runtime.js";

/**
 * The view that each `FunctionName` of the manifest opens. The Open button is a `ShowTaskpane` action instead, since
 * `showAsTaskpane` shows the page that such an action names.
 */
export const RIBBON_ACTIONS: Readonly<Record<string, Parameters<Runtime["show"]>[0]>> = {
  showImport: "import",
  showReview: "review",
  showConfirm: "confirm",
  showWorklist: "worklist",
  showReports: "reports",
};

export function associateRibbon(runtime: Promise<Pick<Runtime, "show">>): void {
  for (const [action, view] of Object.entries(RIBBON_ACTIONS)) {
    Office.actions.associate(action, (event: Office.AddinCommands.Event) => {
      void runtime
        .then((started) => started.show(view))
        .then(() => Office.addin.showAsTaskpane())
        // Until then Excel runs no other button.
        .finally(() => event.completed());
    });
  }
}
