import { NO_BACKGROUND } from "../../core/cautions/find.js";
import { registerCautions } from "../../core/cautions/register.js";
import { programYear, stateCode } from "../../core/tables/places.js";
import type { Problem } from "../../core/values/problems.js";
import { cautionReason } from "../../core/calculation/program.js";
import { isYearly, type Register } from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import { covers, type User } from "../../core/values/users.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import type { Db } from "../platform/store.js";
import type { PushPlan } from "./push.js";
import { findRecords, rowOf } from "../ledger/records.js";

/** The cautions on the rows that a save changes, compared with the same records of last year. */
export async function pushCautions(
  db: Db,
  register: Register,
  { revisions, problems }: PushPlan,
  user: User,
): Promise<Problem[] | undefined> {
  if (problems.length > 0 || !register.columns.includes(cautionReason)) return undefined;
  const changing = revisions
    .filter((one) => one.register === register && !one.removed && one.row.number)
    .map(({ row }) => row);
  const together = register.together?.by ?? register.key;
  const keyIn = (row: Row, back: number): string => {
    const then = new Row(undefined, row);
    if (isYearly(register)) then.set(programYear, String(Number(row.get(programYear)) - back));
    return then.key(together);
  };
  const stored = async (back: number): Promise<Row[]> => {
    const keys = changing.map((row) => keyIn(row, back));
    const records = await findRecords(db, register, register.together ? "together" : "key", keys);
    return records.filter(({ place }) => covers(user, place)).map((record) => rowOf(register, record));
  };
  const revised = new Set(revisions.map(({ row }) => row.key(register.key)));
  const partners = (await stored(0)).filter((row) => !revised.has(row.key(register.key)));
  const places = changing.flatMap((row) => row.peek(stateCode) ?? []);
  const figures = await figuresFor(
    db,
    places,
    changing.map((row) => Number(row.peek(programYear) ?? 0)),
  );
  const background = { ...NO_BACKGROUND, rows: isYearly(register) ? await stored(1) : [] };
  return registerCautions(register, [...changing, ...partners], figures, background).filter(({ row }) => row);
}
