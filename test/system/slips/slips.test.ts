// STORIES=500 sets the size, SEED=1 the seed, DATABASE=postgres the database, and STORY=17 replays one alone.
import { afterTest } from "../../support/lifecycle.js";
import { postgres, sqlite } from "../careless-office/database.js";
import { serverOn } from "../careless-office/server.js";
import { applications, dairy, farmContract } from "./agreements.js";
import { balancesOf, finish } from "./balances.js";
import { death, debtChores, debtToOffset, debtWithInterest, overpayment, transition } from "./debts.js";
import { loan } from "./loans.js";
import { officeOn, prepare } from "./office.js";
import { diceFor, shuffled, tell } from "./story.js";

const { SEED = "19", STORIES = "8", STORY, DATABASE } = process.env;
const NUMBERS = STORY ? [STORY] : Array.from({ length: Number(STORIES) }, (_, at) => String(at + 1));
const MATTERS = {
  debtWithInterest,
  debtToOffset,
  transition,
  death,
  overpayment,
  loan,
  applications,
  farmContract,
  dairy,
};
const FAILURES_SHOWN = 5;

function routine(office, { pick }) {
  const chores = { pay: office.pay, send: () => office.work("send"), night: office.night, ...debtChores(office) };
  return Array.from({ length: 14 }, () =>
    pick(["pay", "pay", "pay", "send", "send", "night", "demand", "collect"]),
  ).map((name) => ({
    name,
    run: chores[name],
  }));
}

function openOn(database) {
  const failures = [];
  return { ...officeOn(serverOn(database, (error) => failures.push(error.stack))), failures };
}

/** The same seed gives the same honest steps, with or without slips. */
async function outcomeOf(database, seed, isCareless, note) {
  await database.restore();
  const [office, dice] = [openOn(database), diceFor(seed)];
  for (let night = 0; night < 3; night++) await office.night();
  const matters = Object.entries({ ...MATTERS, routine }).map(([name, stepsOf]) => [name, stepsOf(office, dice)]);
  await tell(
    office,
    shuffled(Object.fromEntries(matters), dice),
    note,
    isCareless ? diceFor(`${seed} slips`) : undefined,
  );
  await finish(office);
  const { compared, onScreens, inStatements, findings } = await balancesOf(office);
  expect([...office.failures, ...findings]).toEqual([]);
  expect(onScreens).toEqual(inStatements);
  return compared;
}

jest.setTimeout(120_000 + NUMBERS.length * 20_000);

it("ends with the same balances after any slips and their corrections as if they had never been made", async () => {
  const database = DATABASE === "postgres" ? await postgres() : sqlite();
  afterTest(database.remove);
  await database.reopen();
  await prepare(openOn(database));
  await database.keep();

  const [failures, corrected] = [[], []];
  for (const number of NUMBERS) {
    const [seed, log] = [`${SEED} ${number}`, []];
    const note = (what, name) => log.push(`${what} ${name}`) && what === "corrected" && corrected.push(name);
    try {
      const honest = await outcomeOf(database, seed, false, () => {});
      expect(await outcomeOf(database, seed, true, note)).toEqual(honest);
    } catch (error) {
      failures.push({ number, story: `Replay with SEED=${SEED} STORY=${number}\n${error.message}\n${log.join("; ")}` });
    }
  }
  const shown = failures.slice(0, FAILURES_SHOWN).map(({ story }) => story);
  if (failures.length > 0)
    throw new Error([`Stories ${failures.map(({ number }) => number)} failed.`, ...shown].join("\n\n"));
  console.log(
    `${NUMBERS.length} stories, with ${corrected.length} corrected slips of ${new Set(corrected).size} kinds`,
  );
  expect(corrected.length).toBeGreaterThan(NUMBERS.length * 5);
});
