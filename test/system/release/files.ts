// Where a release's fixtures are kept. The generator uses this too, so it must not import vitest.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export const fixturePath = (name: string, release = "1") => join(__dirname, "fixtures", release, name);

export function fixtureBytes(name: string, release = "1") {
  const bytes = readFileSync(fixturePath(name, release));
  return name.endsWith(".gz") ? gunzipSync(bytes) : bytes;
}

export const fixtureJson = (name: string, release = "1") => JSON.parse(fixtureBytes(name, release).toString());

/** Late morning in the server's time zone. */
export const timeOn = (date: string) => new Date(`${date}T15:00:00Z`);
