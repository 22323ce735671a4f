// The server under test: this checkout's source, or the built one that FSA_PAY_SERVER names.
import { resolve } from "node:path";

const root = resolve(process.env.FSA_PAY_SERVER ?? "src");
const MODULES = [
  ...["api/batch", "api/contract", "core/calculate", "core/changes", "core/figures", "core/problems"],
  ...[
    "programs/catalog",
    "server/batches/recalculate",
    "server/handlers",
    "server/operations/check",
    "server/refusals",
  ],
  ...["server/run/queue", "server/store/migrate", "server/store/store", "server/worker"],
  ...["server/agreements/pay", "server/figures/effects", "server/registers/nightly", "server/run/isolation"],
];

export const product: any = {};
for (const name of MODULES) Object.assign(product, await import(`${root}/${name}.js`));

/** A batch as the pane would send it. */
export function batchFor(programId, rows, figures) {
  const program = product.programById(programId);
  const numbered = product.rowsOf(
    program,
    rows.map(({ values }, index) => ({ row: index + 1, values })),
  );
  const calculation = product.calculate(program, numbered, new product.Figures(figures));
  return product.batchOf(program, numbered, calculation, (row) => rows[row.number - 1].seen);
}
