import { readdirSync } from "node:fs";

const LAYERS = [
  "core",
  "programs",
  "payments",
  "files",
  "api",
  "server",
  "features",
  "main",
  "addin",
  "workbench",
  "cli",
];

const forbid = (name, from, to) => ({ name, severity: "error", from: { path: `^src/(${from.join("|")})/` }, to });
const folders = (names) => ({ path: `^src/(${names.join("|")})/` });

const FEATURES = readdirSync("src/features").filter((name) => !name.includes("."));

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(`${layer}-imports-upward`, [layer], folders(LAYERS.slice(index + 1))),
    ),
    forbid("browser-imports-server", ["addin", "workbench"], folders(["server", "main", "features/[^/]+/server"])),
    forbid("cli-imports-browser", ["cli"], folders(["addin", "workbench"])),
    forbid(
      "rules-import-server",
      FEATURES.map((name) => `features/${name}/rules`),
      folders(["server", "features/[^/]+/server"]),
    ),
    forbid("pure-code-does-io", ["core", "programs", "payments", "api", "features/[^/]+/rules"], {
      dependencyTypes: ["core"],
    }),
    forbid("files-use-the-network", ["files"], { dependencyTypes: ["core"], path: "^(https?|net|dgram|tls)$" }),
    { name: "folder-cycle", severity: "error", scope: "folder", from: { path: "^src" }, to: { circular: true } },
    {
      name: "file-cycle",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
