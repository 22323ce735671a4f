// SEQUENCES=10000 sets the size, SEED=1 the seed, and SEQUENCE=17 replays one alone.
import { afterTest } from "../../support/lifecycle.js";
import { POSTGRES_BIN } from "../../support/postgres.js";
import { describeIf } from "../../support/shared.js";
import { furnish } from "./cast.js";
import { postgres, sqlite } from "./database.js";
import { KINDS, runSequence } from "./sequence.js";
import { serverOn } from "./server.js";

const { SEED = "20141", SEQUENCES, SEQUENCE } = process.env;
const SHORT_RUN = 80;
const NUMBERS = SEQUENCE ? [SEQUENCE] : Array.from({ length: Number(SEQUENCES ?? SHORT_RUN) }, (_, at) => at + 1);
/** Sequences that once failed, by seed and number. */
const ONCE_FAILED = SEQUENCE || SEQUENCES ? [] : ["1 530", "1 1931"];
const FAILURES_SHOWN = 5;

function story({ number, log, faults }) {
  const steps = log.flatMap((step, index) => [
    `${index + 1}. ${step}`,
    ...faults
      .filter((one) => one.step === index + 1)
      .map(({ property, message }) => `   BROKE ${property}: ${message}`),
  ]);
  return [`Replay with SEED=${SEED} SEQUENCE=${number}`, ...steps].join("\n");
}

function tally() {
  const counts = {};
  const add = (row, column) => void ((counts[row] ??= {})[column] = (counts[row][column] ?? 0) + 1);
  const line = ([row, columns]) => `  ${row}: ${Object.entries(columns).map(([name, many]) => ` ${many} ${name}`)}`;
  return { counts, add, lines: () => Object.entries(counts).sort().map(line) };
}

jest.setTimeout(120_000 + NUMBERS.length * 2000);

function suite(open) {
  it("pays what is owed and never more", async () => {
    const database = await open();
    afterTest(database.remove);
    await database.reopen();
    await furnish(
      serverOn(database, (error) => {
        throw error;
      }),
    );
    await database.keep();

    const [steps, broken, failures, started] = [tally(), tally(), [], performance.now()];
    for (const number of NUMBERS) {
      const { log, faults } = await runSequence(database, `${SEED} ${number}`, steps.add);
      if (faults.length === 0) continue;
      failures.push({ number, log, faults });
      for (const property of new Set(faults.map((one) => one.property))) broken.add(property, "sequences");
    }
    for (const seed of ONCE_FAILED) expect((await runSequence(database, seed, () => {})).faults, seed).toEqual([]);
    const each = Math.round((performance.now() - started) / NUMBERS.length);
    const summary = `${expect.getState().currentTestName}, seed ${SEED}: ${failures.length} of ${NUMBERS.length} failed, ${each} ms each`;
    console.log([summary, ...broken.lines(), "Steps", ...steps.lines()].join("\n"));

    const numbers = failures.slice(0, 100).map(({ number }) => number);
    if (failures.length > 0)
      throw new Error([`Sequences ${numbers} failed.`, ...failures.slice(0, FAILURES_SHOWN).map(story)].join("\n\n"));
    // Another seed's short run may miss a rare step by chance.
    const mustCover = NUMBERS.length >= (process.env.SEED ? 10 * SHORT_RUN : SHORT_RUN);
    if (mustCover) expect(Object.keys(steps.counts).sort()).toEqual([...KINDS].sort());
  });
}

describe("a careless office on SQLite", () => suite(sqlite));
describeIf(POSTGRES_BIN, "Debian's postgresql package")("a careless office on PostgreSQL", () => suite(postgres));
