const LAYERS = ["core", "programs", "payments", "files", "api", "server", "addin", "workbench", "cli"];

const forbid = (name, from, to) => ({ name, severity: "error", from: { path: `^src/(${from.join("|")})/` }, to });
const folders = (names) => ({ path: `^src/(${names.join("|")})/` });

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(`${layer}-imports-upward`, [layer], folders(LAYERS.slice(index + 1))),
    ),
    forbid("browser-imports-server", ["addin", "workbench"], folders(["server"])),
    forbid("cli-imports-browser", ["cli"], folders(["addin", "workbench"])),
    forbid("pure-code-does-io", ["core", "programs", "payments", "api"], { dependencyTypes: ["core"] }),
    forbid("files-use-the-network", ["files"], { dependencyTypes: ["core"], path: "^(https?|net|dgram|tls)$" }),
    {
      name: "circular",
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
