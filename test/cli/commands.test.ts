import { spawn } from "node:child_process";
import { once } from "node:events";
import { ELIGIBLE, PERSON } from "../payments/records.js";
import { CLI, fsaPay, scratchFile, scratchFolder } from "../support/calculation.js";

const HEADER =
  "program_year,state_code,county_code,tract_number,customer_number,share_percent,production_history_lb,coverage_percent,coverage_level";
const GOOD = "2016,55,65,1,1,100,6000000,90,6.50";

describe("fsa-pay", () => {
  it("lists the good rows, and names file, row, column and remedy for a bad one", () => {
    const file = scratchFile("dairies.csv", `${HEADER}\n${GOOD}\n2016,55,65,2,2,100,6000000,91,6.50\n`);
    const { status, lines, stderr } = fsaPay("calc", "mpp", file);
    expect([status, lines[1], lines.length]).toEqual([1, "2016,55,065,1,000000001,03,6635,calculated,", 2]);
    expect(stderr).toBe(`${file}, row 3, column H (coverage_percent): 91% is not offered. Use 25% to 90%, by 5%.\n`);
  });

  it("refuses a last row that the file stops within, and a row of another program", () => {
    const rows = [1, 2, 3].map((farm) => `2016,55,65,${farm},1,100,Wheat,100,40,0`);
    const header = "year,state,county,farm,customer,share,crop,base acres,plc yield,fav";
    const whole = [header, ...rows].join("\n");
    expect(fsaPay("calc", "plc", scratchFile("whole.csv", whole)).status).toBe(0);
    const cut = fsaPay("calc", "plc", scratchFile("cut.csv", whole.slice(0, -3)));
    expect([cut.status, cut.lines.length]).toEqual([1, 3]);
    expect(cut.stderr).toContain("row 4: The file stops part of the way through this row.");
    const mixed = [`program,${header}`, `PLC,${rows[0]}`, `ARC-CO,${rows[1]}`].join("\n");
    expect(fsaPay("calc", "plc", scratchFile("mixed.csv", mixed))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/row 3.*The row is for ARC-CO, not PLC/),
    });
  });

  it("lets a supplement's rows go under the name of its program", () => {
    const header =
      "program,year,state,county,tract,customer,share,production_history_lb,marketings_2019_lb,coverage_percent,coverage_level";
    const file = scratchFile("dmc.csv", `${header}\nDMC,2023,55,65,1,1,100,3500000,5000000,95,9.50\n`);
    expect(fsaPay("calc", "dmc-supplemental", file)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("calculated"),
    });
  });

  it("takes the output of calc to net, all but its estimates", () => {
    const farms = [
      "year,state,county,farm,customer,share,crop,base acres,plc yield,approval date",
      "2016,55,65,1,1,100,Wheat,1000,40,6/15/2016",
      "2026,55,65,1,1,100,Peanuts,1000,4000,10/15/2026",
    ];
    const gross = scratchFile("gross.csv", fsaPay("calc", "plc", scratchFile("farms.csv", farms.join("\n"))).stdout);
    const person = { program_year: "2016", customer_number: "1", ...PERSON, ...ELIGIBLE };
    const producers = scratchFile("producers.csv", [Object.keys(person), Object.values(person)].join("\n"));
    const { lines, stderr } = fsaPay("net", gross, "--program", "plc", "--producers", producers);
    // 850 x 40 x 1.61 = 54,740, less 6.8%.
    expect(lines.slice(1)).toEqual(["2016,55,065,1,000000001,Wheat,54740,0,3722,51018,"]);
    expect(stderr).toContain("row 3, column H (basis): The amount is only an estimate.");
  });

  it("takes the meaning of an unknown header from --match", () => {
    const file = scratchFile("dairies.csv", `${HEADER.replace("production_history_lb", "Lbs")}\n${GOOD}\n`);
    expect(fsaPay("calc", "mpp", file)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no column for production_history_lb.*"Lbs"/),
    });
    expect(fsaPay("calc", "mpp", file, "--match", "Lbs=production_history_lb").status).toBe(0);
  });

  it.each([
    [["calc", "milk", "x.csv"]],
    [["calc", "mpp", "absent.csv"]],
    [["calc", "mpp"]],
    [["fn", "FSA.NOPE"]],
    [["fn", "FSA.MPP.MARGIN", "2016"]],
    [["dance"]],
    [[]],
  ])("exits with 2 for %j", (args) =>
    expect(fsaPay(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.not.stringContaining("    at ") }),
  );

  it("checks a report's totals against its rows as printed", () => {
    const report = (total) =>
      scratchFile(
        "report.csv",
        `Program Year: 2015\nState,County,Tract,Customer,Period 1\n55,65,1,1,$10\n55,65,2,2,$15\nTotal,,,,${total}\n`,
      );
    expect(fsaPay("verify", report("$25"))).toMatchObject({ status: 0, lastNote: "2 rows checked, 0 differ" });
    expect(fsaPay("verify", report("$26"))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("5,E5,stated_01,Total,26,25,"),
    });
  });

  it("calls a function", () => {
    expect(fsaPay("fn", "FSA.MPP.PAYMENT", "2016", "3", "6000000", "0.9", "6.5")).toMatchObject({
      status: 0,
      stdout: "6635\n",
    });
    expect(fsaPay("fn", "olympic", "41", "54", "70", "68", "72").stdout).toBe("64\n");
    expect(fsaPay("fn", "FSA.MPP.MARGIN", "2018", "12")).toMatchObject({ status: 1, stdout: "#N/A\n" });
  });

  it("serves until it is told to stop", async () => {
    const server = spawn(process.execPath, [CLI, "serve", "--port", "0", "--data", scratchFolder()], {
      env: { ...process.env, DATABASE_URL: "" },
    });
    try {
      const [url] = /http:\S+/.exec(String((await once(server.stderr, "data"))[0]));
      for (const path of ["/healthz", "/openapi.json", "/", "/taskpane.html", "/functions.json"])
        expect((await fetch(url + path)).status).toBe(200);
    } finally {
      server.kill();
    }
    expect(await once(server, "exit")).toEqual([0, null]);
  });
});
