import { associateFunctions } from "../../../src/addin/excel/functions.js";
import { functionMetadata } from "../../../src/addin/excel/metadata.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { InputError } from "../../../src/core/values/problems.js";
import { FUNCTIONS } from "../../../src/features/catalog.js";
import { setGlobal } from "../../support/lifecycle.js";

class CellError {
  constructor(
    readonly code,
    readonly message?,
  ) {}
}

const environment = () => ({ figures: new Figures() });

/** Calls functions as Excel does: null for each omitted argument, then an invocation object. */
function excel(functions = FUNCTIONS, ready = Promise.resolve()) {
  const associated = new Map();
  const ErrorCode = { invalidValue: "#VALUE!", notAvailable: "#N/A" };
  setGlobal("CustomFunctions", { Error: CellError, ErrorCode, associate: (id, run) => associated.set(id, run) });
  associateFunctions(functions, Promise.resolve({ ready, environment }));
  return (id, ...args) => {
    const { parameters } = functions.find((spec) => spec.id === id);
    return associated.get(id)(...parameters.map((_, index) => args[index] ?? null), { address: "Sheet1!A1" });
  };
}

const giving = (run) => [{ id: "X", description: "", parameters: [], example: "", run }];

/** Saved workbooks hold these, so none may be renamed or removed. */
const RELEASED_IDS = `
  MPP.FEEDCOST MPP.MONTHMARGIN MPP.MARGIN MPP.PREMIUM MPP.PAYMENT MPP.HISTORY MPP.SEASONALHISTORY MPP.HERDHISTORY
  MPP.INCREASEDHISTORY MPP.WAIVER MPP.REFUND MPP.BALANCE ARCIC.BENCHMARK ARCIC.RATE ARCIC.PAYMENT PILOT.SUPPLEMENT
  ARCCO.RATE ARCCO.FORMULA ARCCO.PAYMENT PLC.RATE PLC.PAYMENT DMC.FEEDCOST DMC.MARGIN DMC.HISTORY DMC.PREMIUM
  DMC.PAYMENT DMC.COLLECTION DMC.SUPPLEMENTALHISTORY DMC.SUPPLEMENTALPREMIUM DMC.SUPPLEMENTALPAYMENT MILC.RATE
  MILC.PAYMENT CTAP.PAYMENT DCP.PAYMENT DCP.OVERPAYMENT PATHH.PAYMENT PLIP.PAYMENT FSCSC.PAYMENT OTECP.PAYMENT
  PARP.PAYMENT SMHPP.PAYMENT NET PROMPTPAY.INTEREST AGI.GAIN.DUE AGI.GAIN.INTEREST AGI.GAIN.WAIVED AGI.GAIN.REVERSED
  AGI.CONTRACT.LIMIT AGI.CONTRACT.REFUND FSFL.INSTALLMENT FSFL.INTEREST FSFL.DAILYINTEREST FSFL.LIMIT FSFL.SCHEDULE
  OLYMPIC PRICE PARAMETER PAYMENTS EXPLAIN`;

describe("custom functions in Excel", () => {
  it("answers with a matrix, and takes an omitted argument", async () => {
    expect(await excel()("OLYMPIC", [[1, 2, 3, 10]])).toEqual([[2.5]]);
    expect(await excel()("OLYMPIC", [[1, 2, 3, 10]], [[0]])).toEqual([[3]]);
  });

  it.each([0, null, ""])("never takes a blank passed as %j for a value", async (blank) => {
    const [[answer]] = await excel()("OLYMPIC", [[5, blank, 7, 8]]);
    expect(answer).toEqual(new CellError("#VALUE!", expect.stringContaining("blank")));
  });

  it("makes one error cell of a bad row, and empty text of an empty one", async () => {
    const rows = [
      [1, 2, 3],
      [1, new CellError("#DIV/0!"), 3],
      ["", null, ""],
      [4, 5, 6],
    ];
    expect(await excel()("OLYMPIC", rows)).toEqual([
      [2],
      [new CellError("#VALUE!", expect.stringContaining("#DIV/0!"))],
      [""],
      [5],
    ]);
  });

  it("gives #N/A with a message for a missing figure", async () => {
    expect(await excel()("PRICE", [[2099]], [["Corn"]])).toEqual([
      [new CellError("#N/A", expect.stringContaining("2099"))],
    ]);
  });

  it("returns a full rectangle with no null", async () => {
    expect(await excel(giving(() => [["a", 1], [null]]))("X")).toEqual([
      ["a", 1],
      ["", ""],
    ]);
    expect(await excel(giving(() => []))("X")).toEqual([[""]]);
  });

  it("turns a defect into an error cell, and shortens a long message", async () => {
    const logged = jest.spyOn(console, "error").mockImplementation(() => {});
    const failing = (error) =>
      excel(
        giving(() => {
          throw error;
        }),
      )("X");
    expect(await failing(new TypeError("oops"))).toEqual([[new CellError("#VALUE!", expect.stringContaining("oops"))]]);
    expect((await failing(new InputError("x".repeat(300), "y")))[0][0].message).toHaveLength(255);
    logged.mockRestore();
  });

  it("waits for the loaded figures", async () => {
    let load;
    const run = jest.fn(() => [[1]]);
    const answer = excel(giving(run), new Promise((resolve) => (load = resolve)))("X");
    await new Promise(setImmediate);
    expect(run).not.toHaveBeenCalled();
    load();
    expect(await answer).toEqual([[1]]);
  });

  it("starts in an edition that has no custom functions", () => {
    expect(() => associateFunctions(FUNCTIONS, new Promise(() => {}))).not.toThrow();
  });

  it("keeps every id that a workbook may hold", () => {
    expect(FUNCTIONS.map(({ id }) => id)).toEqual(expect.arrayContaining(RELEASED_IDS.trim().split(/\s+/)));
  });

  it("describes every function within Excel's rules", () => {
    const { functions } = functionMetadata(FUNCTIONS);
    expect(new Set(functions.map(({ id }) => id)).size).toBe(FUNCTIONS.length);
    for (const { id, description, parameters } of functions) {
      expect(id).toMatch(/^[A-Z][A-Z\d.]{2,127}$/);
      expect(description).not.toBe("");
      expect(new Set(parameters.map(({ name }) => name)).size, id).toBe(parameters.length);
      // Excel does not support a required parameter after an optional one.
      expect(parameters.map(({ optional }) => Number(optional)).join(""), id).not.toContain("10");
      for (const parameter of parameters) expect(parameter).toMatchObject({ type: "any", dimensionality: "matrix" });
    }
  });
});
