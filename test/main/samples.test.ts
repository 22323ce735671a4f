import { REGISTERS } from "../../src/features/catalog.js";
import { REPORT_IDS, REPORTS } from "../../src/payments/reports.js";
import { PROGRAMS } from "../../src/programs/catalog.js";
import { batchFor, confirm } from "../support/server.js";
import { describeStores } from "../support/stores.js";

const SEEDED = [
  ...["producers", "eligibility", "members", "allotments"],
  ...["receivables", "transition-overpayments", "transition-runs", "loans"],
  ...["farms", "farm-producers", "contracts", "dairy-operations"],
];

describeStores("the samples", (start) => {
  it("give the demo producer a contract to sign, and the office an application, with nothing paid", async () => {
    const { county, as } = await start();
    expect(await as("demo-producer")("GET /producer/agreements")).toMatchObject([
      { register: "contracts", signable: true },
    ]);
    const { items } = await county("GET /:register", { params: { register: "applications" }, query: {} });
    expect(items).toMatchObject([{ status: "Initiated", values: { program_year: "2022" } }]);
    expect((await county("GET /accounts", { query: {} })).items).toEqual([]);
  });

  it("go from confirmation to a payment file that reconciles", async () => {
    const { county, as, worker } = await start();
    for (const { id, sample } of PROGRAMS) {
      const batch = batchFor(id, sample);
      const { expected } = await county("POST /batches/preview", { body: batch });
      expect(expected.map(({ settlement }) => settlement.hold)).toEqual(Array(expected.length || 1).fill(undefined));
      await confirm(county, batch);
    }
    await worker.drain();
    const { items } = await county("GET /payments", { query: { status: "to-certify" } });
    expect(new Set(items.map(({ program }) => program)).size).toBe(PROGRAMS.length);
    // $6,635 less 6.8%, which is $451.
    expect(items[0]).toMatchObject({ program: "mpp", amount: "6184.00" });
    const body = { ids: items.map(({ id }) => id) };
    expect(await as("demo-certifier")("POST /payments/certify", { body })).toEqual({ done: body.ids, refused: [] });
    expect(await as("demo-signer")("POST /payments/sign", { body })).toEqual({ done: body.ids, refused: [] });

    for (const report of REPORT_IDS) {
      const rows = await county("GET /reports/:report", { params: { report }, query: {} });
      for (const row of rows.items) expect(row).toHaveLength(REPORTS[report].columns.length);
    }
    for (const { id: register } of REGISTERS) {
      const [params, query] = [{ register }, { year: 2016 }];
      const listed = await county("GET /:register", { params, query });
      expect(listed.items.length > 0, register).toBe(SEEDED.includes(register));
      expect(await county("GET /:register/drafts", { params, query })).toEqual([]);
    }
    const summary = await county("GET /summary", { query: { year: 2016 } });
    expect(summary.money.map(({ status }) => status)).toEqual(["Signed", "Reductions", "Sequestration"]);
    const file = new Uint8Array(await (await county("GET /payment-file", { query: {} })).arrayBuffer());
    const lines = items.flatMap((one) => one.lines).filter(({ net }) => net !== "0.00").length;
    expect(await county("POST /payment-file/reconciliation", { body: file })).toEqual({
      ...{ lines, matched: lines, problems: [], problemCount: 0 },
    });
  });
});
