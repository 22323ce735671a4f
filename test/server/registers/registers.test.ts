import { CORPORATION, member, number } from "../../payments/records.js";
import { refusalOf } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { AWAY, openOffice, pushOf } from "../office.js";

const params = { register: "producers" };
const names = async (client, query = {}) =>
  (await client("GET /:register", { params, query })).items.map(({ values }) => values.producer_name);

describeStores("registers", (start) => {
  it("previews without saving, refuses a stale version, and keeps every version", async () => {
    const { county, as, producer, save } = await openOffice(start);
    const body = pushOf([producer(1), producer(2, { producer_name: "Renamed" }), producer(4)]);
    const { changes } = await county("POST /:register/preview", { params, body });
    expect(changes.map(({ change }) => change)).toEqual(["unchanged", "changed", "added"]);
    expect(await names(county)).toEqual(["Producer 1", "Producer 2", "Producer 3"]);

    const rename = (producer_name, version) =>
      as("home")("POST /:register", {
        params,
        body: { rows: [{ row: 1, version, values: producer(2, { producer_name }) }] },
      });
    expect((await refusalOf(rename("Unseen"))).status).toBe(409);
    const race = await Promise.allSettled([rename("First", 1), rename("Second", 1)]);
    expect(race.map((one) => one.reason?.status ?? 200).sort()).toEqual([200, 409]);
    const history = await county("GET /:register/history", { params, query: { key: changes[1].before.key } });
    expect(history.map(({ version, action, changedBy }) => [version, action, changedBy])).toEqual([
      [2, "Changed", "home"],
      [1, "Entered", "demo-county"],
    ]);

    const removal = (customer) => save("producers", [{ customer_number: number(customer), action: "Delete" }]);
    expect((await refusalOf(removal(1))).problems[0].message).toMatch(/other records/);
    await save("producers", [producer(4)]);
    await removal(4);
    expect(await names(county)).toHaveLength(3);
  });

  it("searches and exports text as text, within the user's county", async () => {
    const { county, as, producer, eligibility, save } = await openOffice(start);
    await save("producers", [producer(4, { ...AWAY, producer_name: "=Peña 100% Farms" })]);
    expect(await names(county, { search: "PEÑA farms" })).toEqual(["=Peña 100% Farms"]);
    expect(await names(county, { search: "%" })).toHaveLength(1);
    expect(await names(as("away"))).toHaveLength(1);
    for (const [register, row] of [
      ["producers", producer(1, AWAY)],
      ["eligibility", eligibility(1)],
    ])
      expect((await refusalOf(save(register, [row], as("away")))).status).toBe(403);
    expect(
      (await refusalOf(as("away")("GET /:register/history", { params, query: { key: `${number(1)}|` } }))).status,
    ).toBe(403);
    const exported = (format) =>
      as("away")("GET /:register/export", { params, query: { format } }).then((file) => file.text());
    expect((await exported("csv")).trim().split("\n").slice(1)).toEqual([
      expect.stringMatching(/000000004.*'=Peña 100% Farms/),
    ]);
    expect([(await exported("pdf")).slice(0, 4), (await exported("xlsx")).slice(0, 2)]).toEqual(["%PDF", "PK"]);
  });

  it("refuses bad ownership whole, with the row and the reason", async () => {
    const office = await openOffice(start);
    await office.enrol([7, 8, 9], { 7: CORPORATION, 8: CORPORATION, 9: CORPORATION });
    await office.save("members", [member(9, 8, 60), member(9, 1, 40)]);
    for (const [row, reason] of [
      [member(8, 9, 100), /in a circle/],
      [member(8, 8, 100), /in a circle/],
      [member(8, 1, 99), /total 99%/],
      [member(9, 2, 10), /total 110%/],
      [member(9, 1, 40, { action: "Delete" }), /total 60%/],
      [member(8, 5, 100), /not on file/],
      [member(1, 2, 100), /individual/],
    ]) {
      const { status, problems } = await refusalOf(office.save("members", [member(7, 1, 100), row]));
      expect([status, problems]).toMatchObject([422, [{ row: 2, message: expect.stringMatching(reason) }]]);
    }
    expect((await office.county("GET /:register", { params: { register: "members" }, query: {} })).items).toHaveLength(
      2,
    );
  });
});
