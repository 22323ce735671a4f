import { POSTGRES_BIN } from "../../support/postgres.js";
import { describeIf } from "../../support/shared.js";
import { postgres, sqlite } from "./database.js";
import { play, seedsOf } from "./play.js";
import { KINDS } from "./sequence.js";

/** Sequences that once failed, by seed and number. */
const ONCE_FAILED = [
  "1 530",
  "1 1931",
  "1 2704",
  "2 1684",
  "2 2675",
  "2 3307",
  "2 3505",
  "2 3643",
  "4 1958",
  "4 2252",
  "7 215",
];
const SEEDS = [...seedsOf(process.env.SEED ?? "20141", 80), ...ONCE_FAILED];

jest.setTimeout(400_000);

function suite(open) {
  it("pays what is owed and never more", async () => {
    const { steps, stories } = await play(open, SEEDS);
    if (stories) throw new Error(stories);
    // Another seed's short run may miss a rare step by chance.
    if (!process.env.SEED) expect(Object.keys(steps).sort()).toEqual([...KINDS].sort());
  });
}

describe("a careless office on SQLite", () => suite(sqlite));
describeIf(POSTGRES_BIN, "Debian's postgresql package")("a careless office on PostgreSQL", () => suite(postgres));
