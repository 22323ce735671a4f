import { damaged } from "./refusals.js";

/** The element being opened. Good only during the call that receives it. */
export interface Attributes {
  /** By name without any namespace prefix. */
  get(name: string): string | undefined;
}

/** Names come without their namespace prefix. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  /** `text` is what stands between the element's last tag and its end. */
  close?(name: string, text: string): void;
  /** May read whole elements from `start` by a quicker way, and gives the position that it reached. */
  shortcut?(xml: string, start: number): number;
}

const ENTITY = /&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,6}|\d{1,7}));/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(ENTITY, (whole, name?: string, digits?: string) => {
    if (name) return ENTITIES[name] ?? whole;
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, COLON, EQUALS, GREATER, QUESTION] = [32, 33, 34, 39, 47, 58, 61, 62, 63];
const LONGEST_TOKEN = 1024 * 1024;

/**
 * Reads the XML that workbooks hold, as it arrives. It builds no tree and expands no document type, and it is several
 * times quicker than a general parser, which matters because a county table has over a million tags.
 */
export class XmlScanner implements Attributes {
  private xml = "";
  private text = "";
  private depth = 0;
  /** Four for each attribute: where its name starts and ends, and where its value does. */
  private readonly spans: number[] = [];
  private spanCount = 0;

  constructor(private readonly handler: XmlHandler) {}

  write(piece: string): void {
    // Joined rather than added, which would leave a string in two halves that is slower to index.
    const xml = (this.xml = [this.xml, piece].join(""));
    let at = 0;
    for (let start = xml.indexOf("<"); start >= 0; start = xml.indexOf("<", at)) {
      if (start > at) this.text += decodeEntities(xml.slice(at, start));
      at = this.handler.shortcut?.(xml, start) ?? start;
      if (at > start) continue;
      const first = start + 1 < xml.length ? xml.charCodeAt(start + 1) : 0;
      const end = first === BANG || first === QUESTION ? this.aside(start) : this.tag(start, first === SLASH);
      if (end < 0) break;
      at = end;
    }
    this.xml = xml.slice(at);
    if (this.xml.length + this.text.length > LONGEST_TOKEN) throw damaged();
  }

  end(): void {
    if (this.depth !== 0 || this.xml.trim() !== "") throw damaged();
  }

  get(name: string): string | undefined {
    const { xml, spans } = this;
    for (let index = 0; index < this.spanCount; index += 4) {
      const start = spans[index] ?? 0;
      if (spans[index + 1] !== start + name.length || xml.charCodeAt(start) !== name.charCodeAt(0)) continue;
      if (name.length === 1 || xml.startsWith(name, start)) {
        return decodeEntities(xml.slice(spans[index + 2], spans[index + 3]));
      }
    }
    return undefined;
  }

  /** Passes a comment, instruction or CDATA section. Like `tag`, gives where it ends, or -1 if that is yet to come. */
  private aside(start: number): number {
    const { xml } = this;
    const closer = xml.startsWith("<!--", start) ? "-->" : xml.startsWith("<![CDATA[", start) ? "]]>" : ">";
    const end = xml.indexOf(closer, start);
    if (end < 0) return -1;
    if (closer === "]]>") this.text += xml.slice(start + "<![CDATA[".length, end);
    return end + closer.length;
  }

  private tag(start: number, closing: boolean): number {
    const { xml, spans } = this;
    let name = "";
    let wordStart = start + (closing ? 2 : 1);
    let wordEnd = wordStart;
    this.spanCount = 0;
    for (let at = wordStart; at < xml.length; at++) {
      const code = xml.charCodeAt(at);
      if (code > GREATER) wordEnd = at + 1;
      else if (code === GREATER) {
        this.report(name || xml.slice(wordStart, wordEnd), closing, xml.charCodeAt(at - 1) === SLASH);
        return at + 1;
      } else if (code === QUOTE || code === APOSTROPHE) {
        const valueStart = ++at;
        while (at < xml.length && xml.charCodeAt(at) !== code) at++;
        spans[this.spanCount++] = wordStart;
        spans[this.spanCount++] = wordEnd;
        spans[this.spanCount++] = valueStart;
        spans[this.spanCount++] = at;
        wordStart = wordEnd = at + 1;
      } else if (code === COLON) wordStart = wordEnd = at + 1;
      else if (code <= SPACE) {
        if (name !== "" && wordEnd > wordStart) continue;
        name ||= xml.slice(wordStart, wordEnd);
        wordStart = wordEnd = at + 1;
      } else if (code !== EQUALS && code !== SLASH) wordEnd = at + 1;
    }
    return -1;
  }

  private report(name: string, closing: boolean, empty: boolean): void {
    if (!closing) {
      this.depth++;
      this.text = "";
      this.handler.open(name, this);
    }
    if (closing || empty) {
      this.depth--;
      this.handler.close?.(name, this.text);
      this.text = "";
    }
  }
}
