import { formatKind, type FormatKind, type Grid } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import type { Pace } from "../../core/values/stepwise.js";
import { checkUnpackedSize, damaged, notATable } from "./refusals.js";
import { RowCollector } from "./rows.js";
import { readUnusualXlsx } from "./sheetjs.js";
import { sharedStringsHandler, sheetHandler } from "./xlsx-cells.js";
import { type XmlHandler, XmlScanner } from "./xml.js";
import { openZip, unpack, type ZipEntry } from "./zip.js";

interface Relationship {
  readonly id: string | undefined;
  /** The last word of the type, which the strict and transitional formats share. */
  readonly type: string | undefined;
  readonly path: string;
}

const PIECE = 64 * 1024;

/** A workbook's XML parts, and the links between them. */
class Parts {
  private readonly total: number;
  private unpacked = 0;

  constructor(
    private readonly entries: ReadonlyMap<string, ZipEntry>,
    private readonly pace: Pace,
  ) {
    this.total = [...entries.values()].reduce((sum, { size }) => sum + size, 0);
  }

  async scan(path: string, handler: XmlHandler): Promise<void> {
    const entry = this.entries.get(path);
    if (!entry) throw damaged();
    // Sheets could name one part many times over.
    checkUnpackedSize(this.unpacked + entry.size);
    const scanner = new XmlScanner(handler);
    let decoder: TextDecoder | undefined;
    for await (const bytes of unpack(entry)) {
      decoder ??= new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8");
      for (let at = 0; at < bytes.length; at += PIECE) {
        const piece = bytes.subarray(at, at + PIECE);
        scanner.write(decoder.decode(piece, { stream: true }));
        this.unpacked += piece.length;
        await this.pace(Math.min(1, this.unpacked / this.total));
      }
    }
    scanner.end();
  }

  /** What a part links to; the empty path is the package itself. */
  async relationships(path: string): Promise<Relationship[]> {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const found: Relationship[] = [];
    await this.scan(`${folder}_rels/${path.slice(folder.length)}.rels`, {
      open(name, attributes): void {
        if (name !== "Relationship") return;
        const target = attributes.get("Target")?.toLowerCase() ?? "";
        const steps: string[] = [];
        for (const step of (target.startsWith("/") ? target : folder + target).split("/")) {
          if (step === "..") steps.pop();
          else if (step !== "" && step !== ".") steps.push(step);
        }
        found.push({ id: attributes.get("Id"), type: attributes.get("Type")?.split("/").pop(), path: steps.join("/") });
      },
    });
    return found;
  }
}

/** ECMA-376 part 1, 18.8.30. Formats that show only a time of day are plain. */
const BUILT_IN_FORMATS: readonly (readonly [string, FormatKind])[] = [
  ...["9", "10"].map((id) => [id, "percent"] as const),
  ...["14", "15", "16", "17", "22"].map((id) => [id, "date"] as const),
];

/** Fills `styles` with the kind of number format that each cell style has. */
function stylesHandler(styles: FormatKind[]): XmlHandler {
  const formats = new Map<string | undefined, FormatKind>(BUILT_IN_FORMATS);
  let list = "";
  return {
    open(name, attributes): void {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) list = name;
      const id = attributes.get("numFmtId");
      if (list === "numFmts" && name === "numFmt") formats.set(id, formatKind(attributes.get("formatCode") ?? ""));
      if (list === "cellXfs" && name === "xf") styles.push(formats.get(id) ?? "plain");
    },
  };
}

interface Contents {
  date1904: boolean;
  readonly visible: { readonly name: string; readonly id: string | undefined }[];
}

function workbookHandler(contents: Contents): XmlHandler {
  return {
    open(name, attributes): void {
      if (name === "workbookPr") contents.date1904 ||= ["1", "true"].includes(attributes.get("date1904") ?? "");
      if (name === "sheet" && !/hidden/i.test(attributes.get("state") ?? "")) {
        contents.visible.push({ name: attributes.get("name") ?? "", id: attributes.get("id") });
      }
    },
  };
}

/** Reads values as they unpack, so that no sheet's XML is ever held whole. */
async function readQuickly(entries: ReadonlyMap<string, ZipEntry>, pace: Pace): Promise<Grid[]> {
  const parts = new Parts(entries, pace);
  const main = (await parts.relationships("")).find(({ type }) => type === "officeDocument")?.path;
  if (main === undefined) throw damaged();
  if (main.endsWith(".bin")) throw notATable("a binary (.xlsb) workbook");
  if (/^(word|ppt)\//.test(main)) throw notATable("a Word or PowerPoint document");

  const contents: Contents = { date1904: false, visible: [] };
  await parts.scan(main, workbookHandler(contents));
  const links = await parts.relationships(main);
  const styles: FormatKind[] = [];
  const strings: string[] = [];
  for (const { type, path } of links) {
    if (type === "styles") await parts.scan(path, stylesHandler(styles));
    if (type === "sharedStrings") await parts.scan(path, sharedStringsHandler(strings));
  }

  const { date1904, visible } = contents;
  const collector = new RowCollector();
  const grids: Grid[] = [];
  for (const { name, id } of visible) {
    const link = links.find((one) => one.id === id);
    if (!link) throw damaged();
    if (link.type !== "worksheet") continue;
    await parts.scan(link.path, sheetHandler({ strings, styles, date1904 }, collector));
    grids.push({ name, rows: collector.endSheet(), date1904 });
  }
  return grids;
}

/** Reads an .xlsx or .xlsm workbook. SheetJS, which is slower and knows more writers, gets what the quick reader cannot take. */
export async function readXlsx(bytes: Uint8Array, pace: Pace): Promise<Grid[]> {
  const entries = openZip(bytes);
  if (entries.has("mimetype")) throw notATable("an OpenDocument file");
  if (!entries.has("_rels/.rels") && !entries.has("xl/workbook.xml")) throw notATable("a zip archive");
  try {
    const grids = await readQuickly(entries, pace);
    return grids.some(({ rows }) => rows.length > 0) ? grids : await readUnusualXlsx(entries).catch(() => grids);
  } catch (error) {
    if (error instanceof InputError && error.message === damaged().message) return readUnusualXlsx(entries);
    throw error;
  }
}
