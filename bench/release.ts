// The first release, built beside this one as a peer.
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";

const COMMIT = "45739b95e139";

/** Its folder. It shares today's packages, which is all that its PostgreSQL server and its commands on files need. */
export function firstRelease(): string {
  const folder = resolve(".cache", COMMIT);
  if (existsSync(join(folder, "dist"))) return folder;
  mkdirSync(folder, { recursive: true });
  execSync(`git archive ${COMMIT} | tar x -C "${folder}"`);
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  execSync("npx tsc -p tsconfig.build.json --noCheck", { cwd: folder });
  return folder;
}
