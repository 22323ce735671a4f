import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** One measurement beside its peer from the same run. */
export interface Comparison {
  readonly what: string;
  readonly unit: "ms" | "MB";
  readonly ours: number;
  readonly peer: number;
  /** The highest ratio of ours to the peer's that meets the target; none where the line only informs. */
  readonly most?: number;
}

/** A long one gives each measurement as it is made. */
export type Benchmark = () => Promise<Comparison[]> | AsyncIterable<Comparison>;

export const CLI: string = resolve(process.env.FSA_PAY_CLI ?? "dist/cli/main.js");
export const WEB_DIR: string = resolve(process.env.FSA_PAY_WEB_DIR ?? "dist/web");
export const COUNTY_WORKBOOK: string = resolve(
  import.meta.dirname,
  "../../shared/fsa-published/county/arc-co-2023.xlsx",
);

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** Runs the two sides in turn, so that a busy machine slows them alike. The first round only warms up. */
export function interleaved<T>(ours: () => T, peer: () => T): [ours: T[], peer: T[]] {
  const rounds = Array.from({ length: ROUNDS + 1 }, () => [ours(), peer()] as const).slice(1);
  return [rounds.map(([first]) => first), rounds.map(([, second]) => second)];
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "fsa-pay-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface Usage {
  readonly wall: number;
  readonly cpu: number;
  readonly megabytes: number;
  readonly status: number | null;
  readonly stderr: string;
}

/** A whole process with its children, as GNU time sees it. */
export function usageOf(folder: string, ...command: string[]): Usage {
  const report = join(folder, "usage");
  const start = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-q", "-f", "%U %S %M", "-o", report, ...command], {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const wall = performance.now() - start;
  if (error) throw new Error("GNU time, which must be on PATH, did not run.", { cause: error });
  const [user = NaN, system = NaN, kilobytes = NaN] = readFileSync(report, "utf8").split(" ").map(Number);
  return { wall, cpu: (user + system) * 1000, megabytes: kilobytes / 1024, status, stderr };
}
