import type { Column } from "./columns.js";
import type { Row } from "./row.js";

export type RowGroup = readonly [Row, ...Row[]];

/** A branch for each value of the next column, or the one group that no further column is needed to find. */
type Branches = Map<string, Branches | [Row, ...Row[]]>;

/** Rows that agree in some columns. A tree of their values is several times quicker than a joined key for each row. */
export class RowGroups {
  /** In the order of their first rows. */
  readonly all: RowGroup[] = [];
  private readonly root: Branches = new Map();

  constructor(
    rows: readonly Row[],
    private readonly columns: readonly [Column, ...Column[]],
  ) {
    for (const row of rows) this.add(row);
  }

  /** The rows that agree with this one, which need not be among them. */
  like(row: Row): readonly Row[] {
    let found: ReturnType<Branches["get"]> = this.root;
    for (let depth = 0; found instanceof Map; depth++) found = found.get(this.textAt(row, depth));
    return found && this.agree(found[0], row, 0) ? found : [];
  }

  private add(row: Row): void {
    let branches = this.root;
    for (let depth = 0; ; depth++) {
      const text = this.textAt(row, depth);
      const found = branches.get(text);
      if (found instanceof Map) branches = found;
      else if (!found) {
        const group: [Row] = [row];
        branches.set(text, group);
        return void this.all.push(group);
      } else if (this.agree(found[0], row, depth + 1)) return void found.push(row);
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
