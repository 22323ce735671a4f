import { readFileSync } from "node:fs";
import { Outbox } from "../../src/addin/state/outbox.js";
import { ApiError } from "../../src/api/client.js";
import { openExcel } from "./excel/host.js";
import { amount, openOffice } from "../server/office.js";
import { batchFor, testServer } from "../support/server.js";

const KEY = "fsa-payments.outbox";
const REAL = ["nextTick", "queueMicrotask", "setImmediate", "clearImmediate", "performance", "hrtime"];
const STORED = readFileSync(`${__dirname}/outbox-v1.json`, "utf8");
const CLERK = { id: "demo-county", name: "Demo county user" };
const RECEIPT = { receipt: "R-000001" };
const batch = (farm = 1) => batchFor("plc", [amount(1, farm, 1000)]);
const failing = (status) => () => Promise.reject(new ApiError(status, `Status ${status}.`, "Try again."));
const offline = failing(0);

function computer() {
  const kept = new Map();
  return {
    get: async (key) => structuredClone(kept.get(key)),
    update: async (key, change) => void kept.set(key, structuredClone(change(kept.get(key)))),
  };
}

/** A workbook as it was saved with this in its outbox. */
async function saved(setting) {
  const { workbook } = await openExcel();
  if (setting) await workbook.setSetting(KEY, setting);
  return workbook;
}

async function openPane(answer, { workbook, localStore = computer(), user = CLERK } = {}) {
  workbook ??= await saved();
  const session = { user, api: jest.fn(answer) };
  const outbox = new Outbox(session, workbook, localStore);
  await outbox.restore();
  return { outbox, session, api: session.api, workbook, localStore, setting: () => workbook.getSetting(KEY) };
}

/** A pane with a batch that could not be sent. It never retries by itself, as if it had been closed. */
async function stranded(farms = [1]) {
  const pane = await openPane(offline);
  jest.useFakeTimers({ doNotFake: REAL });
  for (const farm of farms) await pane.outbox.post(`Farm ${farm}`, batch(farm));
  jest.useRealTimers();
  pane.api.mockClear();
  return { ...pane, copy: await pane.setting() };
}

afterEach(() => void jest.useRealTimers());

describe("the outbox, with a real server", () => {
  it.each(["the computer", "the workbook"])("outlives its pane through %s alone", async (where) => {
    const [office, { localStore, copy }] = [await openOffice(testServer), await stranded()];
    const pane = await openPane(
      office.county,
      where === "the computer" ? { localStore } : { workbook: await saved(copy) },
    );
    await pane.outbox.flush();
    expect(pane.outbox.delivered.get().receipt).toMatchObject({ receipt: "R-000001", total: "1000.00" });
    expect([pane.outbox.waiting.get(), await pane.setting(), await pane.localStore.get(KEY)]).toEqual([
      [],
      undefined,
      [],
    ]);
  });

  it("records once when a reply is lost and two panes then send the pending", async () => {
    const [office, { outbox, api, copy }] = [await openOffice(testServer), await stranded()];
    api.mockImplementation(office.county).mockImplementationOnce((...call) => office.county(...call).then(offline));
    await outbox.flush();
    expect(outbox.waiting.get()).toHaveLength(1);
    const other = (await openPane(office.county, { workbook: await saved(copy) })).outbox;
    await Promise.all([outbox.flush(), other.flush()]);
    for (const { delivered } of [outbox, other])
      expect(delivered.get().receipt).toMatchObject({ ...RECEIPT, recorded: 1 });
    expect(await office.table("batches")).toHaveLength(1);
  });

  it("does not let an old copy undo a later correction", async () => {
    const [office, { outbox, api, copy }] = [await openOffice(testServer), await stranded()];
    api.mockImplementation(office.county);
    await outbox.post("Correction", batchFor("plc", [amount(1, 1, 400)]));
    await (await openPane(office.county, { workbook: await saved(copy) })).outbox.flush();
    expect(await office.table("accounts")).toMatchObject([{ gross: 40_000 }]);
  });
});

describe("the outbox", () => {
  it("waits twice as long after each failure, up to five minutes, under one key", async () => {
    const { outbox, api } = await openPane(offline);
    jest.useFakeTimers({ doNotFake: REAL });
    const statuses = [0, 500, 503, 429, 408, 401, 0, 0, 0, 0];
    const times = [];
    api.mockImplementation(async () =>
      statuses.length < times.push(Date.now()) ? RECEIPT : failing(statuses[times.length - 1])(),
    );
    await outbox.post("Farm 1", batch());
    await jest.advanceTimersByTimeAsync(3_600_000);
    expect(times).toHaveLength(11);
    for (const [index, most] of [2, 4, 8, 16, 32, 64, 128, 256, 300, 300].entries()) {
      expect(times[index + 1] - times[index]).toBeGreaterThanOrEqual(most * 500);
      expect(times[index + 1] - times[index]).toBeLessThanOrEqual(most * 1000);
    }
    expect(new Set(api.mock.calls.map(([, { key }]) => key)).size).toBe(1);
    expect(outbox.delivered.get().receipt).toEqual(RECEIPT);
  });

  it("shows a refusal, even one that a later receipt covered, and never retries it", async () => {
    const { outbox, api } = await stranded([1, 2]);
    api.mockResolvedValue(RECEIPT).mockImplementationOnce(failing(409));
    await outbox.flush();
    expect(outbox.delivered.get()).toMatchObject({ pending: { title: "Farm 2" }, receipt: RECEIPT });
    outbox.delivered.set(undefined);
    expect(outbox.delivered.get()).toMatchObject({ pending: { title: "Farm 1" }, refusal: { status: 409 } });
    outbox.delivered.set(undefined);
    await outbox.restore().then(() => outbox.flush());
    expect([api.mock.calls.length, outbox.delivered.get()]).toEqual([2, undefined]);
  });

  it("sends nobody's batch under another's name, even when the user changes on the way", async () => {
    const { outbox, api, session } = await stranded([1, 2]);
    api.mockImplementation(async () => ((session.user = { id: "other" }), RECEIPT));
    await outbox.flush().then(() => outbox.flush());
    expect(outbox.waiting.get()).toMatchObject([{ title: "Farm 2" }]);
    session.user = CLERK;
    await outbox.flush();
    expect([api.mock.calls.length, outbox.waiting.get()]).toEqual([2, []]);
  });

  it.each(["refused", "stopped"])("sends no %s batch from another pane or an old copy", async (end) => {
    const { outbox, api, localStore, copy } = await stranded();
    const beside = await openPane(async () => RECEIPT, { localStore });
    api.mockImplementation(failing(422));
    await (end === "refused" ? outbox.flush() : outbox.discard(outbox.waiting.get()[0]));
    const old = await openPane(async () => RECEIPT, { localStore, workbook: await saved(copy) });
    for (const pane of [old, beside]) {
      await pane.outbox.flush();
      expect([pane.api.mock.calls, pane.outbox.waiting.get(), await pane.setting()]).toEqual([[], [], undefined]);
    }
  });

  it("does not send a batch that is stopped while an earlier one is on its way", async () => {
    const { outbox, api } = await stranded([1, 2]);
    api.mockImplementation(() => outbox.discard(outbox.waiting.get().at(-1)).then(() => RECEIPT));
    await outbox.flush();
    expect(api).toHaveBeenCalledTimes(1);
  });

  it("keeps both of two batches that are confirmed at once", async () => {
    const { outbox, setting } = await openPane(offline);
    jest.useFakeTimers({ doNotFake: REAL });
    await Promise.all([outbox.post("Farm 1", batch(1)), outbox.post("Farm 2", batch(2))]);
    expect(JSON.parse(await setting())).toMatchObject([{ title: "Farm 1" }, { title: "Farm 2" }]);
  });

  it("reads and writes the stored form that workbooks already hold", async () => {
    const [pending] = JSON.parse(STORED);
    const { outbox, api, localStore, setting } = await openPane(async () => RECEIPT, { workbook: await saved(STORED) });
    await outbox.flush();
    expect(api.mock.calls).toEqual([["POST /batches", { body: pending.batch, key: pending.key }]]);
    jest.useFakeTimers({ doNotFake: REAL });
    api.mockImplementation(offline);
    await outbox.post(pending.title, pending.batch);
    for (const stored of [JSON.parse(await setting()), await localStore.get(KEY)])
      expect(stored).toEqual([{ ...pending, key: expect.stringMatching(/^[\da-f-]{36}$/) }]);
  });
});
