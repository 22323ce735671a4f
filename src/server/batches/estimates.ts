import { calculate } from "../../core/calculate.js";
import { dayOf } from "../../core/dates.js";
import { estimateSheet } from "../../core/estimate.js";
import { download } from "../downloads.js";
import type { Handlers } from "../services.js";
import { admit, figuresOfRows } from "./recalculate.js";

export const estimateHandlers = {
  async "POST /estimates"({ body }, user, { store, clock }) {
    const { program, rows } = admit(body, user);
    const figures = await figuresOfRows(store.db, program, rows);
    const sheet = estimateSheet(
      program,
      calculate(program, rows, figures, { keepSteps: true }),
      figures,
      dayOf(clock()),
    );
    return download(`${program.id}-estimate`, "pdf", clock, sheet, () => Promise.resolve({ items: sheet.rows }));
  },
} satisfies Partial<Handlers>;
