import { plural } from "../core/values/text.js";
import { FEATURES } from "../features/catalog.js";
import { csvLines } from "../files/write-csv.js";
import { digestOf, findingsIn } from "../server/admin/check.js";
import { withSnapshot } from "../server/admin/connection.js";
import type { Location } from "../server/platform/dialects.js";
import { progressNotes } from "./progress.js";
import { about, EXIT, type Exit, note } from "./terminal.js";

export interface DataOptions {
  readonly data: string;
}

/** Names the database in any input error, but never by its URL, which may hold a password. */
export function atDatabase<T>({ data }: DataOptions, work: (location: Location) => Promise<T>): Promise<T> {
  const databaseUrl = process.env.DATABASE_URL || undefined;
  return about(databaseUrl ? "DATABASE_URL" : data, () =>
    work({ databaseUrl, directory: data, features: FEATURES, onProgress: progressNotes() }),
  );
}

export function check(options: DataOptions & { readonly before?: string; readonly since?: string }): Promise<Exit> {
  const header = csvLines([["check", "subject", "problem"]]);
  return atDatabase(options, (location) =>
    withSnapshot(location, async (snapshot) => {
      let count = 0;
      for await (const { check: name, subject, problem } of findingsIn(snapshot, options.since))
        process.stdout.write((count++ === 0 ? header : "") + csvLines([[name, subject, problem]]));
      if (count === 0) process.stdout.write(header);
      const { before } = options;
      note(`Digest of ${before ? `history before ${before}` : "all history"}: ${await digestOf(snapshot.db, before)}`);
      note(count === 0 ? "The ledger is whole." : `The ledger is not whole: ${plural(count, "finding")}.`);
      return count === 0 ? EXIT.clean : EXIT.findings;
    }),
  );
}
