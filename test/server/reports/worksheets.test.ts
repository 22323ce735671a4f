import { testServer } from "../../support/server.js";
import { amount, AWAY, openOffice } from "../office.js";

const calculatedRow = (customer, farm) =>
  amount(customer, farm, "", { manual_reason: "", share_percent: "100%", base_acres: "300", plc_yield: "42" });

it("adds up each county's money by what it waits for, within the user's places", async () => {
  const office = await openOffice(testServer);
  await office.record([amount(1, 1, 1000)]);
  await office.pay();
  await office.record([amount(2, 2, 2000)]);
  await office.certify();
  await office.record([amount(1, 1, 500), amount(3, 3, 3000), amount(9, 9, 4000), amount(8, 8, 7, AWAY)]);
  const query = { year: 2016 };
  // Each net is its gross less 6.8%.
  expect(await office.as("home")("GET /summary/counties", { query })).toMatchObject([
    {
      county: "28027",
      program: "plc",
      payments: 4,
      confirmed: "9500.00",
      held: "4000.00",
      toCertify: "2796.00",
      toSign: "1864.00",
      signed: "932.00",
      overpaid: "466.00",
    },
  ]);
  const queries = ["28027", "55065", "28"].map((place) => ({ program: "plc", year: 2016, place }));
  const totals = await office.as("home")("POST /accounts/totals", { body: { queries } });
  expect(totals.map((one) => one?.gross)).toEqual(["9500.00", undefined, undefined]);
});

it("gives a recorded payment's worksheet with its receipt and net, to its own county only", async () => {
  const office = await openOffice(testServer);
  await office.record([calculatedRow(1, 1)]);
  const params = { id: (await office.accounts())[0].id };
  const page = await office.as("home")("GET /accounts/:id/worksheet", { params });
  // 255 acres x 42 bushels x $1.61, less 6.8%.
  expect([page.amount, page.notes.at(-1)]).toEqual([
    "$17,243",
    expect.stringMatching(/receipt R-000001. Gross \$17,243 .*sequestration \$1,173 is \$16,070 net/),
  ]);
  await expect(office.as("away")("GET /accounts/:id/worksheet", { params })).rejects.toMatchObject({ status: 403 });
});
