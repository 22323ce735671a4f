import { paymentLimits } from "../../../src/payments/figures.js";
import { finishUpgrade } from "../../../src/server/admin/upgrade.js";
import { enqueue } from "../../../src/server/platform/work.js";
import { number } from "../../payments/records.js";
import { testServer } from "../../support/server.js";
import { amount, openOffice } from "../office.js";

const LIMIT_2026 = {
  table: "payment_limits",
  key: "2026|ARC/PLC",
  values: { limit: "100000" },
  source: "Made up",
  status: "final",
};
const inYear = (year, customer, dollars) =>
  amount(customer, customer, dollars, { program_year: year, original_approval_date: "2026-10-01" });

async function officeFor(year, business = {}) {
  const office = await openOffice(
    (options) => testServer({ ...options, figures: [{ title: "Limit", fileName: "", rows: [LIMIT_2026] }] }),
    { bare: true },
  );
  office.setDate("2027-10-20");
  await office.enrol([1, 2, 3], business, year);
  await office.allot(9_000_000, { program_year: year });
  const determine = (customer, values) => office.determine(customer, { program_year: year, ...values });
  const own = (entity) =>
    office.save(
      "members",
      [2, 3].map((member) => ({
        program_year: year,
        entity_number: number(entity),
        member_number: number(member),
        share_percent: "50%",
      })),
    );
  return { ...office, determine, own };
}

it("lifts an entity's own limit in the years that it is a pass-through, for members who are actively engaged", async () => {
  const office = await officeFor("2026", { 1: { business_type: "22", id_type: "EIN" } });
  await office.own(1);
  await office.record([inYear("2026", 1, 180_000)]);
  // Each is what the limit leaves, less 5.7%.
  expect(await office.amounts("to-certify")).toEqual(["94300.00"]);
  await office.determine(1, { pass_through: "Yes" });
  expect(await office.amounts("to-certify")).toEqual(["169740.00"]);
  await office.determine(3, { actively_engaged: "Not Actively Engaged" });
  expect(await office.amounts("to-certify")).toEqual(["84870.00"]);
});

it("takes a limited partnership for a pass-through from 2026 only", async () => {
  for (const [year, net] of [
    ["2025", "150880.00"],
    ["2026", "169740.00"],
  ]) {
    const office = await officeFor(year, { 1: { business_type: "05", id_type: "EIN" } });
    await office.own(1);
    await office.record([inYear(year, 1, 180_000)]);
    expect(await office.amounts("to-certify")).toEqual([net]);
  }
});

it("pays a foreign person in full, with a caution for the certifier", async () => {
  const office = await officeFor("2025");
  await office.determine(1, { foreign_person: "No" });
  await office.record([inYear("2025", 1, 1000), inYear("2025", 2, 1000)]);
  const seen = (await office.payments("to-certify")).map((one) => [
    one.amount,
    one.cautions.some(({ message }) => message.includes("1308-3")),
  ]);
  expect(seen).toEqual([
    ["943.00", true],
    ["943.00", false],
  ]);
});

it("counts loan gains against the limit to 2018", async () => {
  const office = await openOffice(testServer);
  await office.determine(1, { loan_benefits: "25000" });
  await office.record([amount(1, 1, 125_000)]);
  expect(await office.amounts("to-certify")).toEqual(["93200.00"]);
});

it("lists what new rules would change, and pays no more until a State user applies them", async () => {
  const [limit] = paymentLimits.builtIn().get("2025|ARC/PLC");
  const office = await officeFor("2025");
  const earlier = jest.replaceProperty(limit.values, "limit", "155000");
  await office.record([inYear("2025", 1, 170_000), inYear("2025", 2, 1000)]);
  await office.pay();
  earlier.restore();

  const { store } = office.services;
  // The released database had no claims.
  for (const table of ["claims", "rights"]) await store.db.deleteFrom(table).execute();
  await enqueue(store.db, "upgrade", [{ year: 2025, subject: "28027" }]);
  await finishUpgrade(store);
  await office.run();
  const changes = await office.county("GET /rule-changes");
  expect(changes.map(({ change }) => change)).toEqual([expect.stringMatching(/from \$146,165 to \$150,880/)]);
  expect(await office.amounts("to-certify")).toEqual([]);

  const body = { ids: [changes[0].account.id] };
  await expect(office.county("POST /rule-changes", { body })).rejects.toMatchObject({ status: 403 });
  for (const applied of [1, 0]) expect(await office.as("state")("POST /rule-changes", { body })).toEqual({ applied });
  await office.worker.drain();
  expect(await office.amounts("to-certify")).toEqual(["4715.00"]);
  const { history } = await office.county("GET /accounts/:id", { params: { id: body.ids[0] } });
  expect(history.find(({ settlement }) => settlement).settlement.items[0].reduction).toBe("15000.00");
});
