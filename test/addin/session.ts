import { associateFunctions } from "../../src/addin/excel/functions.js";
import { startRuntime } from "../../src/addin/sheets/runtime.js";
import { WORKBOOK_FUNCTIONS } from "../../src/addin/sheets/sheet-functions.js";
import { cellAddress } from "../../src/core/tables/grid.js";
import { setGlobal } from "../support/lifecycle.js";
import { testServer } from "../support/server.js";
import { openExcel } from "./excel/host.js";

/** The add-in's own logic on Microsoft's object model, signed in to a real server. */
export async function openAddIn({ functions = true } = {}) {
  const [{ host, workbook }, server, kept] = [await openExcel(), await testServer(), new Map()];
  const runtime = startRuntime(workbook, server.url, {
    get: async (key) => kept.get(key),
    update: async (key, change) => void kept.set(key, change(kept.get(key))),
  });
  const [associated, calls] = [new Map(), []];
  if (functions) {
    const Failure = class {
      constructor(readonly code) {}
    };
    const ErrorCode = { invalidValue: "#VALUE!", notAvailable: "#N/A" };
    setGlobal("CustomFunctions", { Error: Failure, ErrorCode, associate: (id, run) => associated.set(id, run) });
    associateFunctions(WORKBOOK_FUNCTIONS, Promise.resolve(runtime));
    host.callFunctions = (all) => (
      calls.push(all.length),
      Promise.all(all.map(({ id, args }) => associated.get(id)(...args)))
    );
  }
  await runtime.ready;
  await runtime.connect();
  const column = async (header) => {
    await host.calculated();
    const { rows } = await workbook.read(host.book.active.id);
    const at = rows.findIndex((cells) => cells.includes("Customer number"));
    return rows.slice(at + 1).map((cells) => cells[rows[at].indexOf(header)] ?? null);
  };
  const address = (header, row) => cellAddress(row - 1, host.book.active.getRange("A3:CZ3").values[0].indexOf(header));
  return { host, workbook, server, runtime, calls, column, address };
}
