// The national benchmark's PostgreSQL, its plain inserts, and the proof that its ledger adds up.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { range } from "../src/core/values/collections.js";
import { POSTGRES_BIN } from "../test/support/postgres.js";

/** The tests' cluster never waits for the disk; this starts it again with PostgreSQL's defaults, but for memory and log. */
export function makeDurable(url: string): void {
  const cwd = new URL(url).searchParams.get("host") ?? "";
  const { uid, gid } = statSync(cwd);
  const settings = `-k ${cwd} -p 5432 -c listen_addresses= -c shared_buffers=1GB -c max_wal_size=4GB`;
  const restart = ["-D", join(cwd, "data"), "-w", "-l", join(cwd, "log"), "-o", settings, "restart"];
  execFileSync(join(POSTGRES_BIN, "pg_ctl"), restart, { uid, gid, cwd });
}

export async function numberFrom(db: pg.Client, query: string): Promise<number> {
  return Number((await db.query({ text: query, rowMode: "array" })).rows[0]?.[0]);
}

/** A row for each payment into a table with only a primary key, a thousand to a statement and commit. */
export async function insertPlainly(db: pg.Client, count: number): Promise<void> {
  await db.query("create table plain (id bigserial primary key, county text, customer text, cents bigint, at text)");
  const rows = range(0, 999);
  const places = rows.map((row) => `(${range(1, 4).map((column) => `$${row * 4 + column}`)})`);
  const text = `insert into plain (county, customer, cents, at) values ${places}`;
  for (let done = 0; done < count; done += rows.length) {
    const at = new Date().toISOString();
    await db.query(
      text,
      rows.flatMap((row) => ["38998", String(100_000_000 + done + row), done + row, at]),
    );
  }
  await db.query("drop table plain");
}

const USED = `select sum((part ->> 1)::numeric) as dollars
  from accounts, json_array_elements(settlement::json -> 'usage') as part group by part ->> 0`;

/** Each counts what must not be. The limit of 2016 is $125,000 (7 CFR 1412.51). */
const FAULTS: Readonly<Record<string, string>> = {
  "work left over": "select count(*) from work",
  "accounts not run": "select count(*) from accounts where standing in ('queued', 'held', 'no-funds')",
  "accounts that do not add up": "select count(*) from accounts where gross <> net + reduction + sequestration",
  "accounts that differ from their payments": `select count(*) from accounts
    left join payments on account_id = accounts.id and closed_at is null where net <> coalesce(cents, 0)`,
  "cents of gross not in the entries": `select (select sum(gross) from accounts) - sum(cents) from entries where type = 'amount'`,
  "cents paid not in the entries": `select (select sum(net) from accounts)
    - sum(case type when 'to-certify' then cents when 'cancelled' then -cents end) from entries`,
  "cents paid not drawn from funds": "select (select sum(net) from accounts) - sum(committed) from funds",
  "dollars between the highest use of a limit and the limit": `select round(max(dollars), 2) - 125000 from (${USED}) as used`,
};

export async function assertLedgerAddsUp(db: pg.Client): Promise<void> {
  for (const [fault, query] of Object.entries(FAULTS)) {
    const found = await numberFrom(db, query);
    assert.equal(found, 0, `${found} ${fault}`);
  }
}
