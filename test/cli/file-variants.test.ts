import { ELIGIBLE, PERSON } from "../payments/records.js";
import { fsaPay, scratchFile } from "../support/calculation.js";

const PLC = "year,state,county,farm,customer,share,crop,base acres,plc yield";
const csvOf = (values) => `${Object.keys(values)}\n${Object.values(values)}\n`;
const NATIONAL = "Commodity,Unit,2016 Statutory Reference Price,Final 2016/17 MYA Price,2016 National Loan Rate";

it("reads a farm number with thousands separators, and refuses one that a spreadsheet has shortened", () => {
  const rows = ['2016,55,65,"1,201",1,100,Wheat,100,40', "2016,55,65,2,9.00E+08,100,Wheat,100,40"];
  const { lines, stderr } = fsaPay("calc", "plc", scratchFile("farms.csv", [PLC, ...rows].join("\n")));
  // 100 acres × 85% × 40 bushels × ($5.50 − $3.89).
  expect(lines.slice(1)).toEqual(["2016,55,065,1201,000000001,Wheat,5474,calculated,"]);
  expect(stderr).toMatch(/row 3, column E \(customer_number\): A spreadsheet has shortened this number/);
});

it("passes over a footnote beside a column that was filled down", () => {
  const rows = [
    "2016 MYA PRICES",
    `${NATIONAL},Remarks`,
    "Wheat,Bushel,5.5,3.89,2.94,checked",
    "MYA Price=national average price received by producers during the year.,,,,,checked",
  ];
  const { status, stderr } = fsaPay("verify", scratchFile("prices.csv", rows.join("\n")));
  expect([status, stderr]).toEqual([0, "1 rows checked, 0 differ\n"]);
});

it("does not pass a table of figures that has a header alone", () => {
  const { status, stderr } = fsaPay("verify", scratchFile("prices.csv", "program_year,crop,mya_price\n"));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/row 1: There are no rows under the header/)]);
});

it("names the one column that keeps a file from being a table of figures", () => {
  const file = scratchFile("prices.csv", "program_year,crop,mya_price,staus\n2026,Corn,4.2,projected\n");
  const refused = fsaPay("verify", file);
  expect(refused.status).toBe(2);
  expect(refused.stderr).toContain('row 1: Column D, "staus", is not a column of "National crop prices".');
  expect(fsaPay("verify", file, "--match", "staus=status").status).toBe(0);
});

it("names the file, row and column of a gross payment with no unit, and goes on to the next", () => {
  const gross = scratchFile(
    "gross.csv",
    "program,program_year,state_code,county_code,unit_number,customer_number,item,gross_payment\nmpp,2016,55,065,,1,03,100\nmpp,2016,55,065,7,1,03,1000\n",
  );
  const producers = scratchFile(
    "producers.csv",
    csvOf({ program_year: "2016", customer_number: "1", ...PERSON, ...ELIGIBLE }),
  );
  const { stdout, stderr } = fsaPay("net", gross, "--producers", producers);
  expect(stderr).toContain(`${gross}, row 2, column `);
  // $1,000 less 6.8%.
  expect(stdout).toMatch(/,68(\.00)?,932/);
});
