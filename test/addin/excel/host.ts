import { ExcelWorkbook } from "../../../src/addin/excel/excel-workbook.js";
import { calculateSheet } from "./formulas.js";
import { Book, HostError, Sheet } from "./model.js";
import { loadOfficeJs } from "./office-js.js";

const PAYLOAD_LIMIT = 5 * 1024 * 1024;
const MOST_QUEUED = 50;
const WRITE = 1;
const DELAY_FOR_CELL_EDIT = 64;
const EVENT_TYPES = {
  changed: 10,
  activated: 11,
  selectionChanged: 14,
  calculated: 16,
  rowSorted: 19,
  columnSorted: 20,
};

const lower = (name) => name[0].toLowerCase() + name.slice(1);
const upper = (name) => name[0].toUpperCase() + name.slice(1);

function member(object, name) {
  if (!object) throw new TypeError(`${name} was asked of nothing`);
  if (!(lower(name) in object)) throw new TypeError(`The test host has no ${name}`);
  return lower(name);
}

/** The answer to a `load`. */
function loaded(object, paths) {
  if (object === null) return null;
  if (object.items)
    return {
      _Items: object.items().map((item) =>
        loaded(
          item,
          paths.map((path) => path.replace(/^items\//i, "")),
        ),
      ),
    };
  const result = object instanceof Sheet ? { Id: object.id } : {};
  for (const path of paths) {
    const [name, ...rest] = path.split("/");
    const value = object[member(object, name)];
    result[upper(name)] = rest.length > 0 ? loaded(value, [rest.join("/")]) : value;
  }
  return result;
}

/** Excel's half of Office.js. It runs a request's actions in order, and rolls nothing back when one fails. */
export class ExcelHost {
  readonly book: Book;
  /** The requests received. */
  syncs = 0;
  /** Called before each action; it may throw a `HostError`. */
  beforeAction: (action: { Name: string }) => void = () => {};
  private queued = 0;
  private cellEdit?: Promise<void>;

  /** Each request's kind, in order. */
  readonly requests: ("read" | "write")[] = [];
  /** Each page that has the workbook open hears of every event. */
  readonly listeners: ((type: number, message: string) => void)[] = [];
  /** Answers a recalculation's calls of custom functions. */
  callFunctions?: (calls: { id: string; args: unknown[] }[]) => Promise<unknown[][][]>;
  private readonly dirty = new Set<Sheet>();
  private calculating = Promise.resolve();

  constructor() {
    this.book = new Book((event, sheet, address) => {
      const message = JSON.stringify({ worksheetId: sheet.id, address });
      setTimeout(() => this.listeners.forEach((tell) => tell(EVENT_TYPES[event], message)));
    });
    this.book.recalculate = (sheet) => {
      if (!this.callFunctions || this.dirty.has(sheet)) return;
      this.dirty.add(sheet);
      this.book.application.calculationState = "Calculating";
      this.calculating = this.calculating.then(async () => {
        await new Promise(setImmediate);
        this.dirty.delete(sheet);
        if (await calculateSheet(sheet, this.callFunctions)) this.book.raise("calculated", sheet);
        if (this.dirty.size === 0) this.book.application.calculationState = "Done";
      });
    };
  }

  calculated() {
    return this.calculating;
  }

  sheet(idOrName: string): Sheet {
    return this.book.worksheets.getItem(idOrName);
  }

  /** The user types in a cell of the active sheet. */
  type(address: string, text: string) {
    const sheet = this.book.active;
    const { rowIndex, columnIndex } = sheet.getRange(address);
    for (const table of sheet.ownTables) if (rowIndex === table.lastRow + 1) table.rows.add();
    const isPercent = sheet.cell(rowIndex, columnIndex).format.includes("%") && /^[\d.]+$/.test(text);
    sheet.enter(rowIndex, columnIndex, isPercent ? `${text}%` : text);
    this.book.raise("changed", sheet);
  }

  /** The user starts to edit a cell, until the result is called. */
  startEditing() {
    let finish;
    this.cellEdit = new Promise((resolve) => (finish = resolve));
    return () => ((this.cellEdit = undefined), finish());
  }

  async execute(flags, body) {
    const refuse = (code) => ({ ErrorCode: code, ErrorMessage: code });
    const request = JSON.stringify(body);
    this.syncs++;
    this.requests.push(flags & WRITE ? "write" : "read");
    if (Buffer.byteLength(request) > PAYLOAD_LIMIT) return refuse("RequestPayloadSizeLimitExceeded");
    if (this.cellEdit && !(flags & DELAY_FOR_CELL_EDIT)) return refuse("InvalidOperationInCellEditMode");
    if (this.queued >= MOST_QUEUED) return refuse("GeneralException");
    this.queued++;
    await (this.cellEdit ?? new Promise(setImmediate));
    this.queued--;
    const response = JSON.stringify(this.perform(JSON.parse(request)));
    return Buffer.byteLength(response) > PAYLOAD_LIMIT
      ? refuse("ResponsePayloadSizeLimitExceeded")
      : { Body: JSON.parse(response) };
  }

  private perform({ Actions, ObjectPaths }) {
    const objects = new Map();
    const argumentsOf = ({ ArgumentInfo: { Arguments = [], ReferencedObjectPathIds = [] } = {} }) =>
      Arguments.map((value, index) =>
        ReferencedObjectPathIds[index] ? objectAt(ReferencedObjectPathIds[index]) : value,
      );
    const call = (object, step) => object[member(object, step.Name)](...argumentsOf(step));
    const follow = (path) => {
      if (path.ObjectPathType === 1) return this.book;
      const parent = objectAt(path.ParentObjectPathId);
      if (path.ObjectPathType === 4) return parent[member(parent, path.Name)];
      return call(parent, path.ObjectPathType === 5 ? { ...path, Name: "GetItem" } : path);
    };
    const objectAt = (id) => (objects.has(id) ? objects : objects.set(id, follow(ObjectPaths[id]))).get(id);
    const act = (action) => {
      const object = objectAt(action.ObjectPathId);
      // No references are kept, so a range cannot be used after its batch.
      if (action.Name === "_KeepReference") return null;
      if (action.ActionType === 1)
        return object && (object instanceof Sheet ? { Id: object.id } : object.rows ? { Id: object.name } : {});
      if (action.ActionType === 2) return loaded(object, action.QueryInfo.Select);
      if (action.ActionType === 3) return call(object, action);
      if (action.ActionType === 4) return void (object[member(object, action.Name)] = argumentsOf(action)[0]);
      throw new TypeError(`The test host has no action ${action.ActionType}`);
    };

    const body = { Results: [], TraceIds: [], Error: undefined };
    this.book.cellsWritten = 0;
    for (const [index, action] of Actions.entries()) {
      try {
        this.beforeAction(action);
        if (action.ActionType === 5) body.TraceIds.push(action.Id);
        body.Results.push({ ActionId: action.Id, Value: action.ActionType === 5 ? null : act(action) });
      } catch (error) {
        if (!(error instanceof HostError)) throw error;
        // What the earlier actions loaded is not promised.
        return { ...body, Results: [], Error: { Code: error.code, Message: error.message, ActionIndex: index } };
      }
    }
    return body;
  }
}

/** The add-in's `Workbook` on a new, empty workbook under Microsoft's object model. One at a time. */
export async function openExcel() {
  const [host, extension] = [new ExcelHost(), loadOfficeJs()];
  host.listeners.push((messageType, message) =>
    extension._testTriggerRichApiMessageEvent({
      entries: [{ messageCategory: 65536, messageType, targetId: "Workbook", message }],
    }),
  );
  extension.SessionBase._overrideSession = {
    _resolveRequestUrlAndHeaderInfo: async () => ({ url: "local", headers: {} }),
    _createRequestExecutorOrNull: () => ({ executeAsync: (_, flags, { Body }) => host.execute(flags, Body) }),
  };
  const workbook = new ExcelWorkbook();
  await workbook.sheets();
  return { host, workbook };
}
