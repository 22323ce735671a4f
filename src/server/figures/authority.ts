import type { FigureRow } from "../../core/tables/figures.js";
import { countyNames } from "../../core/tables/places.js";
import { pluck } from "../../core/values/collections.js";
import { covers, hasRole, type User } from "../../core/values/users.js";
import { Refused } from "../platform/refusals.js";
import type { Db } from "../platform/store.js";

/** A State specialist decides only on county figures of their own States; the rest is for a national user. */
export async function whyMayNotDecide(db: Db, user: User, load: number): Promise<Refused | undefined> {
  if (hasRole(user, ["national"])) return undefined;
  const own = db.selectFrom("figure_rows").where("load_id", "=", load);
  const filed = await own.select("state").distinct().where("state", "!=", "").execute();
  const national = (await own.select("figures").where("state", "=", "").execute()).map(
    ({ figures }) => JSON.parse(figures) as FigureRow,
  );
  const remedy = "Ask the national office.";
  // County names are filed nationally, but come with a county file.
  if (national.some(({ table }) => table !== countyNames.id))
    return new Refused(403, "Only a national user can approve or reject national figures.", remedy);
  const states = [...pluck(filed, "state"), ...national.map(({ key }) => key.slice(0, 2))];
  return states.every((state) => covers(user, state))
    ? undefined
    : new Refused(
        403,
        "These figures cover States besides yours, so a national user must approve or reject them.",
        remedy,
      );
}
