// Serves the add-in over HTTPS and registers it with Excel on this computer. Further arguments go to `fsa-pay serve`.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { ensureCertificatesAreInstalled } from "office-addin-dev-certs";
import { caCertificatePath, localhostCertificatePath, localhostKeyPath } from "office-addin-dev-certs/lib/defaults.js";
import { ADD_IN_ID, DEFAULT_ORIGIN } from "../src/files/manifest.js";

const manifest = resolve(import.meta.dirname, "../manifest.xml");
const cli = resolve(import.meta.dirname, "../dist/cli/main.js");

/** Gives what the user does next. */
function register(): string {
  const restart = "Restart Excel, then choose Home > Add-ins > FSA Payments.";
  if (process.platform === "win32") {
    const key = String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\WEF\Developer`;
    execFileSync("reg", ["add", key, "/v", ADD_IN_ID, "/t", "REG_SZ", "/d", manifest, "/f"]);
    return restart;
  }
  if (process.platform === "darwin") {
    const folder = join(homedir(), "Library/Containers/com.microsoft.Excel/Data/Documents/wef");
    mkdirSync(folder, { recursive: true });
    copyFileSync(manifest, join(folder, `${ADD_IN_ID}.manifest.xml`));
    return restart;
  }
  return [
    `1. Open ${DEFAULT_ORIGIN} in your browser. If it warns, have it trust ${caCertificatePath}.`,
    "2. In Excel on the web, choose Home > Add-ins > More Add-ins > My Add-ins > Upload My Add-in.",
    `3. Upload ${manifest}.`,
  ].join("\n");
}

if (!existsSync(cli)) {
  console.error("The add-in has not been built. Run `npm run build` first.");
  process.exit(2);
}
await ensureCertificatesAreInstalled();
console.error(register());
const serve = [
  "serve",
  "--port",
  new URL(DEFAULT_ORIGIN).port,
  "--cert",
  localhostCertificatePath,
  "--key",
  localhostKeyPath,
];
process.exitCode =
  spawnSync(process.execPath, [cli, ...serve, ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 0;
