// One short spell of careless work, after which the office tidies up and pays whatever is left.
import { createHash } from "node:crypto";
import { compareAccounts, compareFinalBooks } from "./books.js";
import { COUNTIES, STAFF } from "./cast.js";
import { cancel, decide, DOCUMENT_STEPS } from "./documents.js";
import { answer, PRODUCER_STEPS } from "./producers.js";
import { outcomeOf, serverOn } from "./server.js";
import { SHEET_STEPS, zero } from "./sheets.js";
import { work } from "./worklist.js";
import { World } from "./world.js";

const CHANGES = { ...SHEET_STEPS, ...DOCUMENT_STEPS, ...PRODUCER_STEPS };
/** A step that has nothing to act on is drawn again, so those that need much preparing weigh more. */
const WEIGHTS = {
  ...{ sheet: 10, correct: 6, zero: 3, retype: 5, repeat: 2, resend: 2, load: 4 },
  ...{ enter: 8, approve: 20, disapprove: 2, cancel: 5, reopen: 6, amend: 4, recheck: 40, "second history": 2 },
  ...{ rename: 1, payee: 2, eligibility: 2, combine: 1, answer: 8, debt: 1, "approve offset": 10 },
  ...{ pay: 10, certify: 6, sign: 8, send: 4, night: 1 },
};
const DRAWS = Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array(weight).fill(kind));
/** What an office often does next. Without these, few sequences would get as far as a paid dairy contract. */
const SEQUELS = {
  sheet: ["pay", "enter", "retype"],
  enter: ["approve"],
  approve: ["recheck", "enter", "enter", "pay"],
  cancel: ["reopen", "recheck", "sheet"],
  reopen: ["approve"],
  pay: ["correct", "zero", "cancel", "retype"],
  debt: ["approve offset"],
};
/** The last two reach what takes too many steps to come by chance: a debt, and a dairy contract under review. */
const OPENINGS = [
  ...[["sheet"], ["sheet"], ["sheet"], ["enter"], ["enter"]],
  ["sheet", "pay", "zero", "send"],
  ["enter", "approve", "enter", "approve", "certify", "cancel", "reopen", "approve", "recheck"],
];
const MISHAPS = ["failed request", "failed queue", "restart", "early signing"];
export const KINDS = [...Object.keys(WEIGHTS).filter((kind) => kind !== "pay"), ...MISHAPS, "second claim by contract"];

const SUBJECTS = ["crops", "crops", "dairy", "dairy", "hogs"];
const ROUNDS_TO_FINISH = 5;

function officeOn(database, seed, count) {
  let draws = 0;
  const random = () => createHash("sha256").update(`${seed} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const chance = (odds) => random() < odds;
  const [log, faults, figures, usual] = [[], [], new Map(), pick(SUBJECTS)];
  const fault = (property, message) => {
    if (!faults.some((one) => one.message === message)) faults.push({ property, message, step: log.length });
  };
  const server = serverOn(database, (error) => fault("no failure", `${error.stack} ${error.cause?.stack ?? ""}`));
  const world = new World();
  return {
    ...{ server, world, pick, chance, log, faults, fault, count, accounts: [], sent: [], certified: new Map() },
    between: (least, most) => least + Math.floor(random() * (most - least + 1)),
    // Mistakes collide only if most of a sequence is about one thing.
    subject: () => (chance(0.85) ? usual : pick(SUBJECTS)),
    clerkOf: (county) => (chance(0.15) ? "state" : pick(STAFF[county])),
    note: (kind, who = "the server", detail = "") => log.push(`${kind} by ${who} ${JSON.stringify(detail)}`),
    async figuresOf(county) {
      if (figures.get(county)?.of !== world.figures)
        figures.set(county, { of: world.figures, rows: await server.figures(county.slice(0, 2)) });
      return figures.get(county).rows;
    },
  };
}

const anyone = ({ pick, chance }, honest) => (chance(0.5) ? honest : pick([...STAFF[pick(COUNTIES)], "state"]));

async function send(office, kind, step) {
  const { world, log, fault } = office;
  office.note(kind, step.who, step.detail);
  const { outcome, why = "" } = await outcomeOf(step.send());
  log.push(`${log.pop()}: ${outcome} ${why}`);
  office.count(kind, outcome);
  step.answered?.(outcome);
  const isRight = step.expected.includes(outcome);
  const property = { accepted: "honest work accepted", refused: "mistakes refused", waiting: "other county" };
  if (!isRight) fault(property[step.expected[0]] ?? "no failure", `Step ${log.length} should be ${step.expected[0]}.`);
  // A mistake that the server let through gives nobody a right, so the world ignores it.
  if (isRight) await step[outcome]?.();
  world.settle();
  step.isIdle ||= outcome === "refused";
}

async function night(office) {
  office.note("night");
  await office.server.night();
  await compareAccounts(office);
  return true;
}

async function change(office, kind, step, mishap = undefined) {
  const { server } = office;
  let failed = false;
  if (mishap === "failed request") failed = await server.failing(office.between(1, 14), () => send(office, kind, step));
  else await send(office, kind, step);
  if (mishap === "restart") await server.restart();
  if (mishap === "failed queue") failed = await server.failing(office.between(1, 40), server.drain);
  if (failed || mishap === "restart") office.note(mishap);
  const signed = mishap && (await work(office, "sign", "signer"));
  if (failed || mishap === "restart" || (mishap === "early signing" && signed)) office.count(mishap, "happened");
  // Work that fails is put off until the night.
  if (failed) return night(office);
  await server.drain();
  // An approved request has the consent of both counties. Signing sends back a payment whose typed debts have changed.
  await compareAccounts(office, kind === "answer" ? "state" : step.who, step.isIdle && !signed);
  return true;
}

async function worklistStep(office, step, who, chosen = undefined) {
  const any = await work(office, step, who, chosen);
  if (any) await office.server.drain();
  return any;
}

/** Says whether there was anything to take the step on. */
async function take(office, kind) {
  const some = () => office.chance(0.8);
  if (kind in CHANGES) {
    const step = await CHANGES[kind](office);
    const isCertified = office.accounts.some(({ standing }) => standing === "to-sign");
    const mishap = office.chance(0.08) ? office.pick(MISHAPS) : isCertified && office.chance(0.3) && "early signing";
    return step && change(office, kind, step, mishap);
  }
  if (kind === "night") {
    office.count(kind, "happened");
    return night(office);
  }
  const steps = kind === "pay" ? ["certify", "sign"] : [kind];
  const from = { certify: "to-certify", sign: "to-sign", send: "overpaid" }[steps[0]];
  if (!office.accounts.some(({ standing }) => standing === from)) return false;
  for (const step of steps)
    await worklistStep(office, step, anyone(office, step === "certify" ? "certifier" : "signer"), some);
  await compareAccounts(office);
  return true;
}

/** Ends every wait and hold, so that all that is owed can be paid. */
async function finish(office) {
  const { world, chance } = office;
  office.note("tidying up", "the office");
  for (const request of world.requests) await change(office, "answer", answer(office, request, "approve"));
  for (const document of world.documents.filter(({ status, review }) => status === "undecided" && !review)) {
    const isAwaited = world.lines.some((line) => world.holds(line) && world.documentsOver(line).includes(document));
    if (isAwaited && chance(0.5)) await change(office, "approve", decide(office, document, "approve"));
  }
  for (let left = world.lines.length, line; left > 0 && (line = world.lines.find((one) => world.holds(one))); left--) {
    if (line.document) await change(office, "cancel", cancel(office, line.document));
    else await change(office, "zero", await zero(office, line));
  }
  for (let round = 0, busy = true; busy && round < ROUNDS_TO_FINISH; round++) {
    busy = await worklistStep(office, "certify", "certifier");
    busy = (await worklistStep(office, "sign", "signer")) || busy;
  }
  await compareFinalBooks(office);
}

/** Gives the steps taken and the properties broken. `count` hears of each step's kind and outcome. */
export async function runSequence(database, seed, count) {
  await database.restore();
  const office = officeOn(database, seed, count);
  try {
    const opening = [...office.pick(OPENINGS)];
    let kind = opening.shift();
    for (let left = office.between(8, 14); left > 0;) {
      const isTaken = await take(office, kind);
      if (isTaken) left--;
      const next = isTaken && kind in SEQUELS && office.chance(0.65) ? SEQUELS[kind] : DRAWS;
      kind = opening.shift() ?? office.pick(next);
    }
    await finish(office);
  } catch (error) {
    office.fault("no failure", error.stack);
  }
  return office;
}
