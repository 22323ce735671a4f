import { SAMPLE_FIGURES } from "../../../src/programs/crops/sample.js";
import { preload } from "../../../src/server/figures/loads.js";
import { stamp, SYSTEM } from "../../../src/server/platform/services.js";
import { number } from "../../payments/records.js";
import { amount } from "../../server/office.js";
import { batchFor, confirm } from "../../support/server.js";
import { contractsOffice, PAPER, refusal, WHEAT, YIELDS } from "./contracts-office.js";

const ALL = { share_percent: "100%", ...PAPER };
const SOLE = { people: { 1: "OO" } };
const approve = (farm, rows, customer = 1) =>
  (rows ? farm.push(rows) : farm.enroll()).then(() => farm.act("approve", { customer }));

it("checks signatures as 22 E does, and the contract against its farm", async () => {
  const office = await contractsOffice();
  const farm = await office.farm([WHEAT], { people: { 1: "OP", 2: "OW", 3: "OT" } });
  const preview = (changes) => farm.push(Object.entries({ 1: {}, 2: {}, 3: {}, ...changes }));
  const takers = {
    "Cash Lease": [1, 2],
    "Joint Venture/No ID": [1, 2],
    "Undivided Interest": [2],
    "Spouse/Joint Owner": [2],
    "Cash Rent Certification": [2],
    "No Interest in DCP Cropland": [2],
    "Prior Contract Signature": [2],
  };
  for (const [signature_type, allowed] of Object.entries(takers)) {
    expect(await refusal(preview({ 2: { signature_type, share_percent: "1%" } }))).toContain("with no share");
    for (const customer of [1, 2, 3]) {
      const saving = preview({ [customer]: { signature_type } });
      if (allowed.includes(customer)) await saving;
      else expect(await refusal(saving)).toContain(`signature_type: ${signature_type} is for an`);
    }
  }
  for (const [changes, words] of [
    [{ 1: { signature_type: "FAX" } }, "signature_date: It is blank"],
    [{ 1: { share_percent: "60%" }, 2: { share_percent: "40.01%" } }, "share_percent: Wheat shares total 100.01%"],
    [{ 1: { share_percent: "33.333%" } }, "too many decimal places"],
    [{ 1: { crop: "Corn" } }, "crop: This contract has no Corn base"],
    [{ 1: { form: "CCC-862", crop: "" } }, "form: Farm 1's record does not call for a CCC-862"],
    [{ 1: { form: "CCC-957" } }, "no CCC-957 for 2016"],
    [{ 1: { farm_number: "99" } }, "farm_number: Farm 99 has no base acres"],
    [{ 2: { action: "Delete" } }, `Owner ${number(2)} must sign`],
    [{ 1: { violation: "Misrepresentation/Scheme and Device" } }, "violation: The contract has never been approved"],
  ])
    expect(await refusal(preview(changes))).toContain(words);
  expect(await refusal(farm.act("sign", { customer: 3, inputs: { signature_type: "Cash Lease" } }))).toContain(
    "not an other tenant",
  );
  await preview({ 1: ALL, 2: { signature_type: "Cash Lease" } });
  expect(await farm.status()).toBe("Enrolled");
  expect(await farm.list("contracts", { view: "missing-signatures" })).toEqual([]);
});

it("cancels a contract on the farm changes of paragraph 38, and on no others", async () => {
  const office = await contractsOffice();
  const line = { ...WHEAT, dcp_cropland: "1200" };
  for (const [name, change, status] of [
    ["base", (farm) => farm.tracts([{ ...line, base_acres: "999" }]), "Cancelled"],
    ["yield", (farm) => farm.tracts([{ ...line, plc_yield: "41" }]), "Cancelled"],
    ["cropland below base", (farm) => farm.tracts([{ ...line, dcp_cropland: "999" }]), "Cancelled"],
    ["cropland above base", (farm) => farm.tracts([{ ...line, dcp_cropland: "1000" }]), "Approved"],
    [
      "base moved",
      (farm) => farm.tracts(["1", "2"].map((tract_number) => ({ ...line, tract_number, base_acres: "500" }))),
      "Approved",
    ],
    ["yield without base", (farm) => farm.tracts([{ ...line, crop: "Oats", base_acres: "0" }]), "Approved"],
    ["new owner", (farm) => farm.person(3, { producer_type: "OW" }), "Cancelled"],
    ["operator removed", (farm) => farm.person(1, { action: "Delete" }), "Cancelled"],
    ["new tenant", (farm) => farm.person(3, { producer_type: "OT" }), "Approved"],
  ]) {
    const farm = await office.farm([line]);
    await approve(farm);
    await change(farm);
    const gross = (await office.table("accounts"))
      .filter(({ unit }) => unit === farm.key.farm_number)
      .map((one) => one.gross / 100);
    expect([await farm.status(), gross], name).toEqual([status, status === "Approved" ? [32844, 21896] : [0, 0]]);
  }
  const farm = await office.farm([WHEAT], { people: { 1: "OT", 2: "OO" } });
  await approve(farm);
  await farm.person(1, { action: "Delete" });
  expect(await farm.column("cancel_reason")).toEqual(Array(2).fill("Farm Record Modification"));
  expect((await office.county("GET /notifications", { query: {} }))[0].text).toContain(
    "cancelled (Farm Record Modification)",
  );
  await farm.act("reopen");
  expect(await refusal(farm.act("sign", { customer: 2 }))).toContain("is not on the farm");
  await approve(
    farm,
    [
      [1, { action: "Delete" }],
      [2, ALL],
    ],
    2,
  );
  expect(await farm.gross()).toEqual([54740]);
}, 120_000);

it("withholds for refusals, violations, unreported cropland and ten acres, and allows the State override", async () => {
  const office = await contractsOffice();
  const farm = await office.farm();
  await approve(farm);
  const second = (values) => farm.push([[2, { share_percent: "40%", ...PAPER, ...values }]]);
  for (const [values, gross] of [
    [{ refused_payments: "PLC" }, 0],
    [{ refused_payments: "ARC-CO" }, 21896],
    [{ violation: "Misrepresentation/Scheme and Device" }, 0],
    [{}, 21896],
  ]) {
    await second(values);
    expect([await farm.status(), await farm.gross()]).toEqual(["Approved", [32844, gross]]);
  }
  await farm.tracts([{ ...WHEAT, cropland_reported: "No" }]);
  expect([await farm.gross(), await farm.column("obligation")]).toEqual([
    [0, 0],
    ["Pending", "Pending"],
  ]);
  expect(await farm.list("contracts", { view: "not-certified" })).toHaveLength(2);
  await farm.tracts([WHEAT]);
  expect(await farm.gross()).toEqual([32844, 21896]);

  const small = await office.farm([{ ...WHEAT, base_acres: "10" }], SOLE);
  expect(await small.list("farms", { view: "no-contract" })).toHaveLength(1);
  await approve(small, [[1, ALL]]);
  expect(await small.list("farms", { view: "no-contract" })).toEqual([]);
  expect(await small.gross()).toEqual([0]);
  await small.person(1, { producer_type: "OO", ten_acre_exemption: "Limited resource" });
  // 8.5 x 40 x 1.61 = 547.40.
  expect(await small.gross()).toEqual([547]);
  const later = await office.farm([{ ...WHEAT, base_acres: "10" }], { ...SOLE, program_year: "2019" });
  await approve(later, [[1, ALL]]);
  expect(await later.gross()).toEqual([0]);
  await office.farm([WHEAT], { ...SOLE, program_year: "2019" });
  // 8.5 x 40 x (5.50 - 4.58) = 312.80.
  expect(await later.gross()).toEqual([313]);

  const short = await office.farm();
  await short.push([
    [1, { share_percent: "60%", ...PAPER }],
    [2, {}],
  ]);
  expect(await short.list("contracts", { view: "shares" })).toHaveLength(2);
  expect(await refusal(short.act("enroll"))).toContain("Wheat shares total 60%");
  expect(await refusal(short.act("override-enroll"))).toMatch(/^403/);
  await short.act("override-enroll", { user: "state" });
  expect(await refusal(short.act("approve"))).toContain("enrolled by State override");
  await short.act("override-approve", { user: "state" });
  expect(await short.gross()).toEqual([32844, 0]);
  await short.push([[1, { share_percent: "70%", ...PAPER, signature_type: "FAX" }]]);
  expect(await refusal(short.act("enroll"))).toContain("Wheat shares total 70%");

  const next = await office.farm([WHEAT], { farm_number: "1", program_year: "2017" });
  const drafts = (query) =>
    office.county("GET /:register/drafts", { params: { register: "contracts" }, query: { year: 2017, ...query } });
  expect((await drafts({})).map((row) => row.share_percent)).toEqual([undefined, undefined]);
  expect((await drafts({ rollover: 2016 })).map((row) => [row.share_percent, row.signature_type])).toEqual([
    ["60%", undefined],
    ["40%", undefined],
  ]);
  await next.enroll();
  expect(await drafts({})).toEqual([]);
}, 120_000);

it("pays generic base, CTAP and ARC-IC from the farm's record", async () => {
  const office = await contractsOffice();
  const generic = [
    { crop: "Generic", base_acres: "100", plc_yield: "800" },
    { ...WHEAT, base_acres: "0" },
  ];
  const farm = await office.farm(generic, { program_year: "2015" });
  await approve(
    farm,
    [1, 2].map((customer) => [customer, { crop: "", ...PAPER }]),
  );
  const wheat = { crop: "Wheat", planted_acres: "200" };
  await farm.plant([[1, { ...wheat, share_percent: "100%" }]]);
  // All 100 acres are attributed: 85 x 40 x (5.50 - 4.89) = 2,074.
  expect(await farm.gross()).toEqual([2074, 0]);
  const agreed = (share) => ({ ...wheat, share_percent: share, override_share_percent: "50%" });
  expect(await refusal(farm.plant([[1, agreed("100%")]]))).toContain("overrides total 50%");
  await farm.plant([
    [1, agreed("100%")],
    [2, agreed("0%")],
  ]);
  expect(await farm.gross()).toEqual([1037, 1037]);
  // 47 G: a newly reported crop removes the override.
  await farm.plant([[1, { crop: "Oats", planted_acres: "0", share_percent: "100%" }]]);
  expect([await farm.gross(), await farm.list("plantings", { view: "override" })]).toEqual([[2074, 0], []]);

  const cotton = await office.farm(generic, { ...SOLE, program_year: "2014" });
  await approve(cotton, [[1, { ...ALL, form: "CCC-957", crop: "Generic" }]]);
  // 100 x 60% x 800 x 0.09.
  expect(await cotton.gross()).toEqual([4320]);

  const individual = async (production) => {
    const own = await office.farm([{ ...WHEAT, base_acres: "100", election: "ARC-IC" }], SOLE);
    await approve(own, [[1, { form: "CCC-862", crop: "", ...PAPER }]]);
    expect(await own.column("obligation")).toEqual(["Pending"]);
    await own.plant([
      [1, { crop: "Wheat", planted_acres: "100", share_percent: "100%", production, t_yield: "50", ...YIELDS }],
    ]);
    return own;
  };
  // The benchmark is 50 x 6.70 = 335, so the guarantee is 288.10. Alone, 70 x 3.89 = 272.30 leaves 15.80 on 65 acres.
  const first = await individual("7000");
  expect(await first.gross()).toEqual([1027]);
  // Together, 72 x 3.89 = 280.08 leaves 8.02.
  const second = await individual("7400");
  expect([await first.gross(), await second.gross()]).toEqual([[521], [521]]);
  await second.push([[1, { form: "CCC-862", crop: "", ...PAPER, refused_payments: "All" }]]);
  expect([await first.gross(), await second.gross()]).toEqual([[521], [0]]);
  await second.act("cancel");
  expect(await first.gross()).toEqual([1027]);
}, 120_000);

it("pays ARC-IC on generic base as far as it is planted, by planted shares", async () => {
  const office = await contractsOffice();
  const farm = await office.farm([
    { ...WHEAT, base_acres: "100", election: "ARC-IC" },
    { crop: "Generic", base_acres: "300" },
  ]);
  const plant = (acres) => {
    const wheat = { crop: "Wheat", planted_acres: `${acres}`, production: `${acres * 70}`, t_yield: "50", ...YIELDS };
    return farm.plant([
      [1, { ...wheat, share_percent: "75%" }],
      [2, { ...wheat, share_percent: "25%" }],
    ]);
  };
  await plant(100);
  await approve(
    farm,
    [1, 2].map((customer) => [customer, { form: "CCC-862", crop: "", ...PAPER }]),
  );
  // 15.80 an acre, as above, on 65% of 100 base acres and of 100 attributed ones: twice 770.25, and twice 256.75.
  expect(await farm.gross()).toEqual([1540, 514]);
  await plant(500);
  // No more than the 300 acres of generic base are attributed, which pay 2,310.75 and 770.25.
  expect(await farm.gross()).toEqual([3081, 1027]);
});

it("replaces what a sheet recorded on the farm, bars later sheets, and is rejected where the two conflict", async () => {
  const office = await contractsOffice();
  const recorded = async ({ key }) =>
    (await office.table("accounts")).filter(({ unit }) => unit === key.farm_number).map((one) => one.gross / 100);
  const farm = await office.farm();
  const earlier = { original_approval_date: "2016-05-02" };
  await office.record([amount(1, farm.key.farm_number, 500, earlier), amount(3, farm.key.farm_number, 700, earlier)]);
  await approve(farm);
  expect(await farm.column("obligation")).toEqual(["Approved", "Approved"]);
  expect(await recorded(farm)).toEqual([32844, 0, 21896]);

  const sheet = async (customer, dollars) => {
    const seen = (await office.accounts()).find((one) => one.customer === number(customer)).receipt;
    const body = batchFor("plc", [amount(customer, farm.key.farm_number, dollars, earlier)]);
    return confirm(office.county, { ...body, rows: body.rows.map((row) => ({ ...row, seen })) });
  };
  for (const customer of [1, 3])
    expect(await refusal(sheet(customer, 600))).toContain(
      "farm_number: It is paid by an approved record under Contracts (2016, farm number 1, CCC-861)",
    );
  const pulled = await office.county("GET /recorded-rows", { query: { program: "plc", year: 2016, county: "28027" } });
  expect(await office.record([pulled[0].values])).toMatchObject({ recorded: 0 });
  await farm.act("cancel");
  expect(await refusal(sheet(1, 600))).toContain("which is Cancelled, and no approved contract or application pays it");
  expect(await recorded(farm)).toEqual([0, 0, 0]);

  const other = await office.farm([{ ...WHEAT, base_acres: "100", election: "ARC-IC" }], SOLE);
  await office.record([amount(1, other.key.farm_number, 500)]);
  const report = { crop: "Wheat", planted_acres: "100", share_percent: "100%", production: "7000", t_yield: "50" };
  await other.plant([[1, { ...report, ...YIELDS }]]);
  await approve(other, [[1, { form: "CCC-862", crop: "", ...PAPER }]]);
  expect([await other.column("obligation"), await recorded(other)]).toEqual([["Rejected"], [500]]);
  expect(await other.column("obligation_note")).toEqual([expect.stringContaining("already recorded under PLC")]);
}, 120_000);

it("figures ARC-CO where the tracts lie once that is elected, and waits for missing figures", async () => {
  const office = await contractsOffice();
  await preload(
    office.services.store,
    { title: "Sample", fileName: "", rows: SAMPLE_FIGURES },
    stamp(SYSTEM, office.clock),
  );
  const line = { ...WHEAT, election: "ARC-CO", physical_county: "38998" };
  const farm = await office.farm([line], SOLE);
  await approve(farm, [[1, ALL]]);
  expect(await farm.column("obligation")).toEqual(["Pending"]);
  await farm.act("elect-physical");
  // 48 x 6.70 = 321.60, of which 86% is 276.58; less 66 x 3.89 = 256.74 leaves 19.84 on 850 acres.
  expect([await farm.status(), await farm.gross()]).toEqual(["Approved", [16864]]);
  await farm.act("cancel");
  expect(await farm.column("physical_county_election")).toEqual([undefined]);
});
