// Serves the add-in over HTTPS at the manifest's address. Further arguments go to `fsa-pay serve`.
import { spawnSync } from "node:child_process";
import { ensureCertificatesAreInstalled } from "office-addin-dev-certs";
import { localhostCertificatePath, localhostKeyPath } from "office-addin-dev-certs/lib/defaults.js";

const given = process.argv.slice(2).filter((one) => one !== "--register");
await ensureCertificatesAreInstalled();
if (process.argv.includes("--register")) {
  // Microsoft's tool registers on Windows and macOS. Elsewhere, the manifest is uploaded to Excel on the web.
  if (process.platform === "linux")
    console.error("In Excel on the web, choose Home > Add-ins > More Add-ins > My Add-ins, and upload manifest.xml.");
  else spawnSync("npx --yes office-addin-dev-settings@3 register manifest.xml", { stdio: "inherit", shell: true });
}
const serve = ["serve", "--port", "3000", "--cert", localhostCertificatePath, "--key", localhostKeyPath];
const { status } = spawnSync(process.execPath, ["dist/cli/main.js", ...serve, ...given], { stdio: "inherit" });
process.exitCode = status ?? 0;
