import { Row } from "../../../src/core/tables/row.js";
import { applications } from "../../../src/features/applications/rules/register.js";
import { number } from "../../payments/records.js";
import { HOME } from "../../server/office.js";
import { refusalOf } from "../../support/server.js";
import { DECIDED, HOGS, SIGNED, useApplications } from "./applications-office.js";

const office = useApplications();
// 80% of a fall of $100,000.
const REVENUE = { program: "PARP", underserved: "No", revenue_2019: "400000", revenue_2020: "300000" };

async function approved(application, values = undefined) {
  if (values) await application.enter(values);
  await application.act("sign", SIGNED);
  await application.act("approve", DECIDED);
  return application;
}

it("asks the committee again when the producer revises the figure that it adjusted", async () => {
  const one = await approved(office.application(), { ...HOGS, head: "1000", coc_head: "900" });
  expect(await one.gross()).toEqual([48_600_00]);
  await one.change({ head: "500" });
  expect((await one.state()).coc_head).toBeUndefined();
  expect(await (await approved(one)).gross()).toEqual([27_000_00]);
});

it.each(["first", "last"])("deducts from PARP the SMHPP that is approved %s", async (order) => {
  const hogs = office.application();
  const revenue = office.application(hogs.customer, 900 + hogs.customer);
  const steps = [() => approved(hogs, { ...HOGS, head: "1000" }), () => approved(revenue, REVENUE)];
  for (const step of order === "first" ? steps : steps.reverse()) await step();
  expect(await revenue.gross()).toEqual([26_000_00]);
});

it("refuses a sheet that deducts less than the ledger has, and holds one that was recorded before it", async () => {
  const hogs = office.application();
  const row = {
    ...REVENUE,
    program: undefined,
    program_year: "2020",
    ...HOME,
    application_number: "950",
    customer_number: number(hogs.customer),
    category: "Farm revenue",
  };
  await office.record([row], "parp");
  await approved(hogs, { ...HOGS, head: "1000" });
  expect((await office.accounts()).find(({ unit }) => unit === "950").status).toMatch(
    /^Held: This ledger has \$54,000 of SMHPP/,
  );
  expect((await refusalOf(office.record([{ ...row, smhpp_payments: "5400" }], "parp"))).problems[0].column).toBe(
    "smhpp_payments",
  );
  await office.record([{ ...row, smhpp_payments: "54000" }], "parp");
  expect((await office.accounts()).find(({ unit }) => unit === "950").status).not.toMatch(/SMHPP/);
});

it("refuses PARP with two earlier years at entry, in any county (2-PDAP 143 C)", async () => {
  const both = Row.of(applications.columns, {
    ...REVENUE,
    revenue_2018: "1",
    program_year: "2020",
    state_code: "38",
    county_code: "998",
    application_number: "1",
    customer_number: "1",
  });
  expect([...applications.check(both)].map(({ message }) => message)).toEqual(["Both 2018 and 2019 have a revenue."]);
});

it("corrects the committee's date with a second person, and keeps the approval", async () => {
  const one = await approved(office.application(), HOGS);
  await one.act("correct", { decision_date: "2022-04-20", correction_reason: "See the minutes" });
  await one.act("approve-correction", {}, "state");
  expect(await one.state()).toMatchObject({
    status: "Approved",
    decision_date: "2022-04-20",
    original_approval_date: "2022-04-20",
  });
  expect(await one.gross()).toEqual([64_800_00]);
});

it.each([0, 1])("asks the committee again for its PLIP total, on row %s, when a reduction changes", async (at) => {
  const one = office.application();
  const line = (livestock) => ({ program: "PLIP", livestock, head: "100", rate_per_head: "50", citizenship: "Yes" });
  const rows: object[] = [{ ...line("Made-up hogs"), disposal_payments: "1000" }, line("Made-up sows")];
  await approved(one, rows.with(at, { ...rows[at], coc_total_reduction: "1500" }));
  expect(await one.gross()).toEqual([8500_00]);
  await one.change({ livestock: "Made-up hogs", disposal_payments: "4000" });
  expect(await (await approved(one)).gross()).toEqual([6000_00]);
});
