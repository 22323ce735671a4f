import type { Selectable } from "kysely";
import type { Load } from "../../api/routes/figures.js";
import { FIGURE_STATUSES, type FigureRow } from "../../core/tables/figures.js";
import type { Problem } from "../../core/values/problems.js";
import { NET_TABLES } from "../../payments/figures.js";
import { figuresVersion, filingOf } from "../ledger/figures-in-force.js";
import { queueAccounts } from "../ledger/queue.js";
import { callFeatures } from "../platform/feature.js";
import { hashOf } from "../platform/hash.js";
import { notFound } from "../platform/refusals.js";
import type { Schema } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, insertAll, type Store, type Tx } from "../platform/store.js";
import { queueRecalculation } from "../platform/work.js";
import { affectedCounties } from "./effects.js";

export type LoadRow = Selectable<Schema["figure_loads"]>;

export interface Proposal {
  readonly title: string;
  readonly fileName: string;
  readonly rows: readonly FigureRow[];
  readonly problems?: readonly Problem[];
}

export function describeLoad(load: LoadRow): Load {
  return {
    ...{
      id: load.id,
      title: load.title,
      fileName: load.file_name,
      status: load.status,
      version: load.version ?? undefined,
    },
    ...{ proposedBy: load.proposed_by, proposedById: load.proposed_by_id, proposedAt: load.proposed_at },
    ...{ decidedBy: load.decided_by ?? undefined, decidedAt: load.decided_at ?? undefined },
    counts: JSON.parse(load.counts) as Load["counts"],
  };
}

export async function loadById(db: Db, id: number): Promise<LoadRow> {
  const load = await db.selectFrom("figure_loads").selectAll().where("id", "=", id).executeTakeFirst();
  if (!load) throw notFound(`load ${id}`);
  return load;
}

export async function rowsOfLoad(db: Db, id: number): Promise<FigureRow[]> {
  const rows = await db.selectFrom("figure_rows").select("figures").where("load_id", "=", id).orderBy("id").execute();
  return rows.map(({ figures }) => JSON.parse(figures) as FigureRow);
}

function contentHash(rows: readonly FigureRow[]): string {
  return hashOf(JSON.stringify(rows));
}

const PROBLEMS_KEPT = 2000;

/** Proposing what already waits for approval gives that load again. */
export async function propose(
  { db }: Tx,
  { title, fileName, rows, problems = [] }: Proposal,
  { by, at }: Stamp,
): Promise<LoadRow> {
  const hash = contentHash(rows);
  const waiting = await db
    .selectFrom("figure_loads")
    .selectAll()
    .where("content_hash", "=", hash)
    .where("status", "=", "proposed")
    .executeTakeFirst();
  if (waiting) return waiting;
  const counts = Object.fromEntries(
    FIGURE_STATUSES.map((status) => [status, rows.filter((row) => row.status === status).length]),
  );
  const load = await db
    .insertInto("figure_loads")
    .values({
      ...{
        title,
        file_name: fileName,
        content_hash: hash,
        status: "proposed",
        proposed_by_id: by.id,
        proposed_by: by.name,
        proposed_at: at,
      },
      counts: JSON.stringify(counts),
      problems: JSON.stringify(problems.slice(0, PROBLEMS_KEPT)),
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  await insertAll(
    db,
    "figure_rows",
    rows.map((row) => ({ load_id: load.id, ...filingOf(db, row), status: row.status, figures: JSON.stringify(row) })),
  );
  return load;
}

/** The caller holds the `figures` lock. Approval queues every payment that the load may change. */
export async function decide(
  { db }: Tx,
  id: number,
  status: "approved" | "rejected",
  { by, at }: Stamp,
): Promise<LoadRow> {
  const version = status === "approved" ? (await figuresVersion(db)) + 1 : null;
  const rows = version ? await rowsOfLoad(db, id) : [];
  if (version) await callFeatures(db, (feature) => feature.retry?.(db, "figures"));
  await queueRecalculation(db, await affectedCounties(db, rows));
  if (NET_TABLES.some(({ id: table }) => rows.some((row) => row.table === table)))
    await queueAccounts(db, { places: [""] });
  return db
    .updateTable("figure_loads")
    .set({ status, version, decided_by: by.name, decided_at: at })
    .where("id", "=", id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Figures that whoever starts the server vouches for. Starting again with the same ones changes nothing. */
export function preload(store: Store, proposal: Proposal, stamp: Stamp): Promise<void> {
  return store.transact(async (tx) => {
    await tx.lock(["figures"]);
    const known = await tx.db
      .selectFrom("figure_loads")
      .select("id")
      .where("content_hash", "=", contentHash(proposal.rows))
      .where("status", "=", "approved")
      .execute();
    if (known.length === 0) await decide(tx, (await propose(tx, proposal, stamp)).id, "approved", stamp);
  });
}
