import { z } from "zod";
import type { Affected } from "../../api/routes/figures.js";
import { readFigureFile } from "../../core/tables/figure-files.js";
import type { FigureRow } from "../../core/tables/figures.js";
import type { Matching } from "../../core/tables/headers.js";
import { groupBy } from "../../core/values/collections.js";
import { isError, type Problem } from "../../core/values/problems.js";
import { paced } from "../../core/values/stepwise.js";
import { plural } from "../../core/values/text.js";
import { covers } from "../../core/values/users.js";
import { readGrids } from "../../files/read.js";
import { figureReaders } from "../../programs/figure-readers.js";
import { approvedRows, figuresFor, figuresVersion } from "../ledger/figures-in-force.js";
import { Refused } from "../platform/refusals.js";
import { type Handlers, stamp } from "../platform/services.js";
import { whyMayNotDecide } from "./authority.js";
import { compareWithInForce, completed, disputedRows } from "./compare.js";
import { affectedCounties, paymentsAffected } from "./effects.js";
import { decide, describeLoad, loadById, propose, rowsOfLoad } from "./loads.js";

const AFFECTED_LISTED = 2000;

function parseMatching(json: string = "{}"): Matching {
  try {
    return z.record(z.string(), z.string()).parse(JSON.parse(json));
  } catch {
    throw new Refused(400, "The matching is not a JSON object of text.", "Map each unknown header to a column's name.");
  }
}

export const figureHandlers = {
  async "GET /figures"({ query }, _, { store }) {
    const version = await figuresVersion(store.db);
    return query.known === version
      ? { version }
      : { version, rows: await approvedRows(store.db, { states: [query.state ?? ""] }) };
  },

  async "GET /figure-loads"({ query: { after, limit } }, _, { store }) {
    const newest = store.db.selectFrom("figure_loads").selectAll().orderBy("id", "desc").limit(limit);
    const loads = await (Number(after) ? newest.where("id", "<", Number(after)) : newest).execute();
    return { items: loads.map(describeLoad), next: loads.length === limit ? String(loads.at(-1)?.id) : undefined };
  },

  async "POST /figure-loads"({ query: { fileName, matching }, body }, user, { store, clock }) {
    const source = { fileName, matching: parseMatching(matching), figures: await figuresFor(store.db, [], []) };
    const { title, rows, problems } = await paced(
      readFigureFile(await readGrids(body, fileName), figureReaders(store.db.tables), source),
    );
    const unread = problems.filter((problem) => isError(problem) && !problem.difference);
    if (unread.length > 0)
      throw new Refused(
        422,
        `Nothing was loaded: ${fileName} has ${plural(unread.length, "problem")}.`,
        "Fix each problem, and import the file again.",
        unread.slice(0, 200),
      );
    if (rows.length === 0) throw new Refused(422, `${fileName} holds no figures.`, "Fill in at least one row.");
    const whole = await completed(store.db, { title, rows });
    return describeLoad(
      await store.transact((tx) => propose(tx, { title, fileName, rows: whole, problems }, stamp(user, clock))),
    );
  },

  async "GET /figure-loads/:id"({ params }, user, { store: { db } }) {
    const load = await loadById(db, params.id);
    const rows = load.status === "proposed" ? await rowsOfLoad(db, load.id) : [];
    const affected: Affected[] = [];
    let affectedCount = 0;
    for (const where of (await affectedCounties(db, rows)).filter(({ county }) => covers(user, county))) {
      const found = await paymentsAffected(db, where, load.id);
      affectedCount += found.length;
      affected.push(...found.slice(0, AFFECTED_LISTED - affected.length));
    }
    return {
      ...describeLoad(load),
      problems: JSON.parse(load.problems) as Problem[],
      ...(await compareWithInForce(db, rows)),
      affected,
      affectedCount,
      barred: rows.length > 0 ? (await whyMayNotDecide(db, user, load.id))?.message : undefined,
    };
  },

  async "POST /figure-loads/:id/decision"({ params: { id }, body: { decision } }, user, { store, clock, catchUp }) {
    const decided = await store.transact(async (tx) => {
      await tx.lock(["figures"]);
      const load = await loadById(tx.db, id);
      const own = load.proposed_by_id === user.id;
      const bar = own ? undefined : await whyMayNotDecide(tx.db, user, id);
      if (bar) throw bar;
      if (load.status === decision) return load;
      if (load.status !== "proposed")
        throw new Refused(
          409,
          `This load is already ${load.status}.`,
          "To change its figures, import a corrected file.",
        );
      if (own && decision === "approved")
        throw new Refused(
          403,
          "You proposed this load, so you cannot approve it.",
          "Ask a second person to do this step.",
        );
      return decide(tx, id, decision, stamp(user, clock));
    });
    await catchUp();
    return describeLoad(decided);
  },

  "GET /disputed-figures": (_, __, { store }) => disputedRows(store.db),

  async "POST /disputed-figures"({ body: { accept, rows } }, user, { store, clock, catchUp }) {
    const now = stamp(user, clock);
    const load = await store.transact(async (tx) => {
      await tx.lock(["figures"]);
      const open = groupBy(await disputedRows(tx.db), ({ table, key }) => `${table}|${key}`);
      const settled = rows.flatMap(({ table, key }) => {
        const disputed = open.get(`${table}|${key}`);
        if (!disputed) throw new Refused(409, "One of these rows is no longer disputed.", "Refresh the list.");
        return disputed.map((row): FigureRow => ({
          table,
          key,
          values: accept === "published" ? row.values : (row.recalculated ?? row.values),
          status: "final",
          source: `${row.source}; ${accept} figures accepted by ${user.name}`,
        }));
      });
      const proposal = {
        title: `${plural(settled.length, "disputed row")} settled as ${accept}`,
        fileName: "",
        rows: settled,
      };
      return decide(tx, (await propose(tx, proposal, now)).id, "approved", now);
    });
    await catchUp();
    return describeLoad(load);
  },
} satisfies Partial<Handlers>;
