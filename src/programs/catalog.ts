import { column, type Column } from "../core/tables/columns.js";
import { choice } from "../core/tables/kinds.js";
import { InputError } from "../core/values/problems.js";
import type { Program } from "../core/calculation/program.js";
import { listOf, quoted } from "../core/values/text.js";
import { arcCo } from "./arc-co/index.js";
import { plc } from "./plc/index.js";
import { arcIc } from "./arc-ic/index.js";
import { dmc, supplementalDmc } from "./dmc/index.js";
import { milc } from "./milc/index.js";
import { mpp } from "./mpp/index.js";
import { pilotArcCo } from "./pilot-arc-co/index.js";
import { ctap } from "./ctap/index.js";
import { dcp } from "./dcp/index.js";
import { fscsc } from "./fscsc/index.js";
import { otecp } from "./otecp/index.js";
import { parp } from "./parp/index.js";
import { pathh } from "./pathh/index.js";
import { plip } from "./plip/index.js";
import { smhpp } from "./smhpp/index.js";

export const PROGRAMS: readonly Program[] = [
  mpp,
  arcIc,
  pilotArcCo,
  arcCo,
  plc,
  dmc,
  supplementalDmc,
  milc,
  ctap,
  dcp,
  pathh,
  plip,
  fscsc,
  otecp,
  parp,
  smhpp,
];

/** Sent with each batch, since Excel may keep old code for a day. Raise it when any formula or built-in figure changes. */
export const RULES_VERSION = "2";

const IDS = PROGRAMS.map(({ id }) => id);
const programKind = choice(
  IDS,
  Object.fromEntries(PROGRAMS.map(({ id, name, code }) => [id, [name, code]])),
  "a program",
);

export const programColumn: Column<string> = column(
  "program",
  "Program",
  { ...programKind, show: (id) => programById(id).name },
  `One of ${listOf(IDS, "or")}.`,
  { need: "key", width: 13 },
);

export function programById(id: string): Program {
  const program = PROGRAMS.find((one) => one.id === id);
  if (!program) throw new InputError(`${quoted(id)} is not a program.`, `Use ${listOf(IDS, "or")}.`);
  return program;
}
