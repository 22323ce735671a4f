// Plays sequences on one database, and says what happened.
import { furnish } from "./cast.js";
import { runSequence } from "./sequence.js";
import { serverOn } from "./server.js";

const FAILURES_SHOWN = 5;

function story({ seed, log, faults }) {
  const steps = log.flatMap((step, index) => [
    `${index + 1}. ${step}`,
    ...faults
      .filter((one) => one.step === index + 1)
      .map(({ property, message }) => `   BROKE ${property}: ${message}`),
  ]);
  const [first, number] = seed.split(" ");
  return [`Replay with SEED=${first} SEQUENCE=${number} npm run test:office`, ...steps].join("\n");
}

export const seedsOf = (seed, count) => Array.from({ length: count }, (_, at) => `${seed} ${at + 1}`);

/** `steps` counts the outcomes of each kind of step. `played` hears of each sequence, with its faults. */
export async function play(open, seeds, played: any = () => {}) {
  const database = await open();
  try {
    await database.reopen();
    await furnish(
      serverOn(database, (error) => {
        throw error;
      }),
    );
    await database.keep();

    const [steps, failures] = [{}, []];
    const count = (kind, outcome) => void ((steps[kind] ??= {})[outcome] = (steps[kind][outcome] ?? 0) + 1);
    for (const seed of seeds) {
      const { log, faults } = await runSequence(database, seed, count);
      if (faults.length > 0) failures.push({ seed, log, faults });
      played(seed, faults);
    }
    return { steps, failed: failures.length, stories: failures.slice(0, FAILURES_SHOWN).map(story).join("\n\n") };
  } finally {
    await database.remove();
  }
}
