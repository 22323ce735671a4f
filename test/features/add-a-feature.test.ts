import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { programById } from "../../src/programs/catalog.js";
import { scratchFolder } from "../support/calculation.js";
import { batchFor } from "../support/server.js";

const OFFICE = `
  import { createClient } from "./src/api/client.js";
  import { startServer } from "./src/main/server.js";
  const server = await startServer({ port: 0 });
  const api = createClient({ origin: server.url, token: () => "demo-county" });
  const body = JSON.parse(process.argv[2]);
  const { state_code, county_code, customer_number } = body.rows[0].values;
  const rows = [{ row: 1, values: { state_code, county_code, customer_number } }];
  await api("POST /:register", { params: { register: "audits" }, body: { rows } });
  console.log((await api("POST /batches/preview", { body })).problems.map(({ message }) => message).join());
  await server.close();`;

it("plugs the manual's feature in from one folder and one catalog entry", () => {
  const project = scratchFolder();
  for (const path of ["src", "package.json"]) cpSync(path, join(project, path), { recursive: true });
  symlinkSync(resolve("node_modules"), join(project, "node_modules"));
  mkdirSync(join(project, "src/features/audits"));
  const [, code] = /```ts\n([^]*?)```/.exec(readFileSync("docs/add-a-feature.md", "utf8"));
  writeFileSync(join(project, "src/features/audits/index.ts"), code);
  const catalog = join(project, "src/features/catalog.ts");
  const listed = readFileSync(catalog, "utf8").replace("Feature[] = [", "$& auditsFeature,");
  writeFileSync(catalog, `import { auditsFeature } from "./audits/index.js";\n${listed}`);
  writeFileSync(join(project, "office.ts"), OFFICE);

  const batch = JSON.stringify(batchFor("mpp", programById("mpp").sample.slice(0, 1)));
  const { stdout, stderr } = spawnSync(process.execPath, ["--import", "tsx", "office.ts", batch], {
    cwd: project,
    encoding: "utf8",
    timeout: 60_000,
  });
  expect(stdout + stderr).toBe("This producer is under audit.\n");
});
