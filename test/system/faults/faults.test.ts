import { execFile } from "node:child_process";
import { randomInt } from "node:crypto";
import { promisify } from "node:util";
import { receiptOf } from "../../../src/core/calculation/changes.js";
import { groupBy } from "../../../src/core/values/collections.js";
import { CLI, scratchFolder } from "../../support/calculation.js";
import { withSnapshot } from "../../support/database.js";
import { afterTest } from "../../support/lifecycle.js";
import { POSTGRES_BIN, startCluster } from "../../support/postgres.js";
import { describeIf } from "../../support/shared.js";
import { campaign, UNIT_GROSS, UNIT_NET } from "./campaign.js";

const FAULTS = Number(process.env.FAULTS ?? 8);
const SEED = Number(process.env.SEED ?? (process.env.FAULTS ? randomInt(2 ** 31) : 20141));
const TIMEOUT_MS = 120_000 + FAULTS * 20_000;
const NAME = `loses nothing and pays nothing twice through ${FAULTS} faults (SEED=${SEED})`;

async function prove(place, cluster) {
  console.log(`${FAULTS} faults on ${cluster ? "PostgreSQL" : "SQLite"}; SEED=${SEED} replays them`);
  const { batches, signatures, tally } = await campaign(place, cluster, FAULTS, SEED);
  const [recorded, accounts, entries, payments] = await withSnapshot(place, ({ db }) =>
    Promise.all(
      ["batches", "accounts", "entries", "payments"].map((name) =>
        db.selectFrom(name).selectAll().orderBy("id").execute(),
      ),
    ),
  );

  const farmOf = new Map(accounts.map(({ id, unit }) => [id, Number(unit)]));
  const byName = groupBy(recorded, ({ rows }) => JSON.parse(rows)[0].values.manual_reason);
  const byBatch = groupBy(entries, ({ batch_id }) => batch_id);
  const owed = new Map();
  for (const { name, receipt, farms, units } of batches) {
    const copies = byName.get(name) ?? [];
    if (receipt)
      expect(
        copies.map(({ id }) => receiptOf(id)),
        name,
      ).toEqual([receipt]);
    else expect(copies.length, name).toBeLessThanOrEqual(1);
    for (const { id } of copies) {
      const entered = byBatch.get(id).map(({ account_id, cents }) => [farmOf.get(account_id), cents]);
      expect(
        entered.sort(([a], [b]) => a - b),
        name,
      ).toEqual(farms.map((farm, index) => [farm, units[index] * UNIT_GROSS * 100]));
      farms.forEach((farm, index) => owed.set(farm, units[index] * UNIT_NET * 100));
    }
  }

  // Each farm has been paid its last amount, once any overpayment is taken back.
  const standing = payments.filter(({ status }) => ["signed", "pending", "receivable"].includes(status));
  const paid = new Map(Array.from(farmOf.values(), (farm) => [farm, 0]));
  for (const { account_id, cents } of standing)
    paid.set(farmOf.get(account_id), paid.get(farmOf.get(account_id)) + cents);
  expect(paid).toEqual(owed);

  const signed = groupBy(
    entries.filter(({ type }) => type === "signed"),
    ({ detail }) => JSON.parse(detail).payment,
  );
  expect(signatures.length).toBeGreaterThan(0);
  expect(new Set(signatures).size).toBe(signatures.length);
  expect(signatures.filter((id) => signed.get(id)?.length !== 1)).toEqual([]);

  const env = { ...process.env, DATABASE_URL: place.databaseUrl ?? "" };
  const checked = await promisify(execFile)(process.execPath, [CLI, "check", "--data", place.directory], { env });
  expect(checked.stderr).toContain("The ledger is whole.");
  const unacknowledged = batches.filter(({ receipt }) => !receipt).length;
  console.log(JSON.stringify({ ...tally, batches: batches.length, unacknowledged, signatures: signatures.length }));
}

describe("faults on SQLite", () => it(NAME, () => prove({ directory: scratchFolder() }), TIMEOUT_MS));

describeIf(POSTGRES_BIN, "Debian's postgresql package")("faults on PostgreSQL", () =>
  it(
    NAME,
    async () => {
      const cluster = await startCluster();
      afterTest(() => cluster.remove());
      await prove({ directory: scratchFolder(), databaseUrl: await cluster.newDatabase() }, cluster);
    },
    TIMEOUT_MS,
  ),
);
