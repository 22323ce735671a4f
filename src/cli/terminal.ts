import { InputError, isError, type Problem } from "../core/values/problems.js";
import { locate, type Table } from "../core/tables/table.js";

export const EXIT = { clean: 0, findings: 1, unusable: 2 } as const;
export type Exit = (typeof EXIT)[keyof typeof EXIT];

/** A file that cannot be used at all; its message is complete. */
export class FileError extends Error {}

export function note(line: string): void {
  process.stderr.write(`${line}\n`);
}

function describe(file: string, problem: Problem, table?: Table): string {
  const where = [file, locate(problem, table)].filter(Boolean).join(", ");
  return `${where}: ${isError(problem) ? "" : problem.caution ? "warning: caution: " : "warning: "}${problem.message} ${problem.remedy}`;
}

export function reportProblems(file: string, problems: readonly Problem[], table?: Table): void {
  if (problems.length > 0) note(problems.map((problem) => describe(file, problem, table)).join("\n"));
}

/** Names the file in any input error that `work` throws. */
export async function about<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw new FileError(describe(file, error.toProblem()));
    const code = (error as NodeJS.ErrnoException | undefined)?.syscall
      ? (error as NodeJS.ErrnoException).code
      : undefined;
    if (!code) throw error;
    const cause =
      { ENOENT: "There is no such file or folder.", EISDIR: "That is a folder.", EACCES: "Permission is denied." }[
        code
      ] ?? `The system says ${code}.`;
    throw new FileError(`${file}: ${cause} Check the path.`);
  }
}

/** A row of a figure file that cannot be taken is a finding for whichever command read the file. */
export const findings = { inFigures: false };
