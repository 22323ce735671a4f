import { calculate } from "../../core/calculation/calculate.js";
import { findCautions } from "../../core/cautions/program.js";
import { pluck } from "../../core/values/collections.js";
import { isError } from "../../core/values/problems.js";
import { finish } from "../../core/values/stepwise.js";
import { worksheetPage } from "../../core/worksheets/page.js";
import { worksheetsOf } from "../../core/worksheets/worksheet.js";
import { worksheetsDownload } from "../platform/downloads.js";
import { Refused } from "../platform/refusals.js";
import type { Handlers } from "../platform/services.js";
import { authorizeBatch, figuresOfRows } from "./recalculate.js";

const MOST_PAGES = 2000;
const GROSS_ONLY = "This is the gross amount, before eligibility, payment limits and sequestration.";

export const estimateHandlers = {
  async "POST /estimates"({ body }, user, { store, clock }) {
    const { program, rows } = authorizeBatch(body, user);
    const figures = await figuresOfRows(store.db, program, rows);
    const calculation = calculate(program, rows, figures, { keepSteps: true });
    const { amounts, problems } = calculation;
    const cautions = finish(findCautions(program, rows, calculation, figures));
    const worksheets = worksheetsOf(program, { amounts, problems: [...problems, ...cautions] }, figures);
    if (worksheets.length > MOST_PAGES)
      throw new Refused(
        413,
        `This has more than the ${MOST_PAGES} payments that a PDF may have.`,
        "Send one county at a time.",
      );
    const pages = worksheets.map(worksheetPage).map((page) => ({ ...page, notes: [...page.notes, GROSS_ONLY] }));
    const paid = new Set(amounts.flatMap(({ group }) => pluck(group, "number")));
    const notes = problems
      .filter((one) => isError(one) && !paid.has(one.row))
      .map(({ row, message }) => `Row ${row}: ${message}`);
    if (notes.length > 0 || pages.length === 0)
      pages.push({
        title: "Rows that are left out",
        subject: "These could not be calculated.",
        amount: "",
        amountLabel: "",
        tables: [],
        notes,
      });
    return worksheetsDownload(
      `${program.id}-estimate`,
      `Estimated Calculated Payment Report: ${program.name}`,
      pages,
      clock,
    );
  },
} satisfies Partial<Handlers>;
