import { cellAddress } from "../../../src/core/tables/grid.js";

// A workbook that answers Microsoft's object model, with Excel's documented limits and conversions.
// A member that is not declared here fails the call.

export class HostError extends Error {
  constructor(readonly code: string) {
    super(`Excel's ${code}`);
  }
}

function check(holds, code = "InvalidArgument") {
  if (!holds) throw new HostError(code);
}

const column = (letters) => [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
const BLANK = { value: "", format: "General" };

/** What Excel makes of an entry, typed or written. */
function entered(entry, format) {
  if (typeof entry === "string" && entry.startsWith("'")) return { value: entry.slice(1) };
  if (format === "@") return { value: String(entry) };
  if (typeof entry !== "string" || entry === "") return { value: entry };
  if (!Number.isNaN(Number(entry))) return { value: Number(entry) };
  if (/^[\d.]+%$/.test(entry)) return { value: Number(`${entry.slice(0, -1)}e-2`) };
  if (/^(true|false)$/i.test(entry)) return { value: /true/i.test(entry) };
  return /^[=+-]/.test(entry) ? { value: "", formula: entry } : { value: entry };
}

export class Sheet {
  visibility = "Visible";
  protection = { protected: false };
  /** Sparse, by row and column. */
  cells = [];
  widths = [];
  merged = [];
  gridlines = true;
  frozenRows = 0;
  filteredOut = new Set();
  validations = [];
  drawn = [];
  frozenColumns = 0;
  hiddenColumns = new Set();
  grouped = [];
  prompts = [];
  rules = [];
  ownTables = [];
  freezePanes = {
    freezeRows: (count) => this.freezePanes.freezeAt({ rowCount: count, columnCount: 0 }),
    freezeAt: ({ rowCount, columnCount }) => {
      check(this.book.hasFocus, "GeneralException");
      [this.frozenRows, this.frozenColumns] = [rowCount, columnCount];
    },
  };
  tables = {
    items: () => this.ownTables,
    getItem: (name) => this.ownTables.find((one) => one.name === name),
    add: (range) => (this.ownTables.push(new Table(range)), this.ownTables.at(-1)),
  };
  filterRange;
  autoFilter = { apply: (range) => void (this.filterRange = range) };
  pageLayout = {
    orientation: "Portrait",
    zoom: null,
    titleRows: null,
    setPrintTitleRows: (rows) => void (this.pageLayout.titleRows = rows),
    headersFooters: { defaultForAllPages: { leftFooter: "", rightFooter: "" } },
  };
  charts = { add: (type, source) => this.addChart(type, source) };

  constructor(
    readonly book: Book,
    readonly id: string,
    public name: string,
  ) {}

  cell(row, at) {
    return this.cells[row]?.[at] ?? BLANK;
  }

  update(row, at, change) {
    (this.cells[row] ??= [])[at] = { ...this.cell(row, at), ...change };
  }

  enter(row, at, entry) {
    this.update(row, at, { formula: undefined, answer: undefined, ...entered(entry, this.cell(row, at).format) });
  }

  /** Besides the add-in's functions, the only formulas worked out are sums and products of two cells. */
  valueAt(row, at) {
    const { value, formula, answer } = this.cell(row, at);
    if (answer !== undefined && (formula || value === "")) return answer;
    if (!formula) return value;
    if (formula === "=ROW()") return row + 1;
    const [, c1, r1, operator, c2, r2] = /^=([A-Z]+)(\d+)([*+])([A-Z]+)(\d+)$/.exec(formula) ?? [];
    if (!operator) return "#NAME?";
    const [a, b] = [Number(this.valueAt(r1 - 1, column(c1))), Number(this.valueAt(r2 - 1, column(c2)))];
    return Number.isNaN(a + b) ? "#VALUE!" : operator === "*" ? a * b : a + b;
  }

  getRangeByIndexes(row, at, rowCount, columnCount) {
    check(
      row >= 0 &&
        at >= 0 &&
        rowCount > 0 &&
        columnCount > 0 &&
        row + rowCount <= 2 ** 20 &&
        at + columnCount <= 2 ** 14,
    );
    return new Range(this, row, at, rowCount, columnCount);
  }

  getCell(row, at) {
    return this.getRangeByIndexes(row, at, 1, 1);
  }

  calculate() {
    this.book.calculations.push(this.name);
    this.book.recalculate(this);
  }

  getRange(address) {
    const [, from, to] = /^([A-Z]+):([A-Z]+)$/.exec(address) ?? [];
    if (from) return new Range(this, 0, column(from), 2 ** 20, column(to) - column(from) + 1);
    const [, c1, r1, c2 = c1, r2 = r1] = /^([A-Z]*)(\d+)(?::([A-Z]*)(\d+))?$/.exec(address) ?? [];
    check(r1);
    const [first, last] = c1 ? [column(c1), column(c2)] : [0, 2 ** 14 - 1];
    return this.getRangeByIndexes(r1 - 1, first, r2 - r1 + 1, last - first + 1);
  }

  getUsedRange() {
    return this.getUsedRangeOrNullObject(false) ?? this.getCell(0, 0);
  }

  getUsedRangeOrNullObject(valuesOnly) {
    let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
    this.cells.forEach((cells, row) =>
      cells?.forEach(({ value, formula, answer }, at) => {
        if (valuesOnly && value === "" && !formula && answer === undefined) return;
        [top, left, bottom, right] = [Math.min(top, row), Math.min(left, at), row, Math.max(right, at)];
      }),
    );
    return bottom < 0 ? null : new Range(this, top, left, bottom - top + 1, right - left + 1);
  }

  activate() {
    check(this.visibility === "Visible");
    check(this.book.hasFocus, "GeneralException");
    this.book.active = this;
    this.book.selected = [this.getCell(0, 0)];
    this.book.raise("activated", this);
  }

  delete() {
    const { book } = this;
    check(!book.structureProtected, "AccessDenied");
    check(book.hasFocus, "GeneralException");
    book.all = book.all.filter((sheet) => sheet !== this);
    if (book.active === this) book.all[0].activate();
  }

  addChart(type, source) {
    const plotted = [];
    const add = (values = null) => {
      const one = {
        name: "",
        values,
        categories: null,
        setValues: (to) => void (one.values = to),
        setXAxisValues: (to) => void (one.categories = to),
      };
      return (plotted.push(one), one);
    };
    add(source);
    const series = { add: () => add(), getItemAt: (index) => plotted[index] };
    const chart = { type, plotted, series, title: { text: "" }, legend: { position: "" }, setPosition() {} };
    return (this.drawn.push(chart), chart);
  }
}

export class Range {
  constructor(
    readonly sheet: Sheet,
    readonly rowIndex: number,
    readonly columnIndex: number,
    readonly rowCount: number,
    readonly columnCount: number,
  ) {}

  map(read) {
    if (this.rowCount * this.columnCount > 5_000_000) return null;
    return Array.from({ length: this.rowCount }, (_, down) =>
      Array.from({ length: this.columnCount }, (_, across) =>
        read(this.rowIndex + down, this.columnIndex + across, down, across),
      ),
    );
  }

  change(act) {
    check(!this.sheet.protection.protected, "AccessDenied");
    this.map((row, ...rest) => (this.rowCount > 1 && this.sheet.filteredOut.has(row) ? null : act(row, ...rest)));
  }

  /** Null where only some are. */
  get rowHidden() {
    return this.sheet.filteredOut.size > 0 ? null : false;
  }

  /** Null leaves a cell as it is. */
  put(matrix, act) {
    check(matrix.length === this.rowCount && matrix.every((row) => row.length === this.columnCount));
    this.change((row, at, down, across) => matrix[down][across] !== null && act(row, at, matrix[down][across]));
  }

  get values() {
    return this.map((row, at) => this.sheet.valueAt(row, at));
  }

  set values(matrix) {
    const { book } = this.sheet;
    book.cellsWritten += this.rowCount * this.columnCount;
    check(book.cellsWritten <= 5_000 || !book.reports("changed"), "GeneralException");
    this.put(matrix, (row, at, entry) => this.sheet.enter(row, at, entry));
    book.raise("changed", this.sheet);
  }

  get formulas() {
    return this.map((row, at) => this.sheet.cell(row, at).formula ?? this.sheet.cell(row, at).value);
  }

  get columnHidden() {
    return this.sheet.hiddenColumns.has(this.columnIndex);
  }

  set columnHidden(hidden) {
    for (let at = 0; at < this.columnCount; at++)
      this.sheet.hiddenColumns[hidden ? "add" : "delete"](this.columnIndex + at);
  }

  merge() {
    this.sheet.merged.push(this);
  }

  group(by) {
    check(by === "ByColumns");
    this.sheet.grouped.push(this);
  }

  get conditionalFormats() {
    const made = () => ({
      range: this,
      custom: { rule: { formula: "" }, format: { fill: { color: "" }, font: { strikethrough: false } } },
    });
    return { add: () => (this.sheet.rules.unshift(made()), this.sheet.rules[0]) };
  }

  set formulas(matrix) {
    this.values = matrix;
  }

  get numberFormat() {
    return this.map((row, at) => this.sheet.cell(row, at).format);
  }

  set numberFormat(matrix) {
    this.put(matrix, (row, at, format) => this.sheet.update(row, at, { format }));
  }

  get format() {
    const paint = (change) => this.change((row, at) => this.sheet.update(row, at, change));
    const setters = (names, target = {}) => {
      for (const [name, key] of Object.entries(names))
        Object.defineProperty(target, name, { set: (to) => paint({ [key]: to }) });
      return target;
    };
    const fills = () => new Set(this.map((row, at) => this.sheet.cell(row, at).fill ?? "#FFFFFF").flat());
    const setWidth = (points) => (this.sheet.widths[this.columnIndex] = points);
    return setters(
      { wrapText: "wrap", rowHeight: "height", verticalAlignment: "vertical", horizontalAlignment: "align" },
      {
        font: setters({ bold: "bold", italic: "italic", size: "size", color: "color" }),
        borders: { getItem: () => setters({ style: "border" }) },
        fill: {
          get color() {
            return fills().size === 1 ? [...fills()][0] : null;
          },
          set color(fill) {
            paint({ fill });
          },
          clear: () => paint({ fill: undefined }),
        },
        set columnWidth(points) {
          setWidth(points);
        },
      },
    );
  }

  get dataValidation() {
    const { prompts } = this.sheet;
    const keep = (list) => this.sheet.validations.push({ range: this, ...list });
    return {
      errorAlert: null,
      set rule({ list }) {
        check(!list || list.source.length <= 255);
        if (list) keep(list);
      },
      set prompt({ title, message }) {
        check(title.length <= 32 && message.length <= 255);
        prompts.push({ title, message });
      },
    };
  }

  select() {
    check(this.sheet.book.active === this.sheet);
    this.sheet.book.selected = [this];
    this.sheet.book.raise("selectionChanged", this.sheet, cellAddress(this.rowIndex, this.columnIndex));
  }

  delete(shift) {
    check(shift === "Up" && this.columnCount === 2 ** 14);
    check(!this.sheet.protection.protected, "AccessDenied");
    for (let row = this.rowIndex + this.rowCount - 1; row >= this.rowIndex; row--) {
      if (this.rowCount === 1 || !this.sheet.filteredOut.has(row)) {
        this.sheet.cells.splice(row, 1);
        for (const table of this.sheet.ownTables) if (row <= table.lastRow) table.lastRow--;
      }
    }
    this.sheet.book.raise("changed", this.sheet);
  }

  // The library itself calls these, to split a large write.

  _ValidateArraySize(rows, columns) {
    check(rows === this.rowCount && columns === this.columnCount);
  }

  getRow(index) {
    return new Range(this.sheet, this.rowIndex + index, this.columnIndex, 1, this.columnCount);
  }

  getBoundingRect(last) {
    return new Range(this.sheet, this.rowIndex, this.columnIndex, last.rowIndex - this.rowIndex + 1, this.columnCount);
  }
}

class Table {
  name = "Table1";
  style = "";
  showBandedRows = true;
  lastRow: number;

  constructor(readonly first: Range) {
    const [headers] = first.values;
    check(new Set(headers).size === headers.length && !headers.includes(""));
    this.lastRow = first.rowIndex + first.rowCount - 1;
  }

  getRange() {
    const { sheet, rowIndex, columnIndex, columnCount } = this.first;
    return new Range(sheet, rowIndex, columnIndex, this.lastRow - rowIndex + 1, columnCount);
  }

  /** A new row gets the calculated columns' formulas. */
  rows = {
    add: () => {
      const [{ sheet, rowIndex }, row] = [this.first, ++this.lastRow];
      sheet.cells[rowIndex + 1].forEach(
        ({ formula }, at) => /^=(FSA|ROW)/.test(formula) && sheet.update(row, at, { formula }),
      );
      return {};
    },
  };
}

export class Book {
  /** False while the user is in another workbook. */
  hasFocus = true;
  tables = {
    items: () => this.all.flatMap(({ ownTables }) => ownTables),
    getItem: (name) => this.tables.items().find((one) => one.name === name),
  };
  /** Set by a host that has custom functions. */
  recalculate: (sheet: Sheet) => void = () => {};
  all: Sheet[] = [];
  active: Sheet;
  /** None while a chart is selected. */
  selected: Range[] = [];
  date1904 = false;
  structureProtected = false;
  /** In the current request. */
  cellsWritten = 0;
  kept = new Map();
  opened: string[] = [];
  calculations: string[] = [];
  runtime = { enableEvents: true };
  private listening = new Set();
  private made = 0;

  constructor(private readonly send: (event: string, sheet: Sheet, address?: string) => void) {
    this.worksheets.add("Sheet1").activate();
  }

  reports(event) {
    return this.runtime.enableEvents && this.listening.has(event);
  }

  raise(event, sheet, address?) {
    if (this.reports(event)) this.send(event, sheet, address);
    if (event === "changed") this.recalculate(sheet);
  }

  worksheets = {
    items: () => this.all,
    getItemOrNullObject: (key) =>
      this.all.find(({ id, name }) => id === key || name.toLowerCase() === key.toLowerCase()) ?? null,
    getItem: (key) => this.worksheets.getItemOrNullObject(key) ?? check(false, "ItemNotFound"),
    getActiveWorksheet: () => this.active,
    add: (name) => {
      check(!this.structureProtected, "AccessDenied");
      check(/^[^\\/?*[\]:]{1,31}$/.test(name) && !/^'|'$|^history$/i.test(name));
      check(!this.worksheets.getItemOrNullObject(name), "ItemAlreadyExists");
      this.all.push(new Sheet(this, `{sheet-${++this.made}}`, name));
      return this.all.at(-1);
    },
    _RegisterDataChangedEvent: () => void this.listening.add("changed"),
    _RegisterRowSortedEvent: () => void this.listening.add("rowSorted"),
    _RegisterColumnSortedEvent: () => void this.listening.add("columnSorted"),
    _RegisterSelectionChangedEvent: () => void this.listening.add("selectionChanged"),
    _RegisterCalculatedEvent: () => void this.listening.add("calculated"),
    _RegisterActivatedEvent: () => void this.listening.add("activated"),
  };

  settings = {
    add: (key, value) => (this.kept.set(key, value), this.settings.getItemOrNullObject(key)),
    getItemOrNullObject: (key) =>
      this.kept.has(key) ? { value: this.kept.get(key), delete: () => void this.kept.delete(key) } : null,
  };

  functions = {
    date: (year, month, day) => ({
      value: Date.UTC(year, month - 1, day) / 86_400_000 + 25_569 - (this.date1904 ? 1462 : 0),
    }),
  };

  application = {
    calculationState: "Done",

    createWorkbook: (base64) => ({ open: () => void this.opened.push(base64) }),
  };

  get _Runtime() {
    return this.runtime;
  }

  getSelectedRanges() {
    check(this.selected.length > 0, "InvalidSelection");
    return { areas: { getItemAt: (index) => this.selected[index] } };
  }
}
