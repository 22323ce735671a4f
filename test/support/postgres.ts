import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";

const run = promisify(execFile);
const INSTALLED = "/usr/lib/postgresql";

/** The newest of Debian's PostgreSQL servers, if there is one. */
export const POSTGRES_BIN = (existsSync(INSTALLED) ? readdirSync(INSTALLED) : [])
  .sort((a, b) => Number(b) - Number(a))
  .map((version) => join(INSTALLED, version, "bin"))
  .find((bin) => existsSync(join(bin, "initdb")));

/** PostgreSQL does not run as root. */
async function owner() {
  if (process.getuid() !== 0) return undefined;
  const idOf = async (flag) => Number((await run("id", [flag, "postgres"])).stdout);
  return { uid: await idOf("-u"), gid: await idOf("-g") };
}

/** A throwaway cluster that listens only on a socket in its own private folder. `configure` may change its files, and gives more settings. */
export async function startCluster(configure: (data: string, user: any) => string = () => "") {
  const folder = mkdtempSync(join(tmpdir(), "fsa-pg-"));
  const [data, user] = [join(folder, "data"), await owner()];
  if (user) chownSync(folder, user.uid, user.gid);
  const tool = (name, ...args) => run(join(POSTGRES_BIN, name), ["-D", data, ...args], { ...user, cwd: folder });
  const urlOf = (database) => `postgres://postgres@localhost:5432/${database}?host=${encodeURIComponent(folder)}`;
  let settings = `-k ${folder} -p 5432 -c listen_addresses= -c jit=off -c fsync=off -c deadlock_timeout=100ms`;
  const cluster = {
    folder,
    start: () => tool("pg_ctl", "-w", "-l", join(folder, "log"), "-o", settings, "start"),
    /** As a crash would: connections drop, and the next start recovers. */
    stop: () => tool("pg_ctl", "-w", "-m", "immediate", "stop"),
    async newDatabase(template = "template1") {
      const [name, admin] = [`test_${randomUUID().replaceAll("-", "")}`, new pg.Client(urlOf("postgres"))];
      await admin.connect();
      await admin.query(`create database ${name} template ${template}`).finally(() => admin.end());
      return urlOf(name);
    },
    async remove() {
      if (existsSync(join(data, "postmaster.pid"))) await cluster.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  try {
    await tool("initdb", "--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C.UTF-8");
    settings += ` ${configure(data, user)}`;
    await cluster.start();
  } catch (error) {
    await cluster.remove();
    throw error;
  }
  return cluster;
}
