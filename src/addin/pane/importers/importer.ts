import type { ComponentType } from "react";
import type { Grid } from "../../../core/grid.js";
import type { Matching } from "../../../core/headers.js";
import type { Upload } from "../../runtime.js";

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
