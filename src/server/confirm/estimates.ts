import { calculate } from "../../core/calculation/calculate.js";
import { dayOf } from "../../core/values/dates.js";
import { estimateSheet } from "../../core/reports/estimate.js";
import { download } from "../platform/downloads.js";
import type { Handlers } from "../platform/services.js";
import { authorizeBatch, figuresOfRows } from "./recalculate.js";

export const estimateHandlers = {
  async "POST /estimates"({ body }, user, { store, clock }) {
    const { program, rows } = authorizeBatch(body, user);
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
