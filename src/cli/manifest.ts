import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { CloudName } from "../files/clouds.js";
import { manifestFor } from "../files/manifest.js";
import { EXIT, type Exit } from "./terminal.js";

export async function manifestText(origin: string, cloud: CloudName): Promise<string> {
  const template = await readFile(createRequire(import.meta.url).resolve("fsa-payments/manifest.xml"), "utf8");
  return manifestFor(template, origin, cloud);
}

export async function manifest({ origin, cloud }: { origin: string; cloud: CloudName }): Promise<Exit> {
  process.stdout.write(await manifestText(origin, cloud));
  return EXIT.clean;
}
