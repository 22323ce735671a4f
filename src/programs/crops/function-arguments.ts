import { ONE } from "../../core/values/decimal.js";
import type { Call } from "../../core/calculation/functions.js";
import { stateCounty } from "../../core/tables/places.js";
import { share, type Context } from "../../core/calculation/program.js";
import type { CropRows } from "./county-coverage.js";
import { physicalCounty } from "./farm.js";

/** A function's arguments as a farm of one row, so that it runs the very steps of the program. */
export function argumentsAsFarm({ args, figures }: Call): { rows: CropRows; context: Context } {
  const county = args.maybe(stateCounty);
  if (county) args.set(physicalCounty, county);
  if (!args.isFilled(share)) args.set(share, ONE);
  const rows = [args] as const;
  return { rows, context: { figures, unitRows: () => rows, producerRows: () => rows, warn: () => undefined } };
}
