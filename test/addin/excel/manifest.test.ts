import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { validateXML } from "xmllint-wasm";
import { RIBBON_ACTIONS } from "../../../src/addin/excel/ribbon.js";
import { NAMESPACE } from "../../../src/core/calculation/functions.js";
import { InputError } from "../../../src/core/values/problems.js";
import { ADD_IN_ID, ADD_IN_VERSION, DEFAULT_ORIGIN, manifestFor } from "../../../src/files/manifest.js";
import { describeShared, sharedPath } from "../../support/shared.js";
import { WEB_DIR } from "../../workbench/page.js";

const manifest = readFileSync("manifest.xml", "utf8");
const all = (pattern, text = manifest) => [...text.matchAll(pattern)].map(([, found]) => found);

describeShared("the manifest's schema", () => {
  async function errorsIn(contents) {
    const [schema, ...preload] = [
      "OfficeAppManifestV1_1",
      "OfficeAppBasicTypesV1_0",
      "TaskPaneAppVersionOverridesV1_0",
    ].map((name) => ({
      fileName: `${name}.xsd`,
      contents: readFileSync(sharedPath("office-schemas", `${name}.xsd`), "utf8"),
    }));
    const { valid, errors } = await validateXML({ xml: { fileName: "manifest.xml", contents }, schema, preload });
    return valid ? [] : errors.map(({ message }) => message);
  }

  it("is met", async () => expect(await errorsIn(manifest)).toEqual([]));

  it("reaches into the overrides", async () => {
    expect((await errorsIn(manifest.replace("<FunctionFile ", "<FunctionFiles "))).join()).toContain("FunctionFiles");
  });
});

describe("the manifest", () => {
  it("defines exactly the resources that it uses", () => {
    expect([...new Set(all(/resid="(.+?)"/g))].sort()).toEqual(all(/<bt:\w+ id="(.+?)"/g).sort());
  });

  it("names only files that the build makes, and icons of the stated size", () => {
    const paths = all(/"https:\/\/localhost:3000\/(.+?)"/g);
    expect(paths).toHaveLength(all(/DefaultValue="(http.+?)"/g).length);
    expect(paths.filter((path) => !existsSync(join(WEB_DIR, path)))).toEqual([]);
    for (const [, size, path] of manifest.matchAll(/Icon(\d+)" DefaultValue=".+?(assets.+?)"/g)) {
      expect(readFileSync(path).readUInt32BE(16), path).toBe(Number(size));
    }
  });

  it("has one shared runtime for the pane, the functions and the ribbon", () => {
    expect(manifest).toMatch(/<Set Name="SharedRuntime" MinVersion="1.1"/);
    const resids = all(
      /(?:<Host [^>]+>\s*<Runtimes>\s*<Runtime|(?:<Page>|"ShowTaskpane">)\s*<SourceLocation|<FunctionFile) resid="(.+?)"/g,
    );
    expect(resids).toEqual(["Page.Url", "Page.Url", "Page.Url", "Page.Url"]);
  });

  it("requires the sets that are used without a check", () => {
    expect(all(/<Set Name="(\w+)"/g)).toEqual(["SharedRuntime", "ExcelApi", "DialogApi"]);
  });

  it("agrees with the code", () => {
    expect(all(/<FunctionName>(\w+)/g)).toEqual(Object.keys(RIBBON_ACTIONS));
    expect(all(/(?:<Id>|<Version>|id="Namespace" DefaultValue=")([^<"]+)/g)).toEqual([
      ADD_IN_ID,
      ADD_IN_VERSION,
      NAMESPACE,
    ]);
  });

  it("moves to another HTTPS origin", () => {
    const moved = manifestFor(manifest, "https://Pay.example.gov:8443/");
    expect(moved).not.toContain(DEFAULT_ORIGIN);
    expect(moved).toContain('"https://pay.example.gov:8443/taskpane.html"');
  });

  it.each(["http://pay.example.gov", "pay.example.gov", "https://pay.example.gov/app", "https://a&b.example.gov", ""])(
    "refuses the origin %j",
    (origin) => expect(() => manifestFor(manifest, origin)).toThrow(InputError),
  );
});
