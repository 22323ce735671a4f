import { programYear } from "../../../core/tables/places.js";
import { Row } from "../../../core/tables/row.js";
import { distinctBy, pluck, range } from "../../../core/values/collections.js";
import { InputError } from "../../../core/values/problems.js";
import {
  baseAcres,
  GRASS_UNPAID_FROM,
  grassOrIdle,
  NEW_ELECTION_YEAR,
  unanimousElection,
} from "../../../programs/crops/farm.js";
import { plcYield } from "../../../programs/crops/price-loss.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { RegisterHooks } from "../../../server/platform/register-hooks.js";
import { farms, needsElection } from "../rules/farm-registers.js";
import { baseCrop, election, type Farm, linesOf, stated } from "../rules/farms.js";
import { farmKey, farmsOf } from "./records.js";

// What a farm's record takes from its earlier years: the election that stands, and the mark of a farm in grass.

function inYear(line: Row, year: number): Row {
  const then = new Row(undefined, line);
  then.set(programYear, String(year));
  return then;
}

function* electionFaults(line: Row, earlier: readonly Farm[], before?: Row): Iterable<InputError> {
  const [year, crop] = [Number(line.get(programYear)), line.get(baseCrop)];
  const isVoid = ({ lines }: Farm): boolean =>
    lines[0]?.get(programYear) === String(NEW_ELECTION_YEAR) && stated(lines, unanimousElection) === "No";
  const standing = earlier
    .filter((farm) => !isVoid(farm))
    .map((farm) => stated(linesOf(farm, crop), election))
    .find(Boolean);
  const wasGrass =
    year >= GRASS_UNPAID_FROM && earlier[0] !== undefined && stated(earlier[0].lines, grassOrIdle) === "Yes";

  if (wasGrass && line.peek(grassOrIdle) === "No")
    yield line.error(
      grassOrIdle,
      `The farm's ${earlier[0]?.lines[0]?.get(programYear)} record says Yes, and that holds through 2031.`,
      "Enter Yes, or correct that record first.",
    );
  else if (wasGrass) line.set(grassOrIdle, "Yes");
  if (!needsElection(line)) return;
  if (!line.isFilled(election)) line.set(election, standing);
  if (!line.isFilled(election))
    return yield line.error(
      election,
      "It is blank, and no earlier year has a valid election for the crop.",
      "Fill it in.",
    );
  if (line.get(election) === "PLC" && line.get(baseAcres).gt(0) && !line.isFilled(plcYield)) yield line.blank(plcYield);

  const isGrass = year >= GRASS_UNPAID_FROM && line.peek(grassOrIdle) === "Yes";
  const kept = standing ?? (before?.peek(grassOrIdle) === "Yes" ? before.peek(election) : undefined);
  if (!kept || kept === line.get(election)) return;
  if (isGrass)
    yield line.error(
      election,
      "A farm in grass, idle or fallow cannot change its election (7 CFR 1412.26(b)).",
      `Enter ${kept}.`,
    );
  else if (year > NEW_ELECTION_YEAR && earlier[0] && isVoid(earlier[0]) && line.peek(unanimousElection) !== "Yes")
    yield line.error(
      election,
      `With no election for ${NEW_ELECTION_YEAR}, the crop keeps its earlier ${kept} (7 CFR 1412.74(b)).`,
      `Enter ${kept}, or Yes for ${unanimousElection.label} if all the producers have changed it.`,
    );
}

export const inheritElections: NonNullable<RegisterHooks["revise"]> = async (db, revisions) => {
  const own = revisions.filter(({ row, removed }) => !removed && Number(row.get(programYear)) >= GRASS_UNPAID_FROM);
  const yearsBefore = (line: Row): Row[] =>
    range(GRASS_UNPAID_FROM - 1, Number(line.get(programYear)) - 1)
      .reverse()
      .map((year) => inYear(line, year));
  const farmOf = await farmsOf(db, distinctBy(pluck(own, "row"), farmKey).flatMap(yearsBefore));
  const faults = own.flatMap(({ row, before }) => {
    const earlier = yearsBefore(row)
      .map(farmOf)
      .filter(({ lines }) => lines.length > 0);
    return [...electionFaults(row, earlier, before && !before.removed ? rowOf(farms, before) : undefined)];
  });
  return { revisions, faults };
};
