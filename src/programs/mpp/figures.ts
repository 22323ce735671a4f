import { range } from "../../core/collections.js";
import { column, type Column } from "../../core/columns.js";
import type { Decimal } from "../../core/decimal.js";
import { figureTable, forYears, lineValues, type FigureTable } from "../../core/figures.js";
import { number } from "../../core/kinds.js";
import { programYear } from "../../core/places.js";
import { levelKey, levelsUpTo, marginMonth, pounds } from "../dairy/columns.js";
import { FEEDS, margin, milkPrice } from "../dairy/feed-cost.js";
import { MPP_CENT_MARGINS, MPP_PREMIUMS, MPP_PRICES } from "./figures.data.js";

export const mppMonths: FigureTable = figureTable({
  id: "mpp_months",
  title: "MPP-Dairy monthly prices",
  keys: [marginMonth],
  values: [...FEEDS, milkPrice, margin],
  rows: () => [
    ...Object.entries(MPP_PRICES).map(([month, line]) => ({
      key: [month],
      values: lineValues([...FEEDS, milkPrice], line),
      source: "FSA, MPP-Dairy margin tables",
    })),
    ...Object.entries(MPP_CENT_MARGINS).map(([month, value]) => ({
      key: [month],
      values: { [margin.name]: value },
      source: "Trade press",
      note: `The margin for ${month} is known only to the cent.`,
    })),
  ],
});

export const tier1Limit: Column<Decimal> = column(
  "tier1_limit_lb",
  "Tier 1 limit",
  pounds,
  "Covered pounds at the tier 1 premium.",
);
export const annualFee: Column<Decimal> = column("fee", "Administrative fee", number(), "Dollars a year.");

export const mppTerms: FigureTable = figureTable({
  id: "mpp_terms",
  title: "MPP-Dairy terms",
  keys: [programYear],
  values: [tier1Limit, annualFee],
  rows: () => [
    ...forYears(2014, 2017, { tier1_limit_lb: "4000000", fee: "100" }, "7 U.S.C. 9054 and 9057"),
    ...forYears(2018, 2018, { tier1_limit_lb: "5000000", fee: "100" }, "7 U.S.C. 9054 and 9057, as amended in 2018"),
  ],
});

export const tier1Premium: Column<Decimal> = column(
  "tier1_premium",
  "Tier 1 premium rate",
  number(),
  "Dollars a hundredweight.",
);
export const tier2Premium: Column<Decimal> = column(
  "tier2_premium",
  "Tier 2 premium rate",
  number(),
  "Dollars a hundredweight.",
);

export const mppPremiums: FigureTable = figureTable({
  id: "mpp_premiums",
  title: "MPP-Dairy premiums",
  keys: [programYear, levelKey],
  values: [tier1Premium, tier2Premium],
  rows: () =>
    MPP_PREMIUMS.flatMap(({ years, tier1, tier2 }) =>
      range(...years).flatMap((year) =>
        levelsUpTo("8.00").map((level, index) => ({
          key: [year, level],
          values: lineValues([tier1Premium, tier2Premium], `${tier1.split(" ")[index]} ${tier2.split(" ")[index]}`),
          source: "7 U.S.C. 9057",
        })),
      ),
    ),
});
