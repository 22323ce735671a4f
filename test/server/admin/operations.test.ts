import { connected, withSnapshot, restoreBackup, openStore } from "../../support/database.js";
import { execFile } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { sql } from "kysely";
import { readArchive, writeArchive } from "../../../src/server/admin/archive.js";
import { backUp } from "../../../src/server/admin/backup.js";
import { digestOf, findingsIn } from "../../../src/server/admin/check.js";
import { verifyBackup } from "../../../src/server/admin/restore.js";
import { tablesOf } from "../../../src/server/admin/tables.js";
import { upgrade } from "../../../src/server/platform/migrate.js";
import { SQLITE_FILE } from "../../../src/server/platform/dialects.js";
import { CORPORATION, member } from "../../payments/records.js";
import { CLI, scratchFolder } from "../../support/calculation.js";
import { POSTGRES_BIN, startCluster } from "../../support/postgres.js";
import { testServer } from "../../support/server.js";
import { describeIf } from "../../support/shared.js";
import { amount, openOffice } from "../office.js";

const all = (parts) =>
  (async (found = []) => {
    for await (const part of parts) found.push(part);
    return found;
  })();
const findings = async (snapshot) => (await all(findingsIn(snapshot))).map((one) => Object.values(one).join(" | "));
const newFile = () => join(scratchFolder(), "ledger.backup");
const newFolder = async () => ({ directory: join(scratchFolder(), "data") });
const officeAt = (place, options) => openOffice((own) => testServer({ ...own, ...place }), options);
const restore = async (place, file, skip) => restoreBackup(place, file, await verifyBackup(file), skip);
const backedUp = (place, file = newFile()) => withSnapshot(place, (one) => backUp(one, file)).then(() => file);
const digest = (place, before) => withSnapshot(place, ({ db }) => digestOf(db, before));

const command = ({ directory, databaseUrl = "" }, ...args) =>
  new Promise((done) =>
    execFile(
      process.execPath,
      [CLI, ...args, "--data", directory],
      { env: { ...process.env, DATABASE_URL: databaseUrl } },
      (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

/**
 * Accounts 1 to 3 are signed, by entries 1-3 (amount), 4-6 (net), 7-9 (issued), 10-12 (certified) and 13-15 (signed).
 * Account 2 is at its limit. Then 3 is lowered and overpaid, 4 waits to be certified, and 5 is held.
 */
async function busyOffice(place) {
  const office = await officeAt(place);
  await office.enrol([8], { 8: CORPORATION });
  await office.save("members", [member(8, 1, 40), member(8, 3, 60)]);
  await office.record([
    amount(1, 1, 1000, { producer_name: "Zoë “Q” O'Neil" }),
    amount(2, 2, 130_000),
    amount(8, 3, 500),
  ]);
  await office.pay();
  await office.record([amount(8, 3, 250), amount(3, 4, 2000), amount(7, 5, 10)]);
  return office;
}

const TAMPERING = [
  ["update entries set cents = cents + 1 where id = 7", /chain \| Account 1 .*Entry 7 was altered/],
  ["update entries set by_name = 'x' where id = 13", /chain \| Account 1 .*Entry 13 was altered/],
  ["delete from entries where id = 7", /chain \| Account 1 .*missing between entries 4 and 10/],
  ["delete from entries where id = 1", /Batch R-000001 \| The ledger has 2 of its entries, but it made 3/],
  ["delete from entries where id = 13", /chain \| Account 1 .*missing after entry 10/],
  ["delete from entries where account_id = 2", /chain \| Account 2 .*All of its entries are missing/],
  ["delete from accounts where id = 2", /missing \| Account 2 \| .*entries has 5 for it, from number 2/],
  ["delete from accounts where id = 5; delete from entries where account_id = 5", /R-000002 \| .* 2 of its entries/],
  [
    "insert into entries select 99, account_id, at, by_id, by_name, type, cents, detail, hash, item, batch_id from entries where id = 13",
    /Entry 99 was inserted/,
  ],
  [
    "insert into entries select 0, account_id, at, by_id, by_name, type, 5, detail, 'x', item, batch_id from entries where id = 1",
    /Entry 0 was inserted/,
  ],
  ["update entries set detail = '{' where id = 1", /amounts \| Account 1 .*cannot be read/],
  ["update batches set by_name = 'x' where id = 1", /Batch R-000001 \| It was altered/],
  ["delete from batches where id = 2; delete from entries where batch_id = 2", /R-000002 .*its receipt was given/],
  ["update accounts set gross = 100100 where id = 1", /Its gross is \$1,001, but its entries give \$1,000/],
  [
    "update accounts set amounts = replace(amounts, 'Wheat', 'Corn') where id = 1",
    /amounts are not those of its entries/,
  ],
  ["update accounts set unit = '77' where id = 1", /not the one it was made for/],
  ["update accounts set sequestration = 0 where id = 1", /net, reductions and sequestration come to \$932/],
  ["update accounts set signed = 0 where id = 1", /What is signed is \$0, but its entries give \$932/],
  [
    "update payments set status = 'to-sign' where id = 1",
    /Payment 1 is to-sign, but its entries are: to-certify to-sign signed/,
  ],
  ["update payments set paid_to = '[]' where id = 1", /Payment 1 names other payees/],
  ["delete from payments where id = 1", /Payment 1, of entry 7, is missing/],
  ["update entries set by_id = 'certifier' where id = 13", /One person both certified and signed payment 1/],
  ["delete from transactions where id = 1", /What is signed is \$932, but its transactions give \$0/],
  // $932 + $116,500 + $466 signed, and $1,864 to certify.
  ["update funds set committed = 0", /funds \| .*committed is \$0, but its payments come to \$119,762/],
  [
    "update records set content = replace(content, '9000000', '9000') where register = 'allotments'",
    /only \$9,000 is allotted/,
  ],
  [
    "update accounts set settlement = replace(settlement, '|000000001', '|000000002') where id = 1",
    /Customer 000000002 .*\$126,000 is attributed, but the limit is \$125,000/,
  ],
  ["update records set content = '{}' where id = 1", /Record 1 .*differs from its last version/],
  ["update records set removed = 1 where id = 1", /Record 1 .*differs from its last version/],
  ["delete from record_versions where record_id = 1", /Record 1 .*its history has 0/],
  ["delete from records where id = 1", /missing \| Record 1 /],
];

/** Changes the test's own database as its administrator could, without the triggers that guard it. */
async function alter({ db, engine }, statements) {
  const triggers =
    engine === "sqlite" ? await sql`select name from sqlite_master where type = 'trigger'`.execute(db) : undefined;
  const unguard = triggers?.rows
    .map(({ name }) => `drop trigger ${name}`)
    .concat("pragma ignore_check_constraints = on") ?? [
    "set local session_replication_role = replica",
    "alter table payments drop constraint payments_closed",
  ];
  for (const statement of [...unguard, ...statements.split("; ")]) await sql.raw(statement).execute(db);
}

function suite(newPlace) {
  it("passes a whole ledger, and names each kind of damage", async () => {
    const place = await newPlace();
    await busyOffice(place);
    expect(await withSnapshot(place, findings)).toEqual([]);
    await connected(place, "write", async (connection) => {
      for (const [statements, finding] of TAMPERING) {
        await sql`savepoint whole`.execute(connection.db);
        await alter(connection, statements);
        expect((await findings(connection)).join("\n"), statements).toMatch(finding);
        await sql`rollback to savepoint whole`.execute(connection.db);
      }
    });
  });

  it("reads one moment while the server works, over several pages", async () => {
    const place = await newPlace();
    const office = await busyOffice(place);
    await office.record(Array.from({ length: 520 }, (_, index) => amount(1, 100 + index, 10)));
    const [first, file, copy] = [await digest(place), newFile(), await newPlace()];
    await withSnapshot(place, async (snapshot) => {
      office.setDate("2017-05-02");
      await office.record([amount(1, 1, 3000)]);
      await backUp(snapshot, file);
    });
    await restore(copy, file);
    expect([await digest(copy), await digest(place, "2017-05-02")]).toEqual([first, first]);
    expect(await digest(place)).not.toBe(first);
    expect(await withSnapshot(copy, findings)).toEqual([]);
    await connected(copy, "write", (connection) => alter(connection, "update accounts set gross = 1 where id = 525"));
    expect(await withSnapshot(copy, findings)).toContainEqual(expect.stringContaining("Account 525 "));
  });

  it("restores through SQLite and back, and carries on with unused numbers", async () => {
    const [place, between, last] = [await newPlace(), await newFolder(), await newPlace()];
    const office = await busyOffice(place);
    await restore(between, await backedUp(place));
    await restore(last, await backedUp(between), 100);
    const again = await officeAt(last, { bare: true });
    expect(await again.snapshot()).toEqual(await office.snapshot());
    expect((await again.record([amount(1, 9, 250)])).receipt).toBe("R-000103");
    await again.pay();
    expect((await again.table("transactions")).map(({ id }) => id)).toEqual([1, 2, 3, 104, 105]);
    await expect(again.services.store.db.deleteFrom("entries").execute()).rejects.toMatchObject({
      message: "The ledger only grows",
    });
    await expect(restore(last, await backedUp(place))).rejects.toThrow("not empty");
  });

  it("refuses a damaged or newer backup, and leaves nothing behind", async () => {
    const [place, empty, bad] = [await newPlace(), await newPlace(), newFile()];
    await busyOffice(place);
    const file = await backedUp(place);
    const [bytes, header] = [readFileSync(file), await verifyBackup(file)];
    const text = gunzipSync(bytes).toString();
    for (const [content, message] of [
      ...[0, 5, bytes.length >> 1, bytes.length - 1].map((end) => [bytes.subarray(0, end), "not a whole backup"]),
      [bytes.map((byte, index) => (index === 900 ? byte ^ 1 : byte)), "not a whole backup"],
      [gzipSync(text.replace("Zoë", "Zoe")), "not a whole backup"],
      [gzipSync(text.replace(/.*\n$/, "")), "not a whole backup"],
      [gzipSync(text.replace('"version":1', '"version":2')), "newer release"],
      [gzipSync(text.replace('"001-ledger"', '"001-ledger","999-later"')), "newer release"],
    ]) {
      writeFileSync(bad, content);
      await expect(verifyBackup(bad)).rejects.toThrow(message);
      // As if it had been damaged after it was verified.
      await expect(restoreBackup(empty, bad, header)).rejects.toThrow(message);
      expect(await connected(empty, "read", tablesOf)).toEqual([]);
    }
    await restore(empty, file);
    expect(await digest(empty)).toBe(await digest(place));
  });

  it("backs up an older release's database as it is, and upgrades it when it is restored", async () => {
    const [old, copy] = [await newPlace(), await newPlace()];
    await connected(old, "write", async ({ db, engine }) => {
      await upgrade(db, engine, { to: "001-ledger", inTransaction: true });
      await db
        .insertInto("work")
        .values([1, 2].map((year) => ({ kind: "run", year, subject: "1" })))
        .execute();
      await db.deleteFrom("work").where("id", "=", 2).execute();
    });
    await expect(withSnapshot(old, findings)).rejects.toThrow("older release");
    await restore(copy, await backedUp(old));
    expect(await withSnapshot(old, async ({ migrations }) => migrations)).toEqual(["001-ledger"]);
    expect(await withSnapshot(copy, findings)).toEqual([]);
    const work = { kind: "run", year: 3, subject: "1" };
    expect(
      await connected(copy, "write", ({ db }) => db.insertInto("work").values(work).returning("id").execute()),
    ).toEqual([{ id: 3 }]);
  });

  it("refuses a newer release's database without changing it", async () => {
    const place = await newPlace();
    const store = await openStore(place);
    const file = await backedUp(place);
    await sql`insert into kysely_migration values ('999-later', '2099-01-01')`.execute(store.db);
    if (!place.databaseUrl) await store.close();
    const state = async () =>
      place.databaseUrl
        ? [
            await store.db.introspection.getTables(),
            (await sql`select xmin, * from kysely_migration`.execute(store.db)).rows,
          ]
        : readFileSync(join(place.directory, SQLITE_FILE)).toString("base64");
    const before = await state();
    for (const use of [
      () => openStore(place),
      () => digest(place),
      () => backedUp(place),
      () => restore(place, file),
    ]) {
      await expect(use()).rejects.toThrow("newer release");
      expect(await state()).toEqual(before);
    }
    if (place.databaseUrl) await store.close();
  });

  it("works from the command line, with its exit statuses", async () => {
    const [place, copy, file] = [await newPlace(), await newPlace(), newFile()];
    expect(await command(copy, "check")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no ledger here"),
    });
    expect(existsSync(copy.directory)).toBe(false);
    await busyOffice(place);
    expect((await command(place, "backup", file)).status).toBe(0);
    expect(await command(copy, "restore", file)).toEqual({
      ...{ status: 0, stdout: "check,subject,problem\n" },
      stderr: expect.stringContaining(`${await digest(place)}\nThe ledger is whole.`),
    });
    await connected(copy, "write", (connection) => alter(connection, "update batches set at = '' where id = 1"));
    expect(await command(copy, "check")).toMatchObject({
      status: 1,
      stdout: "check,subject,problem\nbatches,Batch R-000001,It was altered.\n",
    });
  });
}

describe("operations on SQLite", () => {
  suite(newFolder);

  it("only reads a newer database that crashed with its log unmerged", async () => {
    const [place, crashed] = [await newFolder(), { directory: scratchFolder() }];
    const store = await openStore(place);
    const file = await backedUp(place);
    await sql`insert into kysely_migration values ('999-later', '2099-01-01')`.execute(store.db);
    const names = [SQLITE_FILE, `${SQLITE_FILE}-wal`];
    for (const name of names) copyFileSync(join(place.directory, name), join(crashed.directory, name));
    await store.close();
    const state = () => names.map((name) => readFileSync(join(crashed.directory, name)).toString("base64"));
    const before = state();
    for (const use of [() => backedUp(crashed), () => restore(crashed, file)])
      await expect(use()).rejects.toThrow("newer release");
    expect(state()).toEqual(before);
  });

  it("never leaves half a backup, nor replaces a file", async () => {
    const folder = scratchFolder();
    const [file, header] = [join(folder, "one"), { at: "2017-05-01", migrations: ["001-ledger"] }];
    const interrupted = async function* () {
      yield [["x".repeat(200_000)]];
      throw new Error("Connection lost");
    };
    await expect(writeArchive(file, header, interrupted())).rejects.toThrow("Connection lost");
    expect(readdirSync(folder)).toEqual([]);
    const row = ["é\u2028\n".repeat(100_000), null, -5];
    await writeArchive(file, header, [[row]]);
    await expect(writeArchive(file, header, [])).rejects.toThrow("exists already");
    expect((await all(readArchive(file))).flat()).toEqual([header, row]);
  });
});

describeIf(POSTGRES_BIN, "Debian's postgresql package")("operations on PostgreSQL", () => {
  let cluster;
  beforeAll(async () => void (cluster = await startCluster()));
  afterAll(() => cluster?.remove());
  suite(async () => ({ ...(await newFolder()), databaseUrl: await cluster.newDatabase() }));
});
