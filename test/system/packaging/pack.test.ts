// The packed files with only the declared dependencies beside them. `npm run test:install` does the slow, real installs.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CLI, scratchFolder } from "../../support/calculation.js";
import { WEB_DIR } from "../../support/server.js";
import { expectToWork, run } from "./installed.js";

it("works from its packed files", async () => {
  const [source, folder] = [scratchFolder(), scratchFolder()];
  const declared = JSON.parse(readFileSync("package.json", "utf8"));
  // Without `prepare`, since the build under test is already made.
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...declared, scripts: {} }));
  for (const path of ["manifest.xml", ".gitignore", "src/index.ts"]) cpSync(path, join(source, path));
  cpSync(dirname(dirname(CLI)), join(source, "dist"), { recursive: true });
  cpSync(WEB_DIR, join(source, "dist/web"), { recursive: true });
  const packed = run(source, "npm", "pack", "--silent", "--offline", "--no-update-notifier").trim();
  expect(run(source, "tar", "tzf", packed)).not.toContain("package/src/");

  const home = join(folder, "node_modules", declared.name);
  mkdirSync(home, { recursive: true });
  run(home, "tar", "xzf", join(source, packed), "--strip-components=1");
  for (const name of Object.keys(declared.dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link);
  }
  await expectToWork(folder, join(home, declared.bin["fsa-pay"]));
}, 240_000);
