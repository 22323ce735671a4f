// Real installs of the last commit. Each fetches every package and builds, which takes minutes.
import { execFile } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { scratchFolder } from "../../support/calculation.js";
import { expectToWork, run } from "./installed.js";

const npm = (cwd, args, more = {}) =>
  promisify(execFile)("npm", args, { cwd, env: { ...process.env, FSA_PAY_SKIP_BUILD: "", ...more } });

async function install(source) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  await npm(folder, ["install", source]);
  await expectToWork(folder, join(folder, "node_modules/.bin/fsa-pay"));
}

it("installs from npm pack", async () => {
  const clone = scratchFolder();
  run(".", "git", "clone", "--quiet", ".", clone);
  await npm(clone, ["ci"], { FSA_PAY_SKIP_BUILD: "1" });
  await npm(clone, ["pack"]);
  await install(
    join(
      clone,
      readdirSync(clone).find((name) => name.endsWith(".tgz")),
    ),
  );
});

it("installs from a git URL", () => install(`git+${pathToFileURL(process.cwd())}`));
