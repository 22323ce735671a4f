// The made-up people, farms and figures that every sequence starts with.
import { ELIGIBLE, number, PERSON } from "../../payments/records.js";

export const [HOME, AWAY] = ["28027", "55065"];
export const COUNTIES = [HOME, AWAY];
export const codesOf = (county) => ({ state_code: county.slice(0, 2), county_code: county.slice(2) });

const OFFICE = ["county", "certifier", "signer"];
const user = (id, roles, place = "") => [id, { id, name: id, roles, places: [place] }];
export const USERS = Object.fromEntries([
  ...["home-1", "home-2"].map((id) => user(id, OFFICE, HOME)),
  ...["away-1", "away-2"].map((id) => user(id, OFFICE, AWAY)),
  user("state", [...OFFICE, "state"]),
  // These two enter nothing, so they can always finish the work.
  user("certifier", ["certifier"]),
  user("signer", ["signer"]),
  user("founder", ["county"]),
  ...["analyst", "national"].map((id) => user(id, ["national"])),
]);
export const STAFF = { [HOME]: ["home-1", "home-2"], [AWAY]: ["away-1", "away-2"] };
export const covers = (who, county) => county.startsWith(USERS[who].places[0]);

/** Each producer's recording county. */
export const PRODUCERS = { 1: HOME, 2: HOME, 3: AWAY };
export const CUSTOMERS = [1, 2, 3];
export const nameOf = (customer) => `Producer ${customer}`;

/** Farm 1 of each county. Producer 1 operates both. */
export const FARMS = { [HOME]: { owner: 2, typist: "home-2" }, [AWAY]: { owner: 3, typist: "founder" } };
export const ELECTIONS = { Wheat: "plc", Corn: "arc-co" };
export const [BASE_ACRES, PLC_YIELD, COVERAGE_PERCENT] = [100, 40, 90];

export const FIRST_FIGURES = { wheatPrice: 3.89, countyYield: 150, mayMargin: 5 };
export const BENCHMARKS = { Wheat: { yield: 48, price: 6.7 }, Corn: { yield: 130, price: 4.79 } };
export const actualsOf = (crop, irrigated, { countyYield }) =>
  crop === "Wheat" ? { yield: 66, price: 3.89 } : { yield: countyYield - (irrigated ? 5 : 0), price: 3.36 };

const countyLines = (figures) =>
  COUNTIES.flatMap((county) =>
    Object.entries(BENCHMARKS).flatMap(([crop, benchmark]) =>
      ["All", "Irrigated"].map((practice) => {
        const actual = actualsOf(crop, practice === "Irrigated", figures);
        return [2016, county, crop, practice, benchmark.yield, benchmark.price, actual.yield, actual.price].join();
      }),
    ),
  );

/** The file that loads each figure. Nobody grows oats, so their price bears on no payment. */
export const FILES = {
  wheatPrice: ({ wheatPrice }) => `program_year,crop,mya_price\n2016,Wheat,${wheatPrice}\n`,
  oatsPrice: ({ oatsPrice }) => `program_year,crop,mya_price\n2016,Oats,${oatsPrice}\n`,
  mayMargin: ({ mayMargin }) => `month,margin_usd_cwt\n2016-05,${mayMargin}\n`,
  countyYield: (figures) =>
    [
      "program_year,st_cty,crop,yield_designation,benchmark_yield,benchmark_price,actual_yield,national_price",
      ...countyLines(figures),
    ].join("\n"),
};

export const producerRow = (customer, name = nameOf(customer)) => ({
  ...{ customer_number: number(customer), producer_name: name },
  ...{ ...codesOf(PRODUCERS[customer]), ...PERSON },
});
export const eligibilityRow = (customer, program_year = "2016") => ({
  ...{ program_year, customer_number: number(customer) },
  ...ELIGIBLE,
});
export const farmKey = (county) => ({ program_year: "2016", ...codesOf(county), farm_number: "1" });

export async function furnish(server) {
  for (const name of Object.keys(FIRST_FIGURES)) await server.load(FILES[name](FIRST_FIGURES));
  const producers = CUSTOMERS.map((customer) => producerRow(customer));
  await server.save("founder", "producers", producers);
  const eligibility = CUSTOMERS.flatMap((customer) => ["2016", "2020"].map((year) => eligibilityRow(customer, year)));
  await server.save("founder", "eligibility", eligibility);
  const allotments = ["plc", "arc-co", "pilot-arc-co", "arc-ic", "mpp", "smhpp"].map((program) => ({
    ...{ program, program_year: program === "smhpp" ? "2020" : "2016", allotment: "9000000" },
  }));
  await server.save("national", "allotments", allotments);
  for (const [county, { owner, typist }] of Object.entries(FARMS)) {
    const tract = { ...farmKey(county), tract_number: "1", cropland_reported: "Yes", base_acres: String(BASE_ACRES) };
    await server.save(typist, "farms", [
      { ...tract, crop: "Wheat", election: "PLC", plc_yield: String(PLC_YIELD) },
      { ...tract, crop: "Corn", election: "ARC-CO", plc_yield: String(PLC_YIELD) },
    ]);
    await server.save(typist, "farm-producers", [
      { ...farmKey(county), customer_number: number(1), producer_type: "OP" },
      { ...farmKey(county), customer_number: number(owner), producer_type: "OW" },
    ]);
  }
  await server.drain();
}
