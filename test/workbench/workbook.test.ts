import { describeBrowser, typeInCell } from "../support/browser.js";
import { workbookContract } from "../addin/excel/contract.js";
import { look, useWorkbench, workbookIn } from "./page.js";

declare const workbench;

describeBrowser("the Workbook contract, on Univer", () => {
  const open = useWorkbench();
  let page;
  beforeAll(async () => void ({ page } = await open()));
  const reset = (date1904) =>
    page.evaluate(
      (date1904) =>
        workbench.workbook.open({ date1904, sheets: [{ name: "Sheet1", rows: [], columns: [] }], settings: {} }),
      date1904,
    );
  workbookContract(async () => {
    await reset(false);
    return {
      workbook: workbookIn(page),
      type: (address, text) => typeInCell(page, address, text),
      look: (address) => look(page, address),
      rename: (id, name) =>
        page.evaluate(
          ([id, name]) => void workbench.univerAPI.getActiveWorkbook().getSheetBySheetId(id).setName(name),
          [id, name],
        ),
      remove: (id) => page.evaluate((id) => workbench.univerAPI.getActiveWorkbook().deleteSheet(id), id),
      protect: (id) =>
        page.evaluate(
          (id) => workbench.univerAPI.getActiveWorkbook().getSheetBySheetId(id).getWorksheetPermission().protect(),
          id,
        ),
      use1904: () => reset(true),
      cancel: (method, argument) =>
        page.evaluate(
          ([method, json]) => {
            const stop = new AbortController();
            const pacing = { signal: stop.signal, onProgress: () => stop.abort() };
            return workbench.workbook[method](JSON.parse(json), pacing).then(
              () => "finished",
              ({ name }) => name,
            );
          },
          [method, JSON.stringify(argument)],
        ),
      async listen() {
        const listener = await page.evaluateHandle(() => {
          const heard = [];
          const { workbook } = workbench;
          return {
            heard,
            stops: [
              workbook.onEdit((id, cause) => cause === "edit" && heard.push(id)),
              workbook.onSelect(() => heard.push("select")),
            ],
          };
        });
        return {
          heard: () => listener.evaluate(({ heard }) => heard),
          stop: () => listener.evaluate(({ stops }) => stops.forEach((stop) => stop())),
        };
      },
    };
  });
});
