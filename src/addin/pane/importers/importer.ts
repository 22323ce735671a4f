import type { ComponentType } from "react";
import type { Grid } from "../../../core/tables/grid.js";
import type { Matching } from "../../../core/tables/headers.js";
import { csvLines } from "../../../files/write-csv.js";
import type { Upload } from "../../sheets/runtime.js";

export interface ImporterProps {
  readonly upload: Upload;
  readonly grid: Grid;
  readonly matching: Matching;
  onMatch(matching: Matching): void;
}

/** One kind of file that the import page knows. */
export interface Importer {
  readonly title: string;
  fit(grid: Grid, matching: Matching): number;
  readonly View: ComponentType<ImporterProps>;
}

/** For the server to read for itself: the file as it came, or the chosen sheet of several. */
export function bytesOf({ grids, bytes }: Upload, grid: Grid): Uint8Array {
  return grids.length === 1 && bytes ? bytes : new TextEncoder().encode(csvLines(grid.rows));
}
