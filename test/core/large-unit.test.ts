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

it("applies the ten-acre rule to each of a producer's many farms, by the year's rule", () => {
  const small = { state_code: "55", county_code: "065", customer_number: "1", share_percent: "100", crop: "Wheat" };
  const farms = (program_year) =>
    Array.from({ length: 40 }, (_, at) => ({
      ...small,
      program_year,
      farm_number: `${at + 1}`,
      base_acres: "10",
      plc_yield: "40",
    }));
  const { amounts } = calculated("plc", [...farms("2016"), ...farms("2019")]);
  // From 2019 the farms count together: 8.5 x 40 x (5.50 - 4.58) = 312.80.
  expect(amounts.map(({ gross }) => gross.toNumber())).toEqual([...Array(40).fill(0), ...Array(40).fill(313)]);
});
