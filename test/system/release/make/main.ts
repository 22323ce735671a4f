// Makes one release's fixtures with that release's own code. Run it once, on a built checkout of the released commit:
//   npx tsx test/release/make/main.ts CHECKOUT NUMBER
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { fixturePath } from "../files.js";
import { surfaceOf } from "../surface.js";
import { fillMistakes } from "./mistakes.js";
import { loadRelease, openOffice, TODAY, USERS } from "./office.js";
import { answersOf, fillUsed, FIRST_DAY } from "./used.js";
import { makeWorkbook } from "./workbook.js";

const [checkout, number] = process.argv.slice(2);
assert(checkout && number, "Give a built checkout of the released commit, and the release's number.");
const [root, target] = [resolve(checkout), fixturePath("", number)];
assert(!existsSync(target), `Release ${number} has its fixtures, and they are never made again.`);
const git = (...args) => execFileSync("git", args, { cwd: root, encoding: "utf8" }).trim();
assert.equal(git("status", "--porcelain", "--untracked-files=no"), "", "The checkout has changes.");

const release = await loadRelease(root);
const scratch = mkdtempSync(join(tmpdir(), "fsa-release-"));
const made = join(scratch, "fixtures");
const write = (name, bytes) =>
  writeFileSync(join(made, name), name.endsWith(".gz") ? gzipSync(bytes, { level: 9 }) : bytes);
const writeJson = (name, value) => write(name, `${JSON.stringify(value, null, 2)}\n`);

async function inOffice(name, work, date = TODAY) {
  const office = await openOffice(release, join(scratch, name), date);
  try {
    return await work(office);
  } finally {
    await office.close();
  }
}

/** Keeps a closed database and its backup. Gives the digest that a clean check prints. */
function keep(name) {
  const data = join(scratch, name);
  write(`${name}.sqlite.gz`, readFileSync(join(data, "payments.sqlite")));
  release.fsaPay("backup", join(made, `${name}.backup`), "--data", data);
  return /Digest of all history: (\w+)/.exec(release.fsaPay("check", "--data", data))[1];
}

try {
  mkdirSync(made);
  await inOffice(
    "used",
    async (office) => {
      writeJson("repeat.json", await fillUsed(office, release));
      writeJson("answers.json.gz", await answersOf(office, release));
      writeJson("surface.json.gz", await surfaceOf(root, office.url, release.cli));
    },
    FIRST_DAY,
  );
  const digests: Record<string, string> = { used: keep("used") };

  // A later release refuses these faults, so only the first can be led into them.
  if (number === "1") {
    await inOffice("mistakes", fillMistakes);
    digests.mistakes = keep("mistakes");
  }

  const { bytes, sheets, outbox } = await inOffice("used", (office) => makeWorkbook(office, release));
  write("workbook.xlsx", bytes);
  writeJson("outbox.json", outbox);

  const folder = "src/server/store/migrations";
  const hashOf = (path) =>
    createHash("sha256")
      .update(readFileSync(join(root, path)))
      .digest("hex");
  const migrations = Object.fromEntries(
    readdirSync(join(root, folder)).map((name) => [`${folder}/${name}`, hashOf(`${folder}/${name}`)]),
  );
  writeJson("release.json", {
    commit: git("rev-parse", "HEAD"),
    today: TODAY,
    users: USERS,
    digests,
    migrations,
    sheets,
  });
  cpSync(made, target, { recursive: true });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
