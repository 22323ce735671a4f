import { type RawBuilder, sql } from "kysely";
import { groupBy, range } from "../../core/values/collections.js";
import { withoutAccents } from "../../core/values/text.js";
import type { Db } from "./store.js";

const bare = (text: string): string => withoutAccents(text).toLowerCase();

/** Every accented Latin letter, under its plain one. */
const ACCENTED = groupBy(
  [...range(0xc0, 0x24f), ...range(0x1e00, 0x1eff)].map((code) => String.fromCharCode(code)),
  bare,
);

/**
 * A condition that a column holds some text, whatever its case and accents. Each letter becomes the set of its forms,
 * which SQLite's glob and PostgreSQL's regular expressions read alike in any locale.
 */
export function contains({ engine }: Pick<Db, "engine">, column: string, text: string): RawBuilder<boolean> {
  const pattern = Array.from(bare(text), (one) => {
    if (/\p{L}/u.test(one)) return `[${one}${one.toUpperCase()}${ACCENTED.get(one)?.join("") ?? ""}]`;
    return engine === "sqlite" ? one.replace(/[*?[]/, "[$&]") : one.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
  }).join("");
  return engine === "sqlite" ? sql`${sql.ref(column)} glob ${`*${pattern}*`}` : sql`${sql.ref(column)} ~ ${pattern}`;
}
