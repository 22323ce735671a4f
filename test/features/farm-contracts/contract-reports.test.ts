import { progressSheet } from "../../../src/addin/sheets/register-reports.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { contracts } from "../../../src/features/farm-contracts/rules/contracts.js";
import { farms, plantings } from "../../../src/features/farm-contracts/rules/farm-registers.js";
import { demoSignIn } from "../../../src/main/demo-users.js";
import { number } from "../../payments/records.js";
import { testServer } from "../../support/server.js";
import { contractsOffice, PAPER, WHEAT } from "./contracts-office.js";

const signIn = demoSignIn([
  ...["county", "national"].map((role) => ({ id: `demo-${role}`, name: role, roles: [role], places: [""] })),
  { id: "producer", name: "Producer 1", roles: ["producer"], places: [], customer: number(1) },
] as any);
const SOLE = { people: { 1: "OO" } };
const ALL = { share_percent: "100%", ...PAPER };
const OATS = { ...WHEAT, crop: "Oats", base_acres: "200" };

/** Each makes the farm of that number, all in 2015. */
const FARMS = {
  // Initiated, with two crops short of 100%. The tenant shares only in the second, and the operator signs online.
  async 1(farm, office) {
    const own = await farm([WHEAT, OATS], { people: { 1: "OP", 2: "OW", 3: "OT" } });
    await own.push([
      [1, { share_percent: "90%" }],
      [1, { crop: "Oats", share_percent: "50%" }],
      [2, {}],
      [3, {}],
      [3, { crop: "Oats", share_percent: "25%" }],
    ]);
    const [{ register, document, version }] = await office.as("producer")("GET /producer/agreements", {});
    await office.as("producer")("POST /producer/signatures", { body: { register, document, version } });
  },
  // Enrolled late, on cash rent, with unreported cropland and the physical county elected.
  async 2(farm) {
    const own = await farm([{ ...WHEAT, election: "ARC-CO", cropland_reported: "No" }]);
    await own.push([
      [1, ALL],
      [2, { signature_type: "Cash Rent Certification" }],
    ]);
    await own.act("elect-physical");
  },
  // Approved electronically. Of 600 and 400 contract acres, 600 and 399.99 are reported.
  async 3(farm) {
    const own = await farm([WHEAT]);
    await own.person(1, { producer_type: "OP", reported_acres: "600" });
    await own.person(2, { producer_type: "OW", reported_acres: "399.99" });
    await own.push([1, 2].map((one) => [one, { ...EARLY, share_percent: one === 1 ? "60%" : "40%" }]));
    await own.act("approve-electronically");
  },
  // Approved on paper, with ten acres, all of them reported.
  async 4(farm) {
    const own = await farm([{ ...WHEAT, base_acres: "10" }], SOLE);
    await own.person(1, { producer_type: "OO", reported_acres: "10" });
    await own.push([[1, { ...ALL, ...EARLY }]]);
    await own.act("approve");
  },
  async 5(farm) {
    const own = await farm([WHEAT, OATS], SOLE);
    await own.push([
      [1, {}],
      [1, { crop: "Oats" }],
    ]);
    await own.act("cancel");
  },
  // Enrolled on generic base alone. Its oats have no PLC yield, an override, and a planter who has not signed.
  async 6(farm) {
    const own = await farm([{ crop: "Generic", base_acres: "100" }], SOLE);
    await own.push([[1, { crop: "", ...EARLY }]]);
    await own.plant([
      [3, { crop: "Oats", planted_acres: "50", share_percent: "100%", override_share_percent: "100%" }],
    ]);
  },
  // Enrolled in ARC-IC. The operator planted three quarters, so has 750 contract acres; the owner has none.
  async 7(farm) {
    const own = await farm([{ ...WHEAT, election: "ARC-IC" }]);
    await own.plant([[1, { crop: "Wheat", planted_acres: "80", share_percent: "75%" }]]);
    await own.push([1, 2].map((one) => [one, { form: "CCC-862", crop: "", ...EARLY }]));
  },
  8: (farm) => farm([{ ...WHEAT, base_acres: "0" }], SOLE),
};
const EARLY = { ...PAPER, signature_date: "2015-09-30" };

/** A line is its farm's number, then its producer's. */
const LISTED = new Map<any, Record<string, string>>([
  [
    contracts,
    {
      initiated: "11 11 12 13 13",
      enrolled: "21 22 61 71 72",
      approved: "31 32 41",
      "approved-electronically": "31 32",
      cancelled: "51 51",
      operators: "11 21 31 41 51 61 71",
      "missing-signatures": "12 13",
      "missing-signatures-addresses": "12 13",
      electronic: "11",
      "cash-rent": "22",
      sharing: "21 31 32 41 71 72",
      "over-reported": "21 32 71",
      physical: "21 22",
      shares: "11 11 12 13 13",
      "not-certified": "21 22",
      "ten-acres": "41",
      "generic-override": "61",
      "planted-unsigned": "61",
      "generic-no-yield": "61",
      late: "21 22",
    },
  ],
  [farms, { "no-contract": "5", "ten-acres": "4 8" }],
  [plantings, { generic: "63", override: "63" }],
]);

it("lists the right rows in every report of 2-ARCPLC 51 and 56", async () => {
  const office = await contractsOffice((options) => testServer({ ...options, signIn }));
  await office.save(
    "producers",
    [1, 2].map((one) => office.producer(one, { mailing_address: `${one} Made-up Road` })),
  );
  for (const make of Object.values(FARMS))
    await make((lines, more = {}) => office.farm(lines, { ...more, program_year: "2015" }), office);
  const list = async (register, query) =>
    (await office.county("GET /:register", { params: { register }, query })).items.map(({ values }) => values);

  for (const [{ id, views }, expected] of LISTED) {
    const listed = {};
    for (const view of views) {
      const rows = await list(id, { view: view.id });
      listed[view.id] = rows.map((row) => row.farm_number + (Number(row.customer_number) || "")).join(" ");
    }
    expect(listed).toEqual(expected);
  }

  const operator = { operator_name: "Producer 1", operator_address: "1 Made-up Road" };
  expect(await list("contracts", { view: "operators", status: "Cancelled" })).toMatchObject([operator]);
  expect(await list("farms", { view: "no-contract" })).toMatchObject([operator]);
  expect(await list("contracts", { view: "over-reported" })).toMatchObject([
    { contract_acres: "1000" },
    { contract_acres: "400", reported_acres: "399.99", mailing_address: "2 Made-up Road" },
    { contract_acres: "750" },
  ]);
  expect(await list("contracts", { view: "approved", from: "2017-05-01" })).toMatchObject(
    Array(2).fill({ electronic_approver: "county", decision_date: "2017-05-01", original_approval_date: "2017-05-01" }),
  );

  const counts = await office.county("GET /:register/progress", { params: { register: "contracts" }, query: {} });
  const { columns, rows } = progressSheet(contracts, counts, new Figures());
  expect(Object.fromEntries(columns.map(({ header }, at) => [header, rows[1][at]]))).toEqual({
    ...{ County: "Total", Initiated: 1, Enrolled: 3, Approved: 2, Disapproved: 0, Cancelled: 1 },
    ...{ All: 7, "Signed online": 1 },
  });
});
