import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { ADD_IN_ID, ADD_IN_VERSION } from "./manifest.js";
import { XmlScanner, type XmlHandler } from "./reading/xml.js";

// The parts of an .xlsx file that exceljs neither reads nor writes.

const MICROSOFT = "http://schemas.microsoft.com/office";
const OPEN_XML = "http://schemas.openxmlformats.org";
const RELATIONSHIPS = `${OPEN_XML}/officeDocument/2006/relationships`;

export interface Extras {
  readonly settings: Record<string, string>;
  /** `#RRGGBB` by theme index. */
  readonly theme: string[];
  /** By sheet name. Excel stores a list that refers to another sheet where exceljs does not look. */
  readonly lists: Map<string, { cells: string; formula: string }[]>;
}

function settingsHandler(settings: Record<string, string>): XmlHandler {
  const found: [string, string][] = [];
  let isOurs = false;
  return {
    open(name, attributes): void {
      if (name === "reference") isOurs ||= attributes.get("id")?.toLowerCase() === ADD_IN_ID;
      if (name === "property") found.push([attributes.get("name") ?? "", attributes.get("value") ?? "null"]);
    },
    close(name): void {
      if (name !== "webextension" || !isOurs) return;
      for (const [key, json] of found) {
        const value: unknown = JSON.parse(json);
        if (typeof value === "string") settings[key] = value;
      }
    },
  };
}

function themeHandler(theme: string[]): XmlHandler {
  const slots = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");
  let slot = -1;
  return {
    open(name, attributes): void {
      if (slot >= 0) theme[slot] ??= `#${attributes.get("lastClr") ?? attributes.get("val")}`;
      slot = slots.indexOf(name);
    },
  };
}

function listsHandler(lists: { cells: string; formula: string }[]): XmlHandler {
  let list: { cells: string; formula: string } | undefined;
  return {
    open(name, attributes): void {
      if (name !== "dataValidation") return;
      list = attributes.get("type") === "list" ? { cells: attributes.get("sqref") ?? "", formula: "" } : undefined;
      if (list) lists.push(list);
    },
    close(name, text): void {
      if (list && name === "sqref") list.cells = text;
      if (list && (name === "f" || name === "formula1")) list.formula ||= text.trim();
      if (name === "dataValidation") list = undefined;
    },
  };
}

export function readExtras(bytes: Uint8Array): Extras {
  const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
  const scan = (path: string, handler: XmlHandler): void =>
    new XmlScanner(handler).write(strFromU8(parts[path] ?? new Uint8Array()));
  const extras: Extras = { settings: {}, theme: [], lists: new Map() };
  for (const path of Object.keys(parts)) {
    if (/^xl\/webextensions\/webextension\d*\.xml$/.test(path)) scan(path, settingsHandler(extras.settings));
  }
  scan("xl/theme/theme1.xml", themeHandler(extras.theme));
  const targets = new Map<string | undefined, string | undefined>();
  scan("xl/_rels/workbook.xml.rels", { open: (_, link) => void targets.set(link.get("Id"), link.get("Target")) });
  scan("xl/workbook.xml", {
    open(name, attributes): void {
      if (name !== "sheet") return;
      const lists: { cells: string; formula: string }[] = [];
      extras.lists.set(attributes.get("name") ?? "", lists);
      scan(`xl/${targets.get(attributes.get("id"))?.replace(/^\/xl\//, "")}`, listsHandler(lists));
    },
  });
  return extras;
}

function escaped(text: string): string {
  return text.replace(/[&<>"\t\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Where Excel keeps an add-in's settings, and learns which add-in answers the custom functions. */
function webExtension(settings: Readonly<Record<string, string>>, functions: ReadonlySet<string>): string {
  const properties = Object.entries(settings).map(
    ([name, value]) => `<we:property name="${escaped(name)}" value="${escaped(JSON.stringify(value))}"/>`,
  );
  const ids = [...functions].map((id) => `<we:customFunctionIds>${id}</we:customFunctionIds>`);
  const extensions = `<we:extLst xmlns:a="${OPEN_XML}/drawingml/2006/main">
    <a:ext uri="{D87F86FE-615C-45B5-9D79-34F1136793EB}"><we:containsCustomFunctions/></a:ext>
    <a:ext uri="{7C84B067-C214-45C3-A712-C9D94CD141B2}"><we:customFunctionIdList>${ids.join("")}</we:customFunctionIdList></a:ext>
  </we:extLst>`;
  return `<we:webextension xmlns:we="${MICROSOFT}/webextensions/webextension/2010/11" id="{${ADD_IN_ID.toUpperCase()}}">
    <we:reference id="${ADD_IN_ID}" version="${ADD_IN_VERSION}" store="developer" storeType="Registry"/>
    <we:alternateReferences/><we:properties>${properties.join("")}</we:properties><we:bindings/><we:snapshot/>
    ${ids.length > 0 ? extensions : ""}
  </we:webextension>`;
}

const TASK_PANES = `<wetp:taskpanes xmlns:wetp="${MICROSOFT}/webextensions/taskpanes/2010/11" xmlns:r="${RELATIONSHIPS}">
  <wetp:taskpane dockstate="right" visibility="0" width="360" row="0"><wetp:webextensionref r:id="webextension1"/></wetp:taskpane>
</wetp:taskpanes>`;

/** Without this, a formula that spills is a fixed array formula in Excel. */
const DYNAMIC_ARRAYS = `<metadata xmlns="${OPEN_XML}/spreadsheetml/2006/main" xmlns:xda="${MICROSOFT}/spreadsheetml/2017/dynamicarray">
  <metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" pasteValues="1"
    merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>
  <futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">
    <xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>
  <cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata>
</metadata>`;

export function addExtras(
  bytes: Uint8Array,
  settings: Readonly<Record<string, string>>,
  functions: ReadonlySet<string>,
): Uint8Array {
  const parts = unzipSync(bytes, { filter: ({ name }) => !name.endsWith("/") });
  const edit = (path: string, pattern: RegExp, replace: (found: string) => string): void => {
    const xml = parts[path]
      ? strFromU8(parts[path])
      : `<Relationships xmlns="${OPEN_XML}/package/2006/relationships"></Relationships>`;
    parts[path] = strToU8(xml.replace(pattern, replace));
  };
  const add = (path: string, xml: string, contentType: string, linkedFrom: string, linkType: string): void => {
    parts[path] = strToU8(xml);
    const override = `<Override PartName="/${path}" ContentType="application/vnd.${contentType}+xml"/>`;
    edit("[Content_Types].xml", /<\/Types>/, (end) => override + end);
    const id = path.replace(/^.*\/|\.xml$/g, "");
    const target = path.slice(linkedFrom.indexOf("_rels/"));
    edit(
      linkedFrom,
      /<\/Relationships>/,
      (end) => `<Relationship Id="${id}" Type="${linkType}" Target="${target}"/>${end}`,
    );
  };
  add(
    "xl/webextensions/taskpanes.xml",
    TASK_PANES,
    "ms-office.webextensiontaskpanes",
    "_rels/.rels",
    `${MICROSOFT}/2011/relationships/webextensiontaskpanes`,
  );
  add(
    "xl/webextensions/webextension1.xml",
    webExtension(settings, functions),
    "ms-office.webextension",
    "xl/webextensions/_rels/taskpanes.xml.rels",
    `${MICROSOFT}/2011/relationships/webextension`,
  );
  add(
    "xl/metadata.xml",
    DYNAMIC_ARRAYS,
    "openxmlformats-officedocument.spreadsheetml.sheetMetadata",
    "xl/_rels/workbook.xml.rels",
    `${RELATIONSHIPS}/sheetMetadata`,
  );
  for (const path of Object.keys(parts)) {
    if (/^xl\/worksheets\/\w+\.xml$/.test(path)) edit(path, /><f t="array"/g, (found) => ` cm="1"${found}`);
  }
  return zipSync(parts);
}
