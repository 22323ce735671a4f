// PostgreSQL parses and plans a list of values one by one, which costs it more than storing them. An array is one value.
import {
  type BinaryOperationNode,
  OperatorNode,
  PostgresDialect,
  PostgresQueryCompiler,
  PrimitiveValueListNode,
  type QueryCompiler,
  type RawBuilder,
  sql,
} from "kysely";

/** JSON escapes quotes and backslashes as an array does, and faster than the driver, which is left any other escape. */
export function arrayOf(values: readonly unknown[]): unknown {
  const json = JSON.stringify(values);
  return /\\[^"\\]/.test(json) ? values : `{${json.slice(1, -1)}}`;
}

const TEXT_TYPE = 25;

/** A `text[]` in the protocol's binary format. Stored JSON is full of quotes, and this way neither side escapes them. */
export function textArray(values: readonly (string | null | undefined)[]): Buffer {
  const header = [1, Number(values.some((value) => typeof value !== "string")), TEXT_TYPE, values.length, 1];
  const size = values.reduce((sum, value) => sum + 4 + Buffer.byteLength(value ?? ""), 4 * header.length);
  const bytes = Buffer.allocUnsafe(size);
  let at = header.reduce((next, word) => bytes.writeInt32BE(word, next), 0);
  for (const value of values) {
    const length = typeof value === "string" ? bytes.write(value, at + 4) : -1;
    at = bytes.writeInt32BE(length, at) + Math.max(length, 0);
  }
  return bytes;
}

/**
 * A query that gives rows back from an array for each column, with the types of their columns in `table`.
 * A value that every row has is sent once, except in the first column, which keeps the count.
 */
export function unnested(
  table: string,
  columns: readonly string[],
  valuesOf: (name: string, at: number) => unknown[],
): RawBuilder<unknown> {
  const selected = columns.map((name, at) => {
    const [values, typed] = [valuesOf(name, at), sql`(null::${sql.table(table)}).${sql.ref(name)}`];
    const given =
      at > 0 && values.every((value) => value === values[0])
        ? sql`coalesce(${values[0] ?? null}, ${typed})`
        : values.some((value) => typeof value === "string")
          ? sql`unnest(${textArray(values as string[])}::text[])`
          : sql`unnest(coalesce(${arrayOf(values)}, array[${typed}]))`;
    return sql`${given} as ${sql.ref(name)}`;
  });
  return sql`select ${sql.join(selected)}`;
}

const SHORT_LIST = 8;

class ArrayCompiler extends PostgresQueryCompiler {
  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    const { leftOperand, operator, rightOperand: list } = node;
    const isLongList = PrimitiveValueListNode.is(list) && list.values.length > SHORT_LIST;
    if (!isLongList || !OperatorNode.is(operator) || operator.operator !== "in")
      return super.visitBinaryOperation(node);
    this.visitNode(leftOperand);
    this.append(" = any(");
    this.appendValue(arrayOf(list.values));
    this.append(")");
  }
}

/** Sends each long `in` list as an array. */
export class ArrayDialect extends PostgresDialect {
  override createQueryCompiler(): QueryCompiler {
    return new ArrayCompiler();
  }
}
