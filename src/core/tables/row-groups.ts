import type { Column } from "./columns.js";
import type { Row } from "./row.js";

export type RowGroup = readonly [Row, ...Row[]];

type Group = [Row, ...Row[]];
/** A branch for each value of the next column, or the one group that no further column is needed to find. */
type Branches = Map<string, Branches | Group>;

/** Rows that agree in some columns. A tree of their values is several times quicker than a joined key for each row. */
export class RowGroups {
  /** In the order of their first rows. */
  readonly all: RowGroup[] = [];
  private readonly root: Branches = new Map();
  /** The group that was found last. A file's rows mostly come group by group, so it is tried first. */
  private last: Group | undefined;

  constructor(
    rows: readonly Row[],
    private readonly columns: readonly [Column, ...Column[]],
  ) {
    for (let start = 0, end = 1; start < rows.length; start = end++) {
      while (end < rows.length && this.agree(rows[start] as Row, rows[end] as Row, 0)) end++;
      this.add(rows.slice(start, end) as Group);
    }
  }

  /** The rows that agree with this one, which need not be among them. */
  like(row: Row): readonly Row[] {
    if (this.last && this.agree(this.last[0], row, 0)) return this.last;
    let found: ReturnType<Branches["get"]> = this.root;
    for (let depth = 0; found instanceof Map; depth++) found = found.get(this.textAt(row, depth));
    return found && this.agree(found[0], row, 0) ? (this.last = found) : [];
  }

  private add(run: Group): void {
    let branches = this.root;
    for (let depth = 0; ; depth++) {
      const text = this.textAt(run[0], depth);
      const found = branches.get(text);
      if (found instanceof Map) branches = found;
      else if (!found) {
        branches.set(text, run);
        return void this.all.push(run);
      } else if (this.agree(found[0], run[0], depth + 1)) return run.forEach((row) => found.push(row));
      else branches.set(text, (branches = new Map([[this.textAt(found[0], depth + 1), found]])));
    }
  }

  private textAt(row: Row, depth: number): string {
    return row.text(this.columns[depth] as Column);
  }

  private agree(first: Row, second: Row, from: number): boolean {
    for (let depth = from; depth < this.columns.length; depth++)
      if (this.textAt(first, depth) !== this.textAt(second, depth)) return false;
    return true;
  }
}
