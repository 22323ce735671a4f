import { InputError } from "../core/values/problems.js";
import { plural } from "../core/values/text.js";
import { databaseChecks } from "./doctor/database.js";
import type { Checks, DoctorOptions } from "./doctor/check.js";
import { signInChecks } from "./doctor/sign-in.js";
import { siteChecks } from "./doctor/site.js";
import { EXIT, type Exit, FileError, note } from "./terminal.js";

/** Runs every check, whatever the others find. It calls only the addresses in its settings. */
export async function doctor(options: DoctorOptions): Promise<Exit> {
  const checks: Checks = { ...databaseChecks(options), ...signInChecks(options), ...siteChecks(options) };
  let faults = 0;
  for (const [name, check] of Object.entries(checks)) {
    const line = await check().then(
      (found) => (typeof found === "string" ? `OK       ${name}: ${found}` : `Skipped  ${name}: ${found.skipped}`),
      (error: Error) => {
        if (!(error instanceof InputError || error instanceof FileError)) throw error;
        faults++;
        return `FIX      ${name}: ${error.message} ${error instanceof InputError ? error.remedy : ""}`.trim();
      },
    );
    process.stdout.write(`${line}\n`);
  }
  note(faults === 0 ? "Nothing needs fixing." : `${plural(faults, "check")} found something to fix.`);
  return faults === 0 ? EXIT.clean : EXIT.findings;
}
