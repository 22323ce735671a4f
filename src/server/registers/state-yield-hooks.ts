import type { FigureRow } from "../../core/tables/figures.js";
import { programYear } from "../../core/tables/places.js";
import { plural } from "../../core/values/text.js";
import { cropCode, STATE_YIELDS } from "../../programs/arc-co/state-yields.js";
import { approvedYields } from "../../programs/crops/county-figures.js";
import { coveredCrop, CROPS } from "../../programs/crops/crops.js";
import { decide, propose } from "../figures/loads.js";
import type { RegisterHooks } from "../platform/register-hooks.js";

export const stateYieldHooks: RegisterHooks = {
  /** An approval has had its second person, so the yields become figures at once. */
  async saved(tx, revisions, stamp) {
    const source = `State committee's yield, approved by ${stamp.by.name}`;
    const rows = revisions
      .filter(({ status }) => status === "Approved")
      .flatMap(({ row, place }) =>
        Object.entries(STATE_YIELDS).flatMap(([practice, column]): FigureRow[] => {
          const key = [row.get(programYear), place, row.get(coveredCrop), practice].join("|");
          return row.isFilled(column)
            ? [
                {
                  table: approvedYields.id,
                  key,
                  values: { state_yield: row.get(column).toString() },
                  source,
                  status: "final",
                },
              ]
            : [];
        }),
      );
    if (rows.length === 0) return;
    await tx.lock(["figures"]);
    await decide(
      tx,
      (await propose(tx, { title: plural(rows.length, "State yield"), fileName: "", rows }, stamp)).id,
      "approved",
      stamp,
    );
  },

  derive(_, rows) {
    for (const row of rows) row.read(cropCode, CROPS[row.get(coveredCrop)]?.code, {});
    return Promise.resolve();
  },
};
