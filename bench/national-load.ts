// A process that loads its share of the counties through the server's own checks and ledger, and leaves the run queued.
import assert from "node:assert/strict";
import { Figures } from "../src/core/tables/figures.js";
import { allColumns, type Register } from "../src/core/tables/register.js";
import { Row, type RowValues } from "../src/core/tables/row.js";
import { isError } from "../src/core/values/problems.js";
import { FEATURES } from "../src/features/catalog.js";
import { allotments } from "../src/payments/registers/funds.js";
import { programById } from "../src/programs/catalog.js";
import { planBatch } from "../src/server/confirm/plan.js";
import { recalculate } from "../src/server/confirm/recalculate.js";
import { recordPlan } from "../src/server/confirm/record.js";
import { rowsOf } from "../src/server/ledger/current-inputs.js";
import { saveRevisions } from "../src/server/ledger/records.js";
import type { Revision } from "../src/server/platform/register-hooks.js";
import { stamp } from "../src/server/platform/services.js";
import { openStore } from "../src/server/platform/store.js";
import { County, figuresOf, PROGRAM_IDS, YEAR } from "./national-year.js";

const [counties = 0, part = 0, parts = 1] = process.argv.slice(3).map(Number);
const store = await openStore({ databaseUrl: process.argv[2], features: FEATURES });
const now = stamp({ id: "loader", name: "Benchmark loader" }, () => new Date());
const figures = figuresOf(counties);

function entered(register: Register, place: string, all: readonly RowValues[]): Revision[] {
  return all.map((values) => {
    const row = Row.of(allColumns(register), values);
    assert.deepEqual(row.problems, []);
    return { register, row, place, status: "", action: "Entered" };
  });
}

if (part === 0) {
  const funds = PROGRAM_IDS.map((program) => ({ program, program_year: String(YEAR), allotment: "90000000000" }));
  await store.transact(({ db }) => saveRevisions(db, entered(allotments, "", funds), now));
}
for (let index = part; index < counties; index += parts) {
  const county = new County(index, counties);
  const records = county.records().flatMap(([register, all]) => entered(register, county.code, all));
  const own = figures.filter(({ key }) => key.includes(county.code));
  await store.transact(async (tx) => {
    await saveRevisions(tx.db, records, now);
    for (const program of PROGRAM_IDS.map(programById)) {
      const rows = rowsOf(
        program,
        county.rows(program.id).map((values, at) => ({ row: at + 1, values })),
      );
      const plan = await planBatch(tx.db, recalculate(program, rows, new Figures(own)));
      assert.deepEqual(plan.problems.filter(isError), []);
      await recordPlan(tx, plan, now);
    }
  });
}
await store.close();
