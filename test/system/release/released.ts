// Today's server on a copy of a database that release 1 wrote.
import { withSnapshot } from "../../support/database.js";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { demoSignIn } from "../../../src/main/demo-users.js";
import { digestOf, findingsIn } from "../../../src/server/admin/check.js";
import { actionsOn } from "../../server/office.js";
import { scratchFolder } from "../../support/calculation.js";
import { testServer } from "../../support/server.js";
import { fixtureBytes, fixtureJson, timeOn } from "./files.js";

export const RELEASE = fixtureJson("release.json");

/** Starts a server on a `directory` or a `databaseUrl`, with the fixtures' users and on their last day. */
export async function serveReleased(options) {
  let now = RELEASE.today;
  const clock = () => timeOn(now);
  const server = await testServer({ samples: false, signIn: demoSignIn(RELEASE.users), clock, ...options });
  await server.worker.drain();
  return { ...actionsOn(server), clock, setDate: (date) => void (now = date) };
}

/** A folder that holds the database just as release 1 left it, for the length of one test. */
export function copyReleased(name: "used" | "mistakes") {
  const folder = scratchFolder();
  writeFileSync(join(folder, "payments.sqlite"), fixtureBytes(`${name}.sqlite.gz`));
  return folder;
}

export async function openReleased(name: "used" | "mistakes", options = {}) {
  const folder = copyReleased(name);
  return { ...(await serveReleased({ directory: folder, ...options })), folder };
}

/** What `fsa-pay check` finds, and the digest that it prints. */
export const checked = (location, before = undefined, since = undefined) =>
  withSnapshot(location, async (snapshot) => {
    const findings = [];
    for await (const finding of findingsIn(snapshot, since)) findings.push(finding);
    return { findings, digest: await digestOf(snapshot.db, before) };
  });
