// Follows docs/add-a-program.md to the letter, in a copy of the source.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { scratchFile, scratchFolder } from "../support/calculation.js";

it("gives a new program its calculation and functions from one folder and one catalog entry", () => {
  const project = scratchFolder();
  for (const path of ["src", "package.json"]) cpSync(path, join(project, path), { recursive: true });
  symlinkSync(resolve("node_modules"), join(project, "node_modules"));
  const [, code] = /```ts\n([^]*?)```/.exec(readFileSync("docs/add-a-program.md", "utf8"));
  mkdirSync(join(project, "src/programs/hay"));
  writeFileSync(join(project, "src/programs/hay/index.ts"), code);
  const catalog = join(project, "src/programs/catalog.ts");
  const listed = readFileSync(catalog, "utf8").replace("Program[] = [", "$& hay,");
  writeFileSync(catalog, `import { hay } from "./hay/index.js";\n${listed}`);

  const fsaPay = (...args) =>
    spawnSync(process.execPath, ["--import", "tsx", "src/cli/main.ts", ...args], { cwd: project, encoding: "utf8" });
  const rows = scratchFile(
    "hay.csv",
    "program_year,state_code,county_code,farm_number,customer_number,share_percent,forage,tons\n2016,55,65,1,1,50,Grass,41\n",
  );
  // 41 tons at $12.50, on a half share.
  expect(fsaPay("calc", "hay", rows).stdout).toContain("2016,55,065,1,000000001,Grass,256.25");
  expect(fsaPay("fn", "FSA.PAYMENTS", "hay", `@${rows}`).stdout).toContain("256.25");
});
