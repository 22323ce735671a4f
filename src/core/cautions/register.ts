import type { Figures } from "../tables/figures.js";
import type { Problem } from "../values/problems.js";
import { cautionReason } from "../calculation/program.js";
import { removal, type Register } from "../tables/register.js";
import type { Row } from "../tables/row.js";
import { cautionOf, doubtFinder, NO_BACKGROUND, surroundingsOf, type Background } from "./find.js";

/** A register asks for its columns' cautions by having a column for the reasons. */
export function registerCautions(
  register: Register,
  rows: readonly Row[],
  figures: Figures,
  background: Background = NO_BACKGROUND,
): Problem[] {
  const [first, ...others] = register.together?.by ?? register.key;
  if (!first || !register.columns.includes(cautionReason)) return [];
  const item = register.key.filter(
    (column) => column !== register.producer && column !== first && !others.includes(column),
  );
  const live = rows.filter((row) => !row.isFilled(removal));
  const around = surroundingsOf(live, { unit: [first, ...others], item, parts: [] }, figures, background);
  return live.flatMap(doubtFinder(register.columns, around)).map((found) => cautionOf(found, register.columns));
}
