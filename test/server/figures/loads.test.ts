import { demoSignIn } from "../../../src/main/demo-users.js";
import { batchFor, confirm, refusalOf } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { file, plcTable } from "../../programs/crops/tables.js";

const USERS = [
  ["demo-county", "county", ""],
  ["demo-national", "national", ""],
  ["national-2", "national", ""],
  ["dakota", "state", "38"],
  ["kansas", "state", "20"],
].map(([id, role, place]) => ({ id, name: id, roles: [role], places: [place] }));

const farm = (number, crop, more) => ({
  ...{ program_year: "2016", state_code: "38", county_code: "998", farm_number: number, customer_number: "900000001" },
  ...{ share_percent: "100%", crop, base_acres: "100", original_approval_date: "2016-06-15", ...more },
});
// 85 acres x 40 bushels x 1.61 = 5,474, and 85 x 100 x 0.34 = 2,890.
const PLC = [farm("1", "Wheat", { plc_yield: "40" }), farm("2", "Corn", { plc_yield: "100" })];
// 130 x 4.79 = 622.70; 535.52 less 150 x 3.36 is 31.52; x 85 acres = 2,679.
const ARC_CO = [farm("3", "Corn")];

const price = (column, value) => file(`program_year|crop|${column}`, `2016|Wheat|${value}`);
const countyTable = (...lines) =>
  file(
    "ST_Cty|County Name|Crop Name|Yield Type|Benchmark Yield|Benchmark Price|2016 Benchmark Revenue|Guarantee|" +
      "Maximum Payment Rate|Actual Yield|National Price|Actual Revenue|Payment Rate",
    ...lines,
  );
// Its actual revenue should be 149 x 3.36 = 500.64.
const DIFFERING = countyTable("38998|Sample|Corn|All|130|4.79|622.70|535.52|62.27|149|3.36|510.00|25.52");

describeStores("loading figures", (start) => {
  async function office() {
    const server = await start({ signIn: demoSignIn(USERS) });
    await confirm(server.county, batchFor("plc", PLC));
    await confirm(server.county, batchFor("arc-co", ARC_CO));
    const propose = (body, user = "demo-county") =>
      server.as(user)("POST /figure-loads", { query: { fileName: "made-up.csv" }, body });
    const decide = ({ id }, user = "demo-national", decision = "approved") =>
      server.as(user)("POST /figure-loads/:id/decision", { params: { id }, body: { decision } });
    const preview = ({ id }) => server.national("GET /figure-loads/:id", { params: { id } });
    const disputed = () => server.national("GET /disputed-figures", {});
    return {
      ...{ server, propose, decide, preview, disputed },
      load: async (body) => decide(await propose(body)),
      affected: async (load) =>
        (await preview(load)).affected.map((one) => `${one.item} ${one.recorded} ${one.recalculated}`),
      settle: async (accept, user = "demo-national") =>
        server.as(user)("POST /disputed-figures", {
          body: { accept, rows: (await disputed()).map(({ table, key }) => ({ table, key })) },
        }),
      /** Each amount that is recorded after the first three, in dollars. */
      async changes() {
        await server.services.catchUp();
        const entries = server.services.store.db.selectFrom("entries").select("cents").where("type", "=", "amount");
        return (await entries.orderBy("id").execute()).slice(3).map(({ cents }) => cents / 100);
      },
      async problems(program, rows) {
        const answers = await Promise.all(
          [{}, { state: "38" }].map((query) => server.county("GET /figures", { query })),
        );
        const batch = batchFor(
          program,
          rows,
          answers.flatMap((answer) => answer.rows),
        );
        return (await refusalOf(confirm(server.county, batch))).problems.map(({ message }) => message).join();
      },
    };
  }

  it("previews a correction, and records exactly those changes once when a second person approves", async () => {
    const { propose, decide, preview, affected, changes } = await office();
    const load = await propose(price("mya_price", "3.79"), "demo-national");
    expect((await propose(price("mya_price", "3.79"))).id).toBe(load.id);
    expect(await preview(load)).toMatchObject({ status: "proposed", newRows: 0, changedRows: 1, affectedCount: 1 });
    expect(await affected(load)).toEqual(["Wheat 5474.00 5814.00"]);
    for (const user of ["demo-national", "demo-county", "dakota"])
      expect(await refusalOf(decide(load, user))).toMatchObject({ status: 403 });
    expect(await changes()).toEqual([]);
    const [first, second] = await Promise.all([decide(load, "national-2"), decide(load, "national-2")]);
    expect(second).toEqual(first);
    expect(await changes()).toEqual([5814]);
    expect((await decide(await propose(price("mya_price", "3.79")))).version).toBe(first.version + 1);
    expect(await changes()).toEqual([5814]);
  });

  it("changes nothing for a rejected load, or a file with an unreadable row", async () => {
    const { server, propose, decide, changes } = await office();
    const load = await propose(price("mya_price", "3.79"));
    await decide(load, "demo-national", "rejected");
    expect(await refusalOf(decide(load))).toMatchObject({ status: 409 });
    const unreadable = plcTable(
      2016,
      "Wheat|Bushel|5.5|3.79|F|2.94|3.79|1.71",
      "Corn|Bushel|3.7|3.3x|F|1.95|3.36|0.34",
    );
    expect(await refusalOf(propose(unreadable))).toMatchObject({
      status: 422,
      problems: [{ row: 4, column: "mya_price" }],
    });
    expect((await server.national("GET /figure-loads", { query: {} })).items[0].id).toBe(load.id);
    expect(await changes()).toEqual([]);
  });

  it("lets a State user approve that State's counties only, with the names of new ones", async () => {
    const { server, propose, decide, affected, changes } = await office();
    const figures = "Corn|All|130|4.79|622.70|535.52|62.27|149|3.36|500.64|34.88";
    const load = await propose(countyTable(`38998|Sample|${figures}`, `38997|Another|${figures}`));
    expect(await affected(load)).toEqual(["Corn 2679.00 2965.00"]);
    const offered = async (user) => [
      (await server.as(user)("GET /summary", { query: { year: 2016 } })).waiting.some(({ view }) => view === "figures"),
      (await server.as(user)("GET /figure-loads/:id", { params: { id: load.id } })).barred,
    ];
    expect(await offered("dakota")).toEqual([true, undefined]);
    expect(await offered("kansas")).toEqual([false, expect.stringContaining("States besides yours")]);
    expect(await refusalOf(decide(load, "kansas"))).toMatchObject({ status: 403 });
    expect(await decide(load, "dakota")).toMatchObject({ status: "approved" });
    expect(await changes()).toEqual([2965]);
  });

  it("corrects one county figure and keeps the rest of its row", async () => {
    const { propose, load, changes } = await office();
    const correction = file("program_year|st_cty|crop|yield_designation|actual_yield", "2016|38998|Corn|All|149");
    await load(correction);
    expect(await changes()).toEqual([2965]);
    await load(DIFFERING);
    expect(await refusalOf(propose(correction))).toMatchObject({ status: 422 });
  });

  it("gives only estimates from projections and superseded editions, which displace no final figure", async () => {
    const { propose, decide, preview, load, changes, problems } = await office();
    const projection = await propose(plcTable(2016, "Wheat|Bushel|5.5|3.50|P|2.94|3.50|2"));
    expect(await preview(projection)).toMatchObject({ affectedCount: 0, changedRows: 0 });
    await decide(projection);
    expect(await changes()).toEqual([]);
    const in2026 = [{ ...PLC[0], program_year: "2026", original_approval_date: "2026-06-15" }];
    await load(plcTable(2026, "Wheat|Bushel|5.56|5|F|3.38|5|0.56"));
    expect(await problems("plc", in2026)).toMatch(/Estimate only.*earlier law/);
    await load(plcTable(2026, "Wheat|Bushel|6.35|5|P|3.72|5|1.35"));
    expect(await problems("plc", in2026)).toMatch(/Estimate only.*MYA price.*projected/);
  });

  it.each([
    ["published", 2169],
    ["recalculated", 2965],
  ])("gives an estimate from a disputed row until a national user accepts it as %s", async (accept, amount) => {
    const { load, disputed, settle, changes, problems } = await office();
    await load(DIFFERING);
    expect(await problems("arc-co", [farm("4", "Corn")])).toMatch(/Estimate only.*differs/);
    expect(await refusalOf(settle(accept, "dakota"))).toMatchObject({ status: 403 });
    expect(await changes()).toEqual([]);
    await settle(accept);
    expect([await changes(), await disputed()]).toEqual([[amount], []]);
  });

  it("keeps a disputed national row open beside a later correction, which settling does not undo", async () => {
    const { load, disputed, settle, changes } = await office();
    await load(plcTable(2016, "Wheat|Bushel|5.5|3.89|F|2.94|3.89|1.60"));
    await load(price("mya_price", "3.79"));
    expect((await disputed()).map(({ values }) => "mya_price" in values)).toEqual([false]);
    expect(await changes()).toEqual([]);
    await settle("recalculated");
    expect([await changes(), await disputed()]).toEqual([[5814], []]);
  });
});
