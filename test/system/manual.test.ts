import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { helpFor } from "../../src/addin/pane/help.js";
import { REGISTERS } from "../../src/features/catalog.js";
import { helpPages } from "../../scripts/help-pages.js";

it("has every page, heading and picture that the manual or the pane links to", () => {
  const pages = new Map<string, string>(helpPages(".").map(([path, content]) => [path, content.toString()]));
  const views = /type ViewName =([^;]+)/.exec(readFileSync("src/addin/sheets/runtime.ts", "utf8"))[1].match(/\w+/g);
  const shown = [...views.map((name) => ({ name })), ...REGISTERS.map(({ id }) => ({ name: "records", subject: id }))];
  const links = [
    ...shown.map((view) => helpFor(view as any).replace("help/", "")),
    ...[...pages].flatMap(([path, html]) =>
      Array.from(path.endsWith(".html") ? html.matchAll(/(?:href|src)="([^":]+)"/g) : [], ([, link]) =>
        link.startsWith("#") ? path + link : posix.join(posix.dirname(path), link),
      ),
    ),
  ];
  expect(links.length).toBeGreaterThan(100);
  const isBroken = ([path, anchor]: string[]) =>
    !pages.has(path) || (anchor && !pages.get(path).includes(`id="${anchor}"`));
  expect(links.filter((link) => isBroken(link.split("#")))).toEqual([]);
});
