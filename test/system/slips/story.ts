// A story is the honest steps of several matters, shuffled together. It is told twice: as it is, and with slips that are
// corrected some steps later.
import { createHash } from "node:crypto";
import { InputError } from "../../../src/core/values/problems.js";

export interface Slip {
  readonly name: string;
  /** Done in place of the step, unless it is a `stray`, which is done as well. */
  make(): Promise<unknown>;
  fix(): Promise<unknown>;
  readonly stray?: boolean;
  /** The matter cannot go on while it stands, so it is corrected before the matter's next step. */
  readonly blocks?: boolean;
}

export interface Step {
  readonly name: string;
  run(): Promise<unknown>;
  readonly slips?: readonly Slip[];
  /** An offset may have overtaken it, in which case the producer keeps their check. */
  readonly mayBeRefused?: boolean;
}

export function diceFor(seed: string) {
  let draws = 0;
  const random = () => createHash("sha256").update(`${seed} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  return { between, chance: (odds) => random() < odds, pick: (choices) => choices[between(0, choices.length - 1)] };
}

/** A step that types `right`, with a slip for each of the `wrong` entries. */
export function typing(name, right, wrong, type, fix, blocks = false): Step {
  const slips = Object.entries(wrong).map(([entry, value]) => ({
    name: `${name}: ${entry}`,
    make: () => type({ ...right, [entry]: value }),
    fix: () => fix({ [entry]: right[entry] }, { ...right, [entry]: value }),
    blocks,
  }));
  return { name, run: () => type(right), slips };
}

export const withSlips = (step: Step, ...slips: Slip[]): Step => ({
  ...step,
  slips: [...(step.slips ?? []), ...slips],
});

export const stray = (name, make, fix, blocks = false): Slip => ({ name, make, fix, blocks, stray: true });

/** Each matter's steps keep their order. */
export function shuffled(matters: Record<string, Step[]>, { pick }): [matter: string, Step][] {
  const story = [];
  for (;;) {
    const matter = pick(Object.entries(matters).flatMap(([name, steps]) => steps.map(() => name)));
    if (!matter) return story;
    story.push([matter, matters[matter].shift()]);
  }
}

/** Why the server refused, if it did. Any other failure is thrown. */
export const refusalOf = (work) =>
  work().then(
    () => undefined,
    (error) => {
      if (!(error instanceof InputError)) throw error;
      return (error as any).problems?.[0]?.message ?? error.message;
    },
  );

/** With no `dice`, nothing goes wrong. `note` hears of each step, slip and correction. */
export async function tell(office, story: [string, Step][], note, dice = undefined) {
  let standing = [];
  async function must(name, work) {
    const why = await refusalOf(work);
    if (why) throw new Error(`${name} was refused: ${why}`);
    await office.drain();
  }
  /** Newest first, since a later slip may stand in the way of correcting an earlier one. */
  async function correct(which) {
    const due = standing.filter(which);
    const chosen = standing.filter((one) => due.some(({ matter, at }) => matter === one.matter && at <= one.at));
    standing = standing.filter((one) => !chosen.includes(one));
    for (const { slip } of chosen.reverse()) {
      note("corrected", slip.name);
      await must(`Correcting "${slip.name}"`, slip.fix);
    }
  }

  for (const [at, [matter, step]] of story.entries()) {
    await correct((one) => one.due <= at || (one.matter === matter && one.slip.blocks));
    const slip = step.slips?.length && dice?.chance(0.45) ? dice.pick(step.slips) : undefined;
    const attempt = async () => {
      const why = await refusalOf(slip.make);
      note(why ? "stopped" : "slipped", slip.name);
      if (!why) standing.push({ matter, slip, at, due: at + dice.between(1, 25) });
      await office.drain();
      return !why;
    };
    if (slip && !slip.stray && (await attempt())) continue;
    note("done", step.name);
    // A refusal is how a clerk most often finds a slip.
    if (await refusalOf(step.run)) {
      await correct((one) => one.matter === matter);
      await (step.mayBeRefused ? refusalOf(step.run) : must(`"${step.name}"`, step.run));
    }
    await office.drain();
    if (slip?.stray) await attempt();
  }
  await correct(() => true);
}
