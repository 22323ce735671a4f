// `fsa-pay calc` on files that could overflow the stack or take time by the square of their length.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../src/core/values/collections.js";
import type { RowValues } from "../src/core/tables/row.js";
import { csvLines } from "../src/files/write-csv.js";
import { CLI, inScratchFolder, usageOf, type Benchmark } from "./measure.js";
import { plcRow } from "./rows.js";

const FILES: readonly { what: string; change: RowValues; status: number }[] = [
  { what: "Clean rows", change: {}, status: 0 },
  { what: "A problem in every row", change: { base_acres: "many" }, status: 1 },
  { what: "All on one farm", change: { farm_number: "1" }, status: 1 },
  {
    what: "All on one small farm",
    change: { farm_number: "1", base_acres: "2", fav_acres: "0", plc_yield: "40", share_percent: "0" },
    status: 0,
  },
  {
    what: "One producer's small farms",
    change: { customer_number: "1", base_acres: "2", share_percent: "50" },
    status: 1,
  },
];

export const benchmark: Benchmark = () =>
  inScratchFolder((folder) =>
    FILES.map(({ what, change, status }) => {
      const cpuFor = (count: number): number => {
        const file = join(folder, "rows.csv");
        const lines = range(0, count - 1).map((index) => Object.values({ ...plcRow(index), ...change }));
        writeFileSync(file, csvLines([Object.keys(plcRow(0)), ...lines]));
        const usage = usageOf(folder, process.execPath, CLI, "calc", "plc", file);
        assert.equal(usage.status, status, usage.stderr.slice(0, 1000));
        return usage.cpu;
      };
      // Three times the rows at the allowance of twelve for ten; a square would give nine.
      return {
        what: `${what}, 300,000 / 100,000`,
        unit: "ms",
        ours: cpuFor(300_000),
        peer: cpuFor(100_000),
        most: 3.6,
      };
    }),
  );
