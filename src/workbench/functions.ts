import {
  ArrayValueObject,
  BaseFunction,
  type BaseReferenceObject,
  type BaseValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  IFunctionService,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import { DateSystem, type Nullable } from "@univerjs/presets";
import { answersOf } from "../addin/host/answers.js";
import type { Selection } from "../addin/host/workbook.js";
import {
  type Answer,
  type Environment,
  type FunctionSpec,
  type Matrix,
  NAMESPACE,
  parameterName,
} from "../core/calculation/functions.js";
import type { Cell } from "../core/tables/grid.js";
import { cached } from "../core/values/collections.js";
import { fromUniverValue } from "./cells.js";
import type { Engine } from "./univer.js";

function toCell(value: Nullable<BaseValueObject>): Cell {
  return !value || value.isNull() ? null : value.getValue();
}

/** Reading the cells themselves is several times quicker than having Univer make an array of them. */
function cellsIn(range: BaseReferenceObject): Matrix {
  const { startRow, endRow, startColumn, endColumn } = range.getRangePosition();
  const stored = range.getCurrentActiveSheetData()?.cellData.getMatrix();
  const calculated = [
    range.getCurrentRuntimeSheetData(),
    range.getCurrentRuntimeActiveArrayFormulaCellData(),
    range.getCurrentActiveArrayFormulaCellData(),
  ].map((cells) => cells?.getMatrix());
  return Array.from({ length: endRow - startRow + 1 }, (_, down) => {
    const row = startRow + down;
    const cells = new Array<Cell>(endColumn - startColumn + 1).fill(null);
    // Univer's look-up is slow, and only a cell that a formula fills needs it.
    for (const line of [stored?.[row], ...calculated.map((one) => one?.[row])])
      for (const key in line) {
        const column = Number(key);
        if (column < startColumn || column > endColumn) continue;
        const cell = line === stored?.[row] ? line[column] : range.getCellData(row, column);
        cells[column - startColumn] = fromUniverValue(cell);
      }
    return cells;
  });
}

function toMatrix(argument: BaseValueObject): Matrix | null {
  if (argument.isReferenceObject()) return cellsIn(argument as unknown as BaseReferenceObject);
  if (!argument.isArray()) return argument.isNull() ? null : [[toCell(argument)]];
  const array = argument as ArrayValueObject;
  return Array.from({ length: array.getRowCount() }, (_, row) =>
    Array.from({ length: array.getColumnCount() }, (_, column) => toCell(array.get(row, column))),
  );
}

function toValue(answer: Answer): BaseValueObject {
  if (typeof answer === "number") return NumberValueObject.create(answer);
  if (typeof answer === "boolean") return BooleanValueObject.create(answer);
  if (typeof answer === "string") return StringValueObject.create(answer);
  return ErrorValueObject.create(answer.error === "#N/A" ? ErrorType.NA : ErrorType.VALUE);
}

type Respond = (given: (Matrix | null)[], caller: BaseFunction) => Answer[][];

/** A subclass, because a function given to `registerFunction` would see blanks as 0. */
class FsaFunction extends BaseFunction {
  override needsReferenceObject: boolean = true;

  constructor(
    name: string,
    private readonly respond: Respond,
  ) {
    super(name);
  }

  override calculate(...args: BaseValueObject[]): BaseValueObject {
    // A sheet's results repeat, and Univer is slow to make a value.
    const made = new Map<Answer, BaseValueObject>();
    const values = this.respond(args.map(toMatrix), this).map((row) => row.map((one) => cached(made, one, toValue)));
    const [rowCount, columnCount] = [values.length, values[0]?.length ?? 0];
    if (rowCount * columnCount === 1) return values[0]?.[0] as BaseValueObject;
    const nowhere = { unitId: "", sheetId: "", row: -1, column: -1 };
    return ArrayValueObject.create({ calculateValueList: values, rowCount, columnCount, ...nowhere });
  }
}

function helpFor(spec: FunctionSpec): IFunctionInfo {
  return {
    functionName: `${NAMESPACE}.${spec.id}`,
    functionType: FunctionType.User,
    description: spec.description,
    abstract: spec.description,
    functionParameter: spec.parameters.map((parameter) => ({
      name: parameterName(parameter),
      detail: parameter.column.help,
      example: "",
      require: parameter.column.need === "optional" ? 0 : 1,
      repeat: 0,
    })),
  };
}

const MOVES = /^sheet\.mutation\.((insert|remove|move)-(row|col|range)|reorder-range)/;

/** Registers the functions. Univer's errors carry no message, so the result looks up the selected cell's. */
export function registerFunctions(
  { api, injector }: Engine,
  functions: readonly FunctionSpec[],
  environment: () => Environment,
): (selection: Selection) => string | undefined {
  const errors = new Map<string, { error: string; message: string; row: number; column: number }>();
  const executors = functions.map(
    (spec) =>
      new FsaFunction(`${NAMESPACE}.${spec.id}`, (given, caller) => {
        const { subUnitId, row, column } = caller;
        const date1904 = caller.getDateSystem() === DateSystem.Date1904;
        const answers = answersOf(spec, given, () => ({ ...environment(), date1904 }));
        answers.forEach((line, down) =>
          line.forEach((answer, across) => {
            if (typeof answer !== "object") return;
            errors.set(`${subUnitId},${row + down},${column + across}`, { ...answer, row, column });
          }),
        );
        return answers;
      }),
  );
  injector.get(IFunctionService).registerExecutors(...executors);
  injector.get(IDescriptionService).registerDescriptions(functions.map(helpFor));
  api.addEvent(api.Event.CommandExecuted, ({ id }) => {
    if (errors.size === 0 || !MOVES.test(id)) return;
    // Messages are kept by position, so they are made afresh when cells move.
    errors.clear();
    setTimeout(() => api.getFormula().executeCalculation());
  });
  return ({ sheet: { id }, row, column }) => {
    const found = errors.get(`${id},${row},${column}`);
    const sheet = api.getActiveWorkbook()?.getSheetBySheetId(id);
    if (!found || sheet?.getRange(row, column).getValue() !== found.error) return undefined;
    const formula = sheet.getRange(found.row, found.column).getFormula();
    return formula.toUpperCase().includes(`${NAMESPACE}.`) ? `${found.error} ${found.message}` : undefined;
  };
}
