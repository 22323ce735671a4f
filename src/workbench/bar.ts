import type { Runtime } from "../addin/sheets/runtime.js";
import { openProgramSheet } from "../addin/sheets/actions.js";
import { InputError } from "../core/values/problems.js";
import type { StyledWorkbook } from "../files/styled-workbook.js";
import type { UniverWorkbook } from "./univer-workbook.js";

const UNTITLED = "Book1.xlsx";
const EMPTY: StyledWorkbook = { sheets: [{ name: "Sheet1", rows: [], columns: [] }], settings: {} };

export function element<T extends HTMLElement = HTMLElement>(name: string): T {
  return document.getElementById(`workbench-${name}`) as T;
}

/** Runs a command of the bar, saying that it is under way and then why it failed, if it did. */
async function perform(doing: string, work: () => Promise<void>): Promise<void> {
  const notice = element("notice");
  notice.textContent = `${doing}…`;
  try {
    await work();
    notice.textContent = "";
  } catch (error) {
    if (!(error instanceof InputError)) console.error(error);
    const why = error instanceof InputError ? `${error.message} ${error.remedy}` : String(error);
    notice.textContent = `${doing} failed. ${why}`;
  }
}

async function fillSamples(runtime: Runtime): Promise<void> {
  const { sampleSheets } = await import("../addin/sheets/samples.js");
  const menu = element("samples");
  const buttons = sampleSheets().map((spec) => {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: spec.name });
    button.addEventListener("click", () => {
      menu.hidePopover();
      void perform(`Adding ${spec.name}`, () => openProgramSheet(runtime, spec));
    });
    return button;
  });
  menu.replaceChildren(...buttons);
}

/** New, Open, Save and Samples. */
export function startBar(workbook: UniverWorkbook, runtime: Runtime): void {
  let fileName = UNTITLED;
  let unsaved = false;
  const show = (name: string, changed: boolean): void => {
    [fileName, unsaved] = [name, changed];
    element("file").textContent = changed ? `${name} (not saved)` : name;
  };
  const mayDiscard = (): boolean => !unsaved || confirm(`${fileName} has changes that are not saved. Discard them?`);
  const onClick = (name: string, handle: () => unknown): void =>
    element(name).addEventListener("click", () => void workbook.finishTyping().then(handle));

  const open = async (name: string, contents: StyledWorkbook): Promise<void> => {
    await workbook.open(contents);
    show(name.replace(/(\.\w+)?$/, ".xlsx"), false);
  };
  const save = async (): Promise<void> => {
    const { writeStyledWorkbook } = await import("../files/styled-workbook-write.js");
    await workbook.offerWorkbook(fileName, await writeStyledWorkbook(await workbook.contents()));
    show(fileName, false);
  };

  const picker = element<HTMLInputElement>("picker");
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    if (file && mayDiscard()) {
      void perform(`Opening ${file.name}`, async () => {
        const { readStyledWorkbook } = await import("../files/styled-workbook-read.js");
        await open(file.name, await readStyledWorkbook(new Uint8Array(await file.arrayBuffer()), file.name));
      });
    }
    picker.value = "";
  });
  onClick("new", () => mayDiscard() && perform("Starting a workbook", () => open(UNTITLED, EMPTY)));
  onClick("open", () => picker.click());
  onClick("save", () => perform("Saving", save));
  onClick("switch", () => {
    element("switch").textContent = document.body.classList.toggle("shows-sheet") ? "Show pane" : "Show sheet";
  });
  element("samples").addEventListener("beforetoggle", () => {
    if (!element("samples").hasChildNodes()) void perform("Loading the samples", () => fillSamples(runtime));
  });
  workbook.changes.add(() => show(fileName, true));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  show(UNTITLED, false);
}
