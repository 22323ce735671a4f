import { groupBy } from "../../../core/values/collections.js";
import type { Finding } from "../../platform/feature.js";
import type { Db } from "../../platform/store.js";
import { pagesOf } from "./tools.js";

export async function* checkRecords(db: Db): AsyncGenerator<Finding> {
  for await (const records of pagesOf(db, "records", "id")) {
    const found = await db
      .selectFrom("record_versions")
      .selectAll()
      .where((where) => where.between("record_id", records[0]?.id ?? 0, records.at(-1)?.id ?? 0))
      .orderBy("record_id")
      .orderBy("version")
      .execute();
    const histories = groupBy(found, ({ record_id }) => record_id);
    for (const { id, register, key, version, content, status, removed, changed_by, changed_at } of records) {
      const about = { check: "records", subject: `Record ${id} (${register} ${key})` };
      const history = histories.get(id);
      const last = history?.at(-1);
      if (history?.length !== version || last?.version !== version)
        yield { ...about, problem: `It is at version ${version}, but its history has ${history?.length ?? 0}.` };
      else if (
        last.content !== content ||
        last.status !== status ||
        (last.action === "Removed") !== (removed === 1) ||
        last.by_name !== changed_by ||
        last.at !== changed_at
      )
        yield { ...about, problem: `It differs from its last version, ${version}.` };
    }
  }
}
