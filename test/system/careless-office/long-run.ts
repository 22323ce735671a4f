// The long run, outside jest's sandbox, which would double its time. Its arguments may name sqlite or postgres.
import { postgres, sqlite } from "./database.js";
import { play, seedsOf } from "./play.js";

const { SEED = "20141", SEQUENCES = "10000", SEQUENCE } = process.env;
const seeds = SEQUENCE ? [`${SEED} ${SEQUENCE}`] : seedsOf(SEED, Number(SEQUENCES));
const named = process.argv.slice(2);

for (const [name, open] of Object.entries({ sqlite, postgres })) {
  if (named.length > 0 && !named.includes(name)) continue;
  let done = 0;
  const { steps, failed, stories } = await play(open, seeds, (seed, [fault]) => {
    if (fault) console.error(`Sequence ${seed} broke "${fault.property}": ${fault.message}`);
    if (++done % 250 === 0) console.error(`${name}: ${done} of ${seeds.length}`);
  });
  console.table(steps);
  console.log(`${stories}\n${name}, seed ${SEED}: ${failed} of ${seeds.length} sequences failed.`.trim());
  if (failed > 0) process.exitCode = 1;
}
