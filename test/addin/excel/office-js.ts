import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

const manifest = readFileSync("manifest.xml", "utf8");

/** The requirement sets that the manifest asks for, by name. */
export const REQUIRED = new Map(
  [...manifest.matchAll(/<Set Name="(\w+)" MinVersion="([\d.]+)"/g)].map(([, name, version]) => [name, version]),
);

/** Only those sets are supported, so Microsoft's own checks refuse anything newer. */
function isSetSupported(name, version = "1.1") {
  if (name === "DelayForCellEdit" || name === "CustomFunctions") return true;
  return REQUIRED.has(name) && String(version).localeCompare(REQUIRED.get(name), "en", { numeric: true }) <= 0;
}

/** Stands in for the page loader's objects, which the library decorates as it starts. */
function anything() {
  return new Proxy(function () {}, {
    get: (target, key) => (typeof key === "symbol" ? undefined : (target[key] ??= anything())),
    apply: () => anything(),
  });
}

let library;

/** Microsoft's object model, unmodified, as the globals `Excel` and `OfficeExtension`. */
export function loadOfficeJs() {
  if (!library) {
    const file = require.resolve("@microsoft/office-js/dist/excel-web-16.00.js");
    const Office = { context: { requirements: { isSetSupported } }, onReady: () => new Promise(() => {}) };
    library = {
      OSF: anything(),
      Strings: anything(),
      Office,
      Microsoft: anything(),
      console,
      setTimeout,
      clearTimeout,
      Promise,
    };
    Object.assign(library, { window: library, navigator: { userAgent: "" } });
    runInNewContext(readFileSync(file, "utf8"), library, { filename: file });
    // The library replaces this object as it starts.
    library.Office = Office;
    library.OfficeExtension.CommonUtility._doApiNotSupportedCheck = true;
    library.OfficeExtension._testSetRichApiMessageReadyImpl(() => Promise.resolve());
  }
  Object.assign(globalThis, { Office: library.Office, Excel: library.Excel, OfficeExtension: library.OfficeExtension });
  return library.OfficeExtension;
}
