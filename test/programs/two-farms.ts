// A made-up ARC-IC producer in Cass, North Dakota, worked by hand: $9,591 + $6,795 + $2,780 = $19,166.
const line = (farm_number, crop, base_acres, planted_acres, production, t_yield, yields) => ({
  ...{ program_year: "2016", state_code: "38", county_code: "017", customer_number: "900000001" },
  ...{ producer_name: "Sample Producer 1", share_percent: "100%", original_approval_date: "2016-09-28" },
  ...{ farm_number, crop, base_acres, planted_acres, production, t_yield },
  ...Object.fromEntries(yields.map((one, at) => [`yield_${at + 1}`, String(one)])),
});

export const TWO_FARMS = [
  line("2417", "Corn", "310.5", "295", "44250", "148", [150, 96, 160, 152, 158]),
  line("2417", "Soybeans", "220", "240", "8400", "34", [33, 36, 31, 35, 34]),
  line("3088", "Wheat", "90", "75", "3900", "48", [50, 52, 47, 55, 53]),
];
