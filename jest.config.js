/** These packages ship ES modules alone, so they are compiled like the project's own files. */
const ES_MODULES = [
  ...["jose", "oauth2-mock-server", "is-plain-obj", "fastify-type-provider-zod", "marked"],
  // pdfkit's own dependencies.
  ...["@noble", "brotli", "dfa", "fontkit", "linebreak", "png-js", "restructure", "unicode-[a-z]+"],
];

export default {
  roots: ["src", "test"],
  testMatch: ["**/*.test.ts"],
  testEnvironment: "./test/support/environment.js",
  setupFilesAfterEnv: ["jest-expect-message", "./test/support/setup.ts"],
  transform: {
    "\\.m?[jt]sx?$": ["@swc/jest", { jsc: { target: "es2023", transform: { react: { runtime: "automatic" } } } }],
  },
  transformIgnorePatterns: [`/node_modules/(?!(${ES_MODULES.join("|")})/)`],
  // Imports name the compiled .js file, and jest needs the source.
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": ["$1", "$1.js"] },
  testSequencer: "./test/support/sequencer.js",
  reporters: ["default", "./test/support/skipped.js"],
  // Reaching a global from inside the sandbox is slow.
  sandboxInjectedGlobals: ["Array", "JSON", "Map", "Math", "Number", "Object", "Set", "String"],
  testTimeout: 180_000,
  // One more than a small machine has cores, since many suites wait on a browser or a database.
  maxWorkers: 3,
  workerIdleMemoryLimit: "1500MB",
};
