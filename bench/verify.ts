// Verifying a year's county table, beside LibreOffice merely converting it to CSV.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { CLI, COUNTY_WORKBOOK, inScratchFolder, interleaved, median, usageOf, type Benchmark } from "./measure.js";
import { firstRelease } from "./release.js";

export const benchmark: Benchmark = () =>
  inScratchFolder((folder) => {
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    const [ours, peer] = interleaved(
      () => usageOf(folder, process.execPath, CLI, "verify", COUNTY_WORKBOOK),
      () =>
        usageOf(folder, "soffice", profile, "--headless", "--convert-to", "csv", "--outdir", folder, COUNTY_WORKBOOK),
    );
    for (const { stderr } of ours) assert.match(stderr, /18153 rows checked, 0 differ/);
    assert(existsSync(join(folder, "arc-co-2023.csv")), "LibreOffice wrote no file");
    const both = (field: "wall" | "cpu" | "megabytes"): { ours: number; peer: number } => ({
      ours: median(ours.map((usage) => usage[field])),
      peer: median(peer.map((usage) => usage[field])),
    });
    const released = join(firstRelease(), "dist/cli/main.js");
    const [now, then] = interleaved(
      () => usageOf(folder, process.execPath, CLI, "verify", COUNTY_WORKBOOK).wall,
      () => usageOf(folder, process.execPath, released, "verify", COUNTY_WORKBOOK).wall,
    );
    return [
      { what: "Elapsed time / the first release", unit: "ms", ours: median(now), peer: median(then), most: 0.8 },
      { what: "Elapsed time / LibreOffice", unit: "ms", ...both("wall"), most: 0.5 },
      { what: "CPU time / LibreOffice", unit: "ms", ...both("cpu") },
      { what: "Peak memory / LibreOffice", unit: "MB", ...both("megabytes"), most: 1 },
    ];
  });
