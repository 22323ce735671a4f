import { readGrids } from "../../../src/files/read.js";
import { REPORT_IDS, REPORTS } from "../../../src/payments/reports.js";
import { arcCo } from "../../../src/programs/arc-co/index.js";
import { SAMPLE_FIGURES } from "../../../src/programs/crops/sample.js";
import { preload } from "../../../src/server/figures/loads.js";
import { member, PARTNERSHIP } from "../../payments/records.js";
import { batchFor, confirm, refusalOf } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { amount, openOffice } from "../office.js";

/** Farm 1 is paid less a partner's share, 2 and 3 are overpaid, 4 is zeroed, 5 is held and 6 waits for funds. */
async function busyOffice(start) {
  const office = await openOffice(start);
  await office.enrol([8, 9], { 9: PARTNERSHIP });
  await office.determine(8, { agi: "Not Compliant" });
  await office.save("members", [member(9, 1, 75), member(9, 8, 25)]);
  await office.allot(30_000);
  await office.record([amount(9, 1, 20_000), amount(2, 2, 2000), amount(3, 3, 3000)]);
  await office.pay();
  await office.record([amount(2, 2, 1000), amount(1, 4, 500)]);
  await office.send();
  await office.record([amount(3, 3, 1000), amount(1, 4, 0), amount(7, 5, 700), amount(1, 6, 50_000)]);
  return office;
}

const DAY = "2017-05-01";
const WHEAT = `${DAY}|Payment|||Wheat`;
/** Each row's farm, and what follows its producer. */
const EXPECTED = {
  "submitted-payments": [
    `1|1|${DAY}|13980.00|Yes|Signed|2017-05-31|0.00|Producer 9`,
    `2|2|${DAY}|1864.00|No|Signed|2017-05-31|0.00|Producer 2`,
    `3|3|${DAY}|2796.00|No|Signed|2017-05-31|0.00|Producer 3`,
  ],
  "submitted-overpayments": [`2|4|${DAY}|932.00|The gross amount was lowered`],
  "pending-overpayments": [`3|6|${DAY}|2017-05-30|1864.00|The gross amount was lowered`],
  nonpayment: [
    "1|Wheat|Producer 8 (000000008)|5000.00|AGI: Not Compliant",
    "5|||700.00|Producer 000000007 is not on file. Add them to Producers.",
  ],
  "insufficient-funds": ["6|46600.00|National"],
  "computed-to-zero": ["4|Wheat|Stated as zero"],
  "history-summary": [
    "1|20000.00|5000.00|1020.00|13980.00|0.00|13980.00|Signed",
    "2|1000.00|0.00|68.00|932.00|0.00|932.00|Signed",
    "3|1000.00|0.00|68.00|932.00|0.00|2796.00|Overpaid",
    "4|0.00|0.00|0.00|0.00|0.00|0.00|Computed to zero",
    "5|700.00|0.00|0.00|0.00|700.00|0.00|Held",
    "6|50000.00|0.00|3400.00|46600.00|0.00|0.00|Waiting for funds",
  ],
  "history-detail": [
    `1|1|${DAY}|Payment||02|Wheat|20000.00|5000.00|1020.00|13980.00||`,
    `1|1|${DAY}|Payment|Producer 1 (000000001)|00|Wheat|||||15000.00|`,
    `1|1|${DAY}|Payment|Producer 8 (000000008)|00|Wheat|||||0.00|AGI: Not Compliant, $5,000`,
    `2|2|${WHEAT}|2000.00|0.00|136.00|1864.00||`,
    `3|3|${WHEAT}|3000.00|0.00|204.00|2796.00||`,
    `2|4|${DAY}|Receivable|||Wheat|-1000.00|0.00|-68.00|-932.00||`,
    `4|5|${WHEAT}|500.00|0.00|34.00|466.00||`,
    `4|5|${DAY}|Canceled payment|||Wheat|-500.00|0.00|-34.00|-466.00||`,
  ],
};

describeStores("reports", (start) => {
  it("lists each report's rows, and exports them", async () => {
    const office = await busyOffice(start);
    for (const [report, lines] of Object.entries(EXPECTED)) {
      const rows = await office.report(report, { place: "28", limit: 2 });
      expect(rows.map((row) => [row[3], ...row.slice(6)].join("|").replace(/T[\d:.]+Z/g, ""))).toEqual(lines);
    }
    expect(await office.report("pending-overpayment-summary")).toEqual([
      ["PLC", "2016", "28027", expect.any(String), "1", "1864.00"],
    ]);

    for (const report of REPORT_IDS) {
      const params = { report };
      expect((await office.as("away")("GET /reports/:report", { params, query: {} })).items).toEqual([]);
      const file = async (format) =>
        Buffer.from(
          await (await office.county("GET /reports/:report/export", { params, query: { format } })).arrayBuffer(),
        );
      const [[csv], [sheet], rows] = [
        await readGrids(await file("csv"), "a.csv"),
        await readGrids(await file("xlsx"), "a.xlsx"),
        await office.report(report),
      ];
      expect([csv.rows[0], csv.rows.length]).toEqual([
        REPORTS[report].columns.map(({ header }) => header),
        rows.length + 1,
      ]);
      expect(sheet.rows.filter((cells) => cells[0] === "PLC")).toHaveLength(rows.length);
      if (report === "submitted-payments") expect(sheet.rows.at(-1)).toEqual(expect.arrayContaining(["Total", 18_640]));
      expect(String(await file("pdf"))).toMatch(/^%PDF/);
    }
    const { money, waiting } = await office.county("GET /summary", { query: { year: 2016 } });
    expect(Object.fromEntries(money.map(({ status, amount }) => [status, amount]))).toEqual({
      ...{ Signed: "17708.00", "Waiting for funds": "46600.00", Held: "700.00" },
      ...{ Reductions: "5000.00", Sequestration: "4556.00", Overpaid: "1864.00" },
    });
    expect(waiting.map(({ subject, count }) => `${subject} ${count}`)).toEqual([
      "send 1",
      "nonpayment 1",
      "insufficient-funds 1",
    ]);
  });

  it("exports payments and refunds, and finds what was changed, repeated, added or left out", async () => {
    const office = await busyOffice(start);
    const lines = (await (await office.county("GET /payment-file", { query: {} })).text()).trimEnd().split("\r\n");
    expect([lines.length, lines[0], lines[3]]).toEqual([
      4,
      "28027000000009283720160011     13,980.0005/01/2017  000000120172017000000001",
      "28027000000002283720160011       -932.0005/01/2017  000000220172017000000004",
    ]);
    const reconcile = (some, client = office.county) =>
      client("POST /payment-file/reconciliation", { body: new TextEncoder().encode(some.join("\n")) });
    expect(await reconcile(lines)).toMatchObject({ lines: 4, matched: 4, problems: [] });
    const { matched, problems } = await reconcile([
      lines[0].replace("13,980", "13,890"),
      lines[1],
      lines[1],
      lines[3].replace(/4$/, "9"),
      lines[3],
      "torn",
    ]);
    expect([matched, ...problems.map(({ row, message }) => `${row}: ${message}`)]).toEqual([
      2,
      ...[
        /^1: .*13,890.*13,980/,
        /^3: Line 2 has the same/,
        /^4: .*no transaction 9/,
        /^6: .*neither/,
        /Transaction 3, .* not in the file/,
      ].map((one) => expect.stringMatching(one)),
    ]);
    expect((await refusalOf(reconcile(lines, office.as("away")))).status).toBe(403);
    expect((await refusalOf(reconcile(["a,b", "1,2"]))).status).toBe(422);
  });

  it("explains an amount under the figures of its time, after a later load has changed it", async () => {
    const { county, worker, services } = await start();
    await confirm(county, batchFor("arc-co", arcCo.sample));
    await worker.drain();
    const history = async () =>
      (await county("GET /accounts/:id", { params: { id: 1 } })).history.filter(({ explainable }) => explainable);
    const explained = ({ id }) => county("GET /entries/:id/calculation", { params: { id } });
    const first = await history();
    const before = await Promise.all(first.map(explained));

    // So high a yield leaves nothing to pay.
    const rows = SAMPLE_FIGURES.slice(1).map((row) => ({ ...row, values: { ...row.values, actual_yield: "900" } }));
    await preload(
      services.store,
      { title: "Revised", fileName: "", rows },
      { by: { id: "x", name: "X" }, at: "2017-05-01T00:00:00Z" },
    );
    await worker.drain();
    const latest = (await history()).at(-1);
    expect(latest).toMatchObject({ amount: "0.00", by: "Payment process" });
    expect(await Promise.all(first.map(explained))).toEqual(before);
    expect(before.map(({ steps, note }) => [Number(steps.at(-1).value), note])).toEqual(
      first.map((one) => [Number(one.amount), undefined]),
    );
    expect(Number((await explained(latest)).steps.at(-1).value)).toBe(0);
  });
});
