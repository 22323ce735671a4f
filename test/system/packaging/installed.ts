import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const DAIRY = `program_year,state_code,county_code,tract_number,customer_number,share_percent,production_history_lb,coverage_percent,coverage_level
2016,55,65,1,1,100,6000000,90,6.50
`;

const CONSUMER = `
import { calculate, Figures, inputColumns, programById, Row } from "fsa-payments";
import { batchOf, createClient } from "fsa-payments/client";
const mpp = programById("mpp");
const rows = [Row.of(inputColumns(mpp), { ...mpp.sample[0], state_code: "55", county_code: "065" }, 1)];
const api = createClient({ origin: "ORIGIN", token: () => "demo-county" });
const receipt = await api("POST /batches", { key: "packaging", body: batchOf(mpp, rows, calculate(mpp, rows, new Figures())) });
// @ts-expect-error A total is text, and would be \`any\` if the types were lost.
const total: number = receipt.total;
console.log(receipt.by);
for (const [step, status, token] of [["certify", "to-certify", "demo-certifier"], ["sign", "to-sign", "demo-signer"]] as const) {
  const officer = createClient({ origin: "ORIGIN", token: () => token });
  let ids: number[] = [];
  while (ids.length === 0) ids = (await officer("GET /payments", { query: { status } })).items.map(({ id }) => id);
  await officer(\`POST /payments/\${step}\`, { body: { ids } });
}
console.log((await api("GET /payments", { query: { status: "signed" } })).items.length);
`;

export const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

/** Uses the package that is installed in a folder, as its owner would. */
export async function expectToWork(folder, cli) {
  const node = (...args) => run(folder, process.execPath, ...args);
  writeFileSync(join(folder, "dairy.csv"), DAIRY);
  expect(node(cli, "calc", "mpp", "dairy.csv")).toContain("2016,55,065,1,000000001,03,6635,calculated");
  const manifest = node(cli, "manifest", "--origin", "https://pay.example.test", "--cloud", "gcc-high");
  expect(manifest).toContain('"https://pay.example.test/taskpane.html"');
  expect(manifest).toContain("<AppDomain>https://login.microsoftonline.us</AppDomain>");

  const server = spawn(process.execPath, [cli, "serve", "--port", "0"], {
    cwd: folder,
    env: { PATH: process.env.PATH },
  });
  const exited = once(server, "exit");
  try {
    const said = String((await once(server.stderr, "data"))[0]);
    expect(said).toMatch(/^FSA Payments is at/);
    const [url] = /http:\S+/.exec(said);
    for (const path of ["/readyz", "/", "/taskpane.html", "/signed-in.html", "/functions.json"])
      expect((await fetch(url + path)).status, path).toBe(200);
    writeFileSync(join(folder, "use.mts"), CONSUMER.replaceAll("ORIGIN", url));
    node(resolve("node_modules/typescript/bin/tsc"), ..."--strict --skipLibCheck --module nodenext use.mts".split(" "));
    expect(node("use.mjs")).toBe("Demo county user\n1\n");
  } finally {
    server.kill();
  }
  expect(await exited).toEqual([0, null]);
}
