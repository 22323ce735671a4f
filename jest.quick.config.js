import all from "./jest.config.js";

/** The tier that needs nothing but Node: no browser, database server, LibreOffice or reference files. */
export default {
  ...all,
  globals: { QUICK: true },
  testPathIgnorePatterns: ["/test/addin/pane/", "/test/workbench/", "/test/system/"],
};
