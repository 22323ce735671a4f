import { contractsOffice, refusal, WHEAT } from "./contracts-office.js";

async function officeIn(date) {
  const office = await contractsOffice();
  office.setDate(date);
  const farm = (year, lines = [WHEAT], own = {}) => office.farm(lines, { program_year: String(year), ...own });
  const sign = (one, day, form = "CCC-866") =>
    one.push(
      [
        ["60%", 1],
        ["40%", 2],
      ].map(([share_percent, customer]) => [
        customer,
        { form, share_percent, signature_type: "Paper", signature_date: day },
      ]),
    );
  return { ...office, farm, sign };
}

describe("the ARC-CO and PLC contract", () => {
  it("is CCC-866 from 2019, pays as CCC-861 did, and is on file under only one of the numbers", async () => {
    const { farm, sign } = await officeIn("2020-11-02");
    const [newer, older] = [await farm(2019), await farm(2019)];
    for (const [one, form, other] of [
      [newer, "CCC-866", "CCC-861"],
      [older, "CCC-861", "CCC-866"],
    ]) {
      await sign(one, "2019-12-02", form);
      await one.act("approve", { inputs: { decision_date: "2019-12-03" } });
      // 850 acres x 40 x 0.92, at 60% and 40%.
      expect(await one.gross()).toEqual([18_768, 12_512]);
      expect(await refusal(sign(one, "2019-12-02", other))).toMatch(`already entered as ${form}`);
    }
    expect(await refusal(sign(await farm(2018), "2018-03-01"))).toMatch("There is no CCC-866 for 2018");
  });

  it("pays nothing on unassigned base or on a farm in grass", async () => {
    const { farm, sign } = await officeIn("2020-11-02");
    const small = await farm(2019, [
      { ...WHEAT, base_acres: "8" },
      { crop: "Unassigned", base_acres: "50" },
    ]);
    const grass = await farm(2019, [{ ...WHEAT, grass_idle_fallow: "Yes" }]);
    for (const one of [small, grass])
      await sign(one, "2019-12-02").then(() => one.act("approve", { inputs: { decision_date: "2019-12-03" } }));
    // 6.8 acres x 40 x 0.92.
    expect([await small.gross(), await grass.gross()]).toEqual([
      [150, 100],
      [0, 0],
    ]);
    const next = farm(2020, [{ ...WHEAT, election: "ARC-CO" }], { farm_number: grass.key.farm_number });
    expect(await refusal(next)).toMatch("cannot change its election");
  });
});

describe("the election for 2026", () => {
  const decided = { decision_date: "2026-12-21" };
  const excused = { "approve-late": { late_reason: "Granted by the State committee" } };

  it("must be signed by all in time, and no approval excuses that", async () => {
    const { farm, sign } = await officeIn("2026-12-21");
    const [timely, late] = [await farm(2026), await farm(2026)];
    await sign(timely, "2026-12-11").then(() => timely.act("approve", { inputs: decided }));
    await sign(late, "2026-12-14");
    for (const action of ["approve", "approve-late"])
      expect(await refusal(late.act(action, { user: "state", inputs: { ...decided, ...excused[action] } }))).toMatch(
        "has no election for 2026",
      );

    await late.tracts([{ ...WHEAT, unanimous_election: "Yes" }]);
    expect(await refusal(late.act("approve", { inputs: decided }))).toMatch("after enrollment closed on 12/11/2026");
    await late.act("approve-late", { user: "state", inputs: { ...decided, ...excused["approve-late"] } });
    expect([await timely.status(), await late.status()]).toEqual(["Approved", "Approved"]);
  });

  it("if never made, bars 2026 and leaves 2025's standing for 2027", async () => {
    const { farm, sign } = await officeIn("2026-12-21");
    const same = { farm_number: (await farm(2025)).key.farm_number };
    const without = await farm(2026, [{ ...WHEAT, election: "ARC-CO", unanimous_election: "No" }], same);
    expect(await refusal(sign(without, "2026-12-01"))).toMatch("cannot enroll for 2026");
    expect(await refusal(farm(2027, [{ ...WHEAT, election: "ARC-CO" }], same))).toMatch("keeps its earlier PLC");
    const next = await farm(2027, [{ ...WHEAT, election: "" }], same);
    expect((await next.list("farms"))[0].values.election).toBe("PLC");
  });
});
