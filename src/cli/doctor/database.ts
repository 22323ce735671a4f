import { sql } from "kysely";
import { figureGaps } from "../../core/reports/outlook.js";
import { range } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { InputError } from "../../core/values/problems.js";
import { listOf, plural } from "../../core/values/text.js";
import { FEATURES } from "../../features/catalog.js";
import { connected, type Connection } from "../../server/admin/connection.js";
import { figuresFor } from "../../server/ledger/figures-in-force.js";
import { mayExist } from "../../server/platform/dialects.js";
import { MIGRATION_NAMES } from "../../server/platform/migrate.js";
import type { Checks, DoctorOptions, Outcome } from "./check.js";

const OLDEST_POSTGRES = 13;
const NOT_YET = { skipped: "The server has not yet set up this database." };

async function rights({ db, engine }: Connection): Promise<Outcome> {
  if (engine === "sqlite") return { skipped: "SQLite has no roles." };
  const { rows } = await sql<{ role: string; creates: boolean; foreign: number; version: number }>`
    select current_user as role, current_setting('server_version_num')::int / 10000 as version,
      has_database_privilege(current_database(), 'create') and has_schema_privilege(current_schema(), 'create') as creates,
      (select count(*) from pg_tables where schemaname = current_schema() and not pg_has_role(tableowner, 'usage')) as foreign`.execute(
    db,
  );
  const [{ role, creates, foreign, version }] = rows as [(typeof rows)[number]];
  if (version < OLDEST_POSTGRES)
    throw new InputError(`This is PostgreSQL ${version}.`, `Use ${OLDEST_POSTGRES} or later.`);
  if (!creates)
    throw new InputError(
      `The role ${role} may not create tables and schemas here.`,
      `Run ALTER DATABASE with OWNER TO ${role}.`,
    );
  if (foreign > 0)
    throw new InputError(
      `Another role owns ${plural(foreign, "table")} here.`,
      `Make ${role} their owner with REASSIGN OWNED.`,
    );
  return `The role ${role} may create and change its tables.`;
}

async function migrations({ migrations: applied }: Connection): Promise<Outcome> {
  const due = MIGRATION_NAMES.length - applied.length;
  if (due === 0) return "The database is up to date.";
  if (applied.length === 0) return "The database is empty, and the server will set it up when it starts.";
  throw new InputError(
    `The database lacks ${plural(due, "migration")}.`,
    "Back it up, then start the server, which applies them.",
  );
}

async function figures({ db, migrations: applied }: Connection): Promise<Outcome> {
  if (applied.length === 0) return NOT_YET;
  const states = await db.selectFrom("figure_rows").select("state").distinct().execute();
  const today = dayOf(new Date());
  const year = Number(today.slice(0, 4));
  const inForce = await figuresFor(
    db,
    states.map(({ state }) => state),
    range(year - 2, year),
  );
  const lacking = figureGaps(db.tables, inForce, today, "").filter(({ isLacking }) => isLacking);
  if (lacking.length === 0) return "Every figure that today's work needs is in force.";
  const named = lacking.map(({ table, keys }) => `${table.title} (${keys.slice(0, 3).join(", ")})`);
  throw new InputError(
    `Today's work lacks ${listOf(named, "and")}.`,
    "Import FSA's tables in the pane. Home says where each is published.",
  );
}

async function unsent({ db, migrations: applied }: Connection): Promise<Outcome> {
  if (applied.length === 0) return NOT_YET;
  const waiting = await db.selectFrom("work").select("subject").where("kind", "=", "mail tonight").execute();
  if (waiting.length === 0) return "No e-mail is waiting.";
  const refused = [...new Set(waiting.flatMap(({ subject }) => subject.split(" ")[1] ?? []))];
  throw new InputError(
    `The server could not send ${plural(waiting.length, "notification")}, and tries again each night.`,
    refused.length > 0
      ? `Correct or remove ${listOf(refused, "and")} in the county addresses.`
      : "Check the mail settings.",
  );
}

export function databaseChecks({ data }: DoctorOptions): Checks {
  const location = { databaseUrl: process.env.DATABASE_URL || undefined, directory: data, features: FEATURES };
  let isOpen = false;
  const reading = (check: (connection: Connection) => Promise<Outcome>) => async (): Promise<Outcome> =>
    isOpen ? connected(location, "read", check) : { skipped: "It needs the database." };
  return {
    async Database() {
      if (!mayExist(location))
        throw new InputError(
          `There is no database in ${data}.`,
          "Set DATABASE_URL, or give the server's --data folder.",
        );
      isOpen = await connected(location, "read", async () => true);
      return location.databaseUrl ? "PostgreSQL answers." : "The SQLite file opens.";
    },
    Rights: reading(rights),
    Migrations: reading(migrations),
    Figures: reading(figures),
    "Unsent mail": reading(unsent),
  };
}
