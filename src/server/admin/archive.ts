// A backup is gzipped JSON, a value to a line: a header, each table and then its rows, and the hash of all those lines.
import { createHash, randomUUID } from "node:crypto";
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { z } from "zod";
import { InputError } from "../../core/values/problems.js";
import { newerRelease, refuseNewer } from "../platform/migrate.js";

export const FORMAT = { format: "fsa-pay backup", version: 1 } as const;

export interface Header {
  readonly at: string;
  readonly migrations: readonly string[];
}

export interface TableStart {
  readonly table: string;
  readonly columns: readonly string[];
  readonly lastNumber: number;
}

export type Part = Header | TableStart | unknown[];

const KNOWN = z.object({ format: z.literal(FORMAT.format), version: z.number() });
const HEADER = z.object({ at: z.string(), migrations: z.array(z.string()).min(1) });
const TABLE_START = z.object({ table: z.string(), columns: z.array(z.string()), lastNumber: z.int() });
const NEWLINE = 10;
/** A ledger repeats itself so much that the quickest level packs it nearly as well as the usual one. */
const GZIP = { level: 1, chunkSize: 2 ** 18 };

export function damaged(): InputError {
  return new InputError(
    "This is not a whole backup: it is cut short, damaged or some other file.",
    "Use another copy.",
  );
}

async function* sealed(header: Header, parts: AsyncIterable<Part[]>): AsyncGenerator<Buffer | string> {
  const hash = createHash("sha256");
  const hashed = (values: readonly unknown[]): Buffer => {
    const bytes = Buffer.from(values.map((value) => `${JSON.stringify(value)}\n`).join(""));
    hash.update(bytes);
    return bytes;
  };
  yield hashed([{ ...FORMAT, ...header }]);
  for await (const some of parts) yield hashed(some);
  yield `${JSON.stringify({ sha256: hash.digest("hex") })}\n`;
}

/** The file gets its name only when all of it is on disk. */
export async function writeArchive(file: string, header: Header, parts: AsyncIterable<Part[]>): Promise<void> {
  if (existsSync(file)) throw new InputError("This file exists already.", "Choose a new name.");
  const partial = `${file}.${randomUUID()}.partial`;
  try {
    await pipeline(sealed(header, parts), createGzip(GZIP), createWriteStream(partial, { mode: 0o600, flush: true }));
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
}

/** Whole lines, some at a time, each with its line feed. */
async function* linesOf(file: string): AsyncGenerator<Buffer[]> {
  const unzipped = createGunzip({ chunkSize: GZIP.chunkSize });
  // A failure reaches the loop below.
  pipeline(createReadStream(file), unzipped).catch(() => undefined);
  const begun: Buffer[] = [];
  for await (let chunk of unzipped as AsyncIterable<Buffer>) {
    const lines: Buffer[] = [];
    for (let end: number; (end = chunk.indexOf(NEWLINE) + 1) > 0; chunk = chunk.subarray(end))
      lines.push(
        begun.length > 0 ? Buffer.concat([...begun.splice(0), chunk.subarray(0, end)]) : chunk.subarray(0, end),
      );
    begun.push(chunk);
    yield lines;
  }
  if (begun.some(({ length }) => length > 0)) throw damaged();
}

function headerOf(value: unknown): Header {
  if (KNOWN.parse(value).version > FORMAT.version) throw newerRelease("backup");
  const header = HEADER.parse(value);
  refuseNewer("backup", header.migrations);
  return header;
}

/** The header comes first. Damage may show only at the end, so nothing that is read may be kept before then. */
export async function* readArchive(file: string): AsyncGenerator<Part[]> {
  const hash = createHash("sha256");
  let [begun, ended] = [false, false];
  const partIn = (line: Buffer): Part[] => {
    const value = JSON.parse(line.toString()) as { sha256?: string } | null;
    if (ended) throw damaged();
    ended = value?.sha256 !== undefined;
    if (ended && (!begun || value?.sha256 !== hash.digest("hex"))) throw damaged();
    if (ended) return [];
    hash.update(line);
    const part = !begun ? headerOf(value) : Array.isArray(value) ? value : TABLE_START.parse(value);
    begun = true;
    return [part];
  };
  try {
    for await (const lines of linesOf(file)) yield lines.flatMap(partIn);
  } catch (error) {
    throw error instanceof InputError || (error as NodeJS.ErrnoException).syscall ? error : damaged();
  }
  if (!ended) throw damaged();
}
