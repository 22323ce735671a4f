// An operation's production history (2-MPP 20 and 21; 2-DMC 21 to 31).
import { cautionReason, customerNumber, farmNumber } from "../../../core/calculation/program.js";
import { likeOthers } from "../../../core/cautions/numbers.js";
import { column, type Column, optional } from "../../../core/tables/columns.js";
import type { Figures } from "../../../core/tables/figures.js";
import { choice, date, number, percent, year } from "../../../core/tables/kinds.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";
import { faultsOf } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import type { Term } from "../../../core/tables/term.js";
import { daysBetween, formatDate, type IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import type { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import {
  operationNumber,
  pounds,
  productionHistory,
  tractNumber,
  YEARLY_POUNDS,
} from "../../../programs/dairy/columns.js";
import { bestYear } from "../../../programs/dairy/tiers.js";
import { DMC_YEARS } from "../../../programs/dmc/calculation.js";
import { marketings2019 } from "../../../programs/dmc/columns.js";
import { MPP_YEARS } from "../../../programs/mpp/calculation.js";
import { herdHistory, HISTORY_RULE, increasedHistory, seasonalHistory } from "../../../programs/mpp/history.js";
import { agreement, type Agreement, ELECTRONIC, signatureDate } from "../../agreements/rules/agreement.js";

export const FAMILY = "Dairy";
/** History is set anew for this year (7 U.S.C. 9055, as amended in 2025). */
export const RESET_YEAR = 2026;
/** 2-MPP 21 A, and 7 CFR 1430.404(b) for DMC. */
const DAYS_TO_FILE = { mpp: 90, dmc: 60 };

/** Every dairy register's key starts with it, which is how an operation's records are found. */
export const operation: Column<string> = { ...operationNumber, need: "key" };
export const SITE: readonly Column<string>[] = [stateCode, countyCode, tractNumber];

export const signatureType: Column<string> = optional(
  column("signature_type", "Signature type", choice(["Paper", "Fax", ELECTRONIC]), "How the producer signed."),
);
export const firstYear: Column<string> = column(
  "first_year",
  "First year",
  year,
  "The first coverage year that this history is for.",
  { need: "key", width: 8 },
);

function figure(name: string, label: string, help: string, kind: Column<Decimal>["kind"] = pounds): Column<Decimal> {
  return optional(column(name, label, kind, help, { width: 13 }));
}

const likeOtherYears = likeOthers(() => BASE_YEARS, {
  what: "the other base years are",
  timesAbove: 3,
  timesBelow: Infinity,
});
const BASE_YEARS: readonly Column<Decimal>[] = [1, 2, 3].map((nth) => ({
  ...figure(
    `base_year_${nth}_lb`,
    `Base year ${nth} (lb)`,
    `Milk marketed in ${2010 + nth}, or in ${2020 + nth} for a history from ${RESET_YEAR}.`,
  ),
  cautions: [likeOtherYears, ...YEARLY_POUNDS],
}));
export const beganMarketing: Column<IsoDate> = optional(
  column("began_marketing", "Began marketing", date, "When a new operation first marketed milk.", { width: 12 }),
);
const marketed = figure("full_months_lb", "Full months (lb)", "What a new operation marketed in its full months.");
const seasonal = figure(
  "seasonal_percent",
  "Seasonal index",
  "Those months' share of a year's national production.",
  percent({ sign: "positive" }),
);
const cows = figure("cows", "Cows", "Cows in the herd, dry ones included.", number({ places: 0, sign: "positive" }));
const herdAverage = figure("herd_average_lb", "National herd average", "The rolling herd average, in pounds a cow.");
const stated = {
  ...figure("stated_history_lb", "Stated history (lb)", "A history carried over, or a merger's."),
  cautions: YEARLY_POUNDS,
};

/** What each way of establishing a history reads. */
const METHODS = {
  Established: BASE_YEARS,
  "New, by months": [beganMarketing, marketed, seasonal],
  "New, by herd": [beganMarketing, cows, herdAverage],
  "Carried over": [stated],
  Merger: [stated],
} as const;
type Method = keyof typeof METHODS;
const FACTS = [...new Set<Column>(Object.values(METHODS).flat())];

export const method: Column<Method> = column(
  "history_method",
  "History method",
  choice(Object.keys(METHODS) as Method[]),
  "How the history is established.",
  { width: 16 },
);

export function establishedHistory(row: Row): Term {
  switch (row.get(method)) {
    case "Established":
      return bestYear(
        BASE_YEARS.map((one) => row.term(one)),
        HISTORY_RULE,
      );
    case "New, by months":
      return seasonalHistory([row.term(marketed)], [row.term(seasonal)]);
    case "New, by herd":
      return herdHistory(row.term(cows), row.term(herdAverage));
    case "Carried over":
    case "Merger":
      return row.term(stated);
  }
}

/** MPP-Dairy's yearly increases end with it, and DMC takes the history as it then stood (2-DMC 21). */
export function historyIn(figures: Figures, row: Row, coverageYear: number): Decimal {
  const first = Number(row.get(firstYear));
  const last = Math.max(first, Math.min(coverageYear, MPP_YEARS[1]));
  return increasedHistory(figures, establishedHistory(row), first, last).value;
}

export function* yearFaults(row: Row, which: Column<string>): Iterable<InputError> {
  const given = Number(row.get(which));
  if (given < MPP_YEARS[0] || given > DMC_YEARS[1])
    yield row.error(which, `No dairy program covers ${given}.`, `Use ${MPP_YEARS[0]} to ${DMC_YEARS[1]}.`);
}

export function* unsigned(rows: readonly Row[]): Iterable<InputError> {
  for (const row of rows)
    if (!row.isFilled(signatureDate))
      yield row.error(signatureDate, `Producer ${row.get(customerNumber)} has not signed.`, "Record the signature.");
}

export function* halfSigned(row: Row): Iterable<InputError> {
  if (row.isFilled(signatureType) !== row.isFilled(signatureDate))
    yield row.blank(row.isFilled(signatureType) ? signatureDate : signatureType);
}

/** A new operation that misses its days to file waits for the next year (2-MPP 21 A and 71 A). */
export function* lateFiling(history: Row, signed: Row, coverageYear: string): Iterable<InputError> {
  const [began, filed] = [history.peek(beganMarketing), signed.peek(signatureDate)];
  const days = DAYS_TO_FILE[Number(coverageYear) <= MPP_YEARS[1] ? "mpp" : "dmc"];
  if (began?.startsWith(coverageYear) && filed && daysBetween(began, filed) > days)
    yield signed.error(
      signatureDate,
      `It is more than ${days} days after the operation began marketing, on ${formatDate(began)}.`,
      "Correct the date, or start with the next coverage year.",
    );
}

function* check(row: Row): Iterable<InputError> {
  yield* yearFaults(row, firstYear);
  yield* halfSigned(row);
  const needed: readonly Column[] = METHODS[row.get(method)];
  const blanks = needed.filter((one) => !row.isFilled(one));
  yield* blanks.map((one) => row.blank(one));
  for (const one of FACTS.filter((fact) => row.isFilled(fact) && !needed.includes(fact)))
    yield row.error(one, `It does not apply to the method ${row.get(method)}.`, "Clear it, or change the method.");
  if (blanks.length > 0) return;
  if (faultsOf(() => void establishedHistory(row)).length > 0 || establishedHistory(row).value.isZero())
    yield row.error(needed.at(-1) ?? method, "The history comes to no pounds.", "Enter the operation's figures.");
  if ((row.peek(beganMarketing) ?? "").slice(0, 4) > row.get(firstYear))
    yield row.error(
      beganMarketing,
      "It is after the first year.",
      "A history cannot start before the operation marketed milk, so correct this date or the First year.",
    );
  yield* lateFiling(row, row, row.get(firstYear));
}

export const historyPounds: Column<Decimal> = optional(productionHistory);
export const supplementalMarketings: Column<Decimal> = optional(marketings2019);

const declared = agreement(
  {
    id: "dairy-operations",
    title: "Dairy operations",
    summary: "Each operation's production history, which the county committee approves before any contract.",
    family: FAMILY,
    columns: [
      ...[operation, firstYear, stateCode, countyCode, farmNumber, tractNumber, customerNumber, method],
      ...[...FACTS, supplementalMarketings, signatureType, signatureDate, cautionReason],
    ],
    key: [operation, firstYear],
    headline: [nameOnFile, historyPounds],
    derived: [nameOnFile, historyPounds],
    editors: ["county", "state"],
    check,
  },
  {
    document: [operation, firstYear],
    producer: customerNumber,
    signatureType,
    cancelReasons: ["Entered in error", "Dissolved before it was carried over"],
    incomplete: unsigned,
    afterApproval: [cautionReason],
    signedFor: [method, ...FACTS, supplementalMarketings],
  },
);

/** A history is approved like a contract, but obligates nothing. */
export const dairyOperations: Agreement = {
  ...declared,
  derived: declared.derived?.filter(({ name }) => !name.startsWith("obligat")),
};
