import { DETERMINATIONS } from "../core/calculation/payment-terms.js";
import { sequestrationRates } from "../core/calculation/sequestration.js";
import { column, type Column } from "../core/tables/columns.js";
import { figureTable, type FigureTable, forYears } from "../core/tables/figures.js";
import { choice, date, freeText, money, number, percent } from "../core/tables/kinds.js";
import { programYear } from "../core/tables/places.js";
import { distinctBy, pluck, range } from "../core/values/collections.js";
import { type IsoDate, yearBeingPaid } from "../core/values/dates.js";
import type { Decimal } from "../core/values/decimal.js";
import { programColumn, PROGRAMS } from "../programs/catalog.js";
import { ARC_PLC_LIMITS } from "../programs/crops/terms.js";

const KEY = { need: "key" } as const;
const flag = number({ choices: ["0", "1"] });
const KNOWN_LIMITS = distinctBy(
  PROGRAMS.flatMap(({ terms }) => terms.limits ?? []),
  ({ name, years }) => `${name} ${years[0]}`,
);

const limitName = column(
  "limit_name",
  "Limit",
  choice([...new Set(pluck(KNOWN_LIMITS, "name"))]),
  "The name of the payment limit.",
  {
    ...KEY,
    width: 18,
  },
);
export const limitDollars: Column<Decimal> = column(
  "limit",
  "Payment limit",
  money(2),
  "The most that one person or legal entity may be paid in a program year, in dollars.",
);

export const paymentLimits: FigureTable = figureTable({
  id: "payment_limits",
  title: "Payment limits",
  keys: [programYear, limitName],
  values: [limitDollars],
  renewal: {
    neededOn: (day) => ARC_PLC_LIMITS.map((name) => [yearBeingPaid(day), name]),
    waits: "Every ARC and PLC payment of that year is held until its limit is loaded.",
    published: "FSA announces the indexed limit each year, on the Payment Limitations page of fsa.usda.gov.",
  },
  rows: () =>
    KNOWN_LIMITS.flatMap(({ name, years, dollars, source }) =>
      range(...years).map((one) => ({ key: [one, name], values: { limit: dollars }, source })),
    ),
});

export const paymentFactor: Column<Decimal> = column(
  "payment_factor_percent",
  "Payment factor",
  percent({ format: "0.00##%" }),
  "The share of each payment that is paid, after limits. Enter 100% if payments are not cut.",
);
export const firstPayment: Column<Decimal> = column(
  "first_payment",
  "First payment",
  money(2),
  "The most that is paid before the factor is final.",
);
const FACTORED = PROGRAMS.flatMap(({ id, terms: { factor } }) => (factor ? [{ id, ...factor }] : []));
const factoredProgram: Column<string> = {
  ...programColumn,
  kind: choice(pluck(FACTORED, "id"), {}, "a program with a payment factor"),
  help: "A program that has a payment factor.",
};

export const paymentFactors: FigureTable = figureTable({
  id: "payment_factors",
  title: "Payment factors",
  keys: [programYear, factoredProgram],
  values: [paymentFactor, firstPayment],
  rows: () =>
    FACTORED.map(({ id, year: one, percent: factor, firstPayment: first, source }) => ({
      key: [one, id],
      values: { ...(factor && { [paymentFactor.name]: factor }), ...(first && { [firstPayment.name]: first }) },
      source,
    })),
});

export const promptPaymentRate: Column<Decimal> = column(
  "prompt_payment_percent",
  "Prompt payment rate",
  percent({ format: "0.000%" }),
  "A year.",
);
const PROMPT_PAYMENT: string = `
Source: Treasury, in the Federal Register
half_year  | prompt_payment_percent
2013-01-01 | 1.375%
2013-07-01 | 1.750%
2017-01-01 | 2.500%
2021-01-01 | 0.875%
2022-01-01 | 1.625%
2022-07-01 | 4.000%
2023-01-01 | 4.625%
2023-07-01 | 4.875%
2024-01-01 | 4.875%
2024-07-01 | 4.875%
2025-01-01 | 4.625%
2025-07-01 | 4.625%
2026-01-01 | 4.125%
2026-07-01 | 4.750%

Source: Treasury (second-hand)
half_year  | prompt_payment_percent
2019-01-01 | 3.625%
2019-07-01 | 2.625%
2020-01-01 | 2.125%
`;

export function halfYearOf(day: IsoDate): string {
  return `${day.slice(0, 4)}-${day.slice(5) < "07" ? "01" : "07"}-01`;
}

export const promptPaymentRates: FigureTable = figureTable({
  id: "prompt_payment",
  title: "Prompt payment interest rates",
  keys: [column("half_year", "Half-year from", date, "January 1 or July 1.", KEY)],
  values: [promptPaymentRate],
  renewal: {
    neededOn: (day) => [[halfYearOf(day)]],
    waits: "A late payment can still be signed, but its prompt payment interest cannot be worked out.",
    published:
      "Treasury publishes it each half-year in the Federal Register, and under Prompt Payment at fiscal.treasury.gov.",
  },
  rows: PROMPT_PAYMENT,
});

export const determinationApplies: Column<Decimal> = column(
  "applies",
  "Applies",
  flag,
  "1 where the program tests it, otherwise 0.",
);

export const eligibilityTests: FigureTable = figureTable({
  id: "eligibility_tests",
  title: "Determinations by program",
  keys: [
    programColumn,
    column("determination", "Determination", choice(DETERMINATIONS), "A column of the eligibility register.", {
      ...KEY,
      width: 24,
    }),
  ],
  values: [determinationApplies],
  rows: () =>
    PROGRAMS.flatMap(({ id, terms }) =>
      DETERMINATIONS.map((name) => ({
        key: [id, name],
        values: { applies: terms.determinations.includes(name) ? "1" : "0" },
        source: "The program's handbook, or as assumed",
      })),
    ),
});

export const passThroughExempt: Column<Decimal> = column(
  "pass_through_exempt",
  "Pass-through entities have no limit",
  flag,
  "1 where S corporations, limited partnerships and LLCs not taxed as corporations have no limit of their own.",
);

export const attributionTerms: FigureTable = figureTable({
  id: "attribution_terms",
  title: "Attribution terms",
  keys: [programYear],
  values: [passThroughExempt],
  rows: () =>
    forYears(
      2026,
      2031,
      { pass_through_exempt: "1" },
      "7 U.S.C. 1308, as amended in 2025, and FSA's rule of June 2, 2026 (second-hand)",
    ),
});

export const commodityCode: Column<Decimal> = column(
  "commodity_code",
  "Commodity code",
  number({ places: 0, most: "9999", format: "0000" }),
  "Four digits.",
);
export const categoryCode: Column<Decimal> = column(
  "category_code",
  "Category code",
  number({ places: 0, most: "99", format: "00" }),
  "Two digits.",
);

/** For the Standard Payment File, where no source gives the code. */
export const commodityCodes: FigureTable = figureTable({
  id: "commodity_codes",
  title: "Commodity codes",
  keys: [
    column(
      "commodity",
      "Commodity",
      freeText(),
      "A crop as the product spells it, Milk, or a pandemic program's name.",
      { ...KEY, width: 24 },
    ),
  ],
  values: [commodityCode],
});
export const categoryCodes: FigureTable = figureTable({
  id: "category_codes",
  title: "Category codes",
  keys: [programColumn],
  values: [categoryCode],
});

/** A change in one of these can change a net payment. */
export const NET_TABLES: readonly FigureTable[] = [
  paymentLimits,
  paymentFactors,
  sequestrationRates,
  eligibilityTests,
  attributionTerms,
];

export const PAYMENT_TABLES: readonly FigureTable[] = [
  ...NET_TABLES,
  promptPaymentRates,
  commodityCodes,
  categoryCodes,
];
