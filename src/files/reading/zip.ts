import { checkUnpackedSize, damaged, passwordProtected } from "./refusals.js";

export interface ZipEntry {
  readonly packed: Uint8Array;
  readonly deflated: boolean;
  readonly checksum: number;
  /** As declared; `unpack` holds the entry to it. */
  readonly size: number;
}

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;

function readDirectory(bytes: Uint8Array): Map<string, ZipEntry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  const huge = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (long(end) !== END_OF_DIRECTORY) if (--end < bytes.length - 22 - 0xffff) throw damaged();

  const entries = new Map<string, ZipEntry>();
  let at = long(end + 16) === IN_ZIP64_FIELD ? huge(huge(end - 12) + 48) : long(end + 16);
  while (long(at) === DIRECTORY_ENTRY) {
    if (short(at + 8) & 1) throw passwordProtected();
    const extras = at + 46 + short(at + 28);
    const extrasEnd = extras + short(at + 30);
    let zip64 = extras;
    while (zip64 < extrasEnd && short(zip64) !== 1) zip64 += 4 + short(zip64 + 2);
    let widened = 0;
    const field = (offset: number): number =>
      long(at + offset) === IN_ZIP64_FIELD ? huge(zip64 + 4 + 8 * widened++) : long(at + offset);
    const [size, packedSize, header] = [field(24), field(20), field(42)];
    const data = header + 30 + short(header + 26) + short(header + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras));
    entries.set(name.replaceAll("\\", "/").toLowerCase(), {
      packed: bytes.subarray(data, data + packedSize),
      deflated: short(at + 10) !== 0,
      checksum: long(at + 16),
      size,
    });
    at = extrasEnd + short(at + 32);
  }
  if (at > end || (entries.size === 0 && short(end + 10) > 0)) throw damaged();
  return entries;
}

/** An archive's entries by lower-case path. Nothing is unpacked yet. */
export function openZip(bytes: Uint8Array): ReadonlyMap<string, ZipEntry> {
  try {
    const entries = readDirectory(bytes);
    checkUnpackedSize([...entries.values()].reduce((sum, { size }) => sum + size, 0));
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}

const FEED = 32 * 1024;

/** The entry dressed as a gzip stream, so that the platform inflates it and verifies its checksum too. */
function* asGzip({ packed, deflated, checksum, size }: ZipEntry): Generator<Uint8Array<ArrayBuffer>> {
  yield Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
  for (let at = 0; at < packed.length; at += FEED) {
    const piece = new Uint8Array(packed.subarray(at, at + FEED));
    if (!deflated) yield Uint8Array.of(0, piece.length, piece.length >> 8, ~piece.length, ~piece.length >> 8);
    yield piece;
  }
  if (!deflated) yield Uint8Array.of(1, 0, 0, 0xff, 0xff);
  yield Uint8Array.from([checksum, size].flatMap((word) => [word, word >> 8, word >> 16, word >> 24]));
}

async function* gunzipInBrowser(feed: Iterator<Uint8Array<ArrayBuffer>>): AsyncGenerator<Uint8Array> {
  const source = new ReadableStream<BufferSource>({
    pull(controller): void {
      const next = feed.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that has failed rejects this with the failure already reported.
    await reader.cancel().catch(() => undefined);
  }
}

/** Node's `DecompressionStream` waits on another thread for every 16 KB, so there its zlib is asked for more at once. */
function gunzip(feed: Generator<Uint8Array<ArrayBuffer>>): AsyncIterable<Uint8Array> {
  if (!globalThis.process?.getBuiltinModule) return gunzipInBrowser(feed);
  const { Readable } = globalThis.process.getBuiltinModule("node:stream");
  const { createGunzip } = globalThis.process.getBuiltinModule("node:zlib");
  return Readable.from(feed).pipe(createGunzip({ chunkSize: 8 * FEED }));
}

/** An entry's bytes, a piece at a time. It stops as soon as there are more than the entry declared. */
export async function* unpack(entry: ZipEntry): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const bytes of gunzip(asGzip(entry))) {
      size += bytes.length;
      if (size > entry.size) break;
      yield bytes;
    }
  } catch {
    throw damaged();
  }
  if (size !== entry.size) throw damaged();
}
