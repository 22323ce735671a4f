import { expect, it } from "vitest";
import { calculated } from "../support/calculation.js";

it("names only the first rows of a farm whose many shares total too much", () => {
  const farm = { program_year: "2016", state_code: "55", county_code: "065", farm_number: "1", crop: "Wheat" };
  const line = { ...farm, producer_name: "Sample", share_percent: "50", base_acres: "100", plc_yield: "40" };
  const { problems } = calculated(
    "plc",
    Array.from({ length: 500 }, (_, index) => ({ ...line, customer_number: String(index + 1) })),
  );
  const shares = problems.filter(({ column }) => column === "share_percent");
  expect(shares).toHaveLength(500);
  expect(shares[0].message).toMatch(/^The shares in rows 1, 2, .*, 20 and 480 more total 25,000%\.$/);
});
