// Builds when the package is packed or installed from git, unless the caller builds for itself.
import { spawnSync } from "node:child_process";

if (!process.env.FSA_PAY_SKIP_BUILD)
  process.exitCode = spawnSync("npm run build", { stdio: ["ignore", 2, 2], shell: true }).status ?? 1;
