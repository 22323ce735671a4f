// Turns the manual into the pages that the pane's Help link opens.
import { readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";

const STYLE = `:root{color-scheme:light dark}body{max-width:52em;margin:2em auto;padding:0 1em;font:16px/1.5 "Segoe UI",Arial,sans-serif}
table{border-collapse:collapse}th,td{padding:4px 8px;border:1px solid #999;text-align:left;vertical-align:top}img{max-width:100%}pre{overflow-x:auto}`;

/** As GitHub names a heading, so that one link serves both. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w\- ]/g, "")
    .replaceAll(" ", "-");

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link" && !token.href.includes("://")) token.href = token.href.replace(/\.md\b/, ".html");
  },
  renderer: {
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  },
});

/** Each page's and picture's content, by its path under `help/`. */
export function helpPages(root) {
  const inDocs = readdirSync(`${root}/docs`, { recursive: true }).map((path) => `docs/${path.replaceAll("\\", "/")}`);
  return ["README.md", "CONTRIBUTING.md", ...inDocs]
    .filter((path) => /\.(md|png)$/.test(path))
    .map((path) => {
      const content = readFileSync(`${root}/${path}`);
      if (path.endsWith(".png")) return [path, content];
      const [text, home] = [content.toString(), `${"../".repeat(path.split("/").length - 1)}README.html#the-manual`];
      const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${/^# (.*)/m.exec(text)[1]}</title><style>${STYLE}</style>`;
      const body = `<nav><a href="${home}">All pages of the manual</a></nav><main>${markdown.parse(text)}</main>`;
      return [path.replace(/md$/, "html"), `<!doctype html><html lang="en">${head}${body}</html>`];
    });
}
