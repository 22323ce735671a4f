// Installs the project's packages unless they are already there, so that `npm start` works in a fresh clone.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(new URL(`../${path}`, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  console.error("Installing packages. This happens once, and takes about a minute.");
  // The caller builds.
  const env = { ...process.env, FSA_PAY_SKIP_BUILD: "1" };
  process.exitCode = spawnSync("npm ci --no-audit --no-fund", { stdio: "inherit", shell: true, env }).status ?? 1;
}
