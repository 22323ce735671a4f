// What the law pays, and which claims exclude each other. Nothing here comes from the product.
import { actualsOf, BENCHMARKS, COVERAGE_PERCENT, PLC_YIELD } from "./cast.js";

/** Half up. The nudge is far below any real difference, and only undoes binary fractions. */
const round = (value, places = 0) => Math.floor(value * 10 ** places + 0.5 + 1e-6) / 10 ** places;

const WHEAT = { reference: 5.5, loan: 2.94 };
const CORN_PLC_RATE = 3.7 - 3.36;
const [MARCH_APRIL_MARGIN, JUNE_MARGIN] = [7.14868, 5.7535145];
/** The other periods of 2016 had margins above $8, the highest level. */
export const PAYING_PERIODS = ["02", "03"];

function plc({ item, acres, share }, { wheatPrice }) {
  const rate = item === "Corn" ? CORN_PLC_RATE : Math.max(0, WHEAT.reference - Math.max(wheatPrice, WHEAT.loan));
  return round((0.85 * acres * PLC_YIELD * share * rate) / 100);
}

function arcCo({ item, acres, share, irrigated }, figures, actualYield = undefined) {
  const benchmark = round(BENCHMARKS[item].yield * BENCHMARKS[item].price, 2);
  const actual = actualsOf(item, irrigated, figures);
  const shortfall = round(benchmark * 0.86, 2) - round((actualYield ?? actual.yield) * actual.price, 2);
  return round((0.85 * acres * share * Math.max(0, Math.min(shortfall, round(benchmark * 0.1, 2)))) / 100);
}

function mpp({ item, level, pounds, share }, { mayMargin }) {
  const margin = item === "02" ? MARCH_APRIL_MARGIN : round((mayMargin + JUNE_MARGIN) / 2, 5);
  return round((Math.max(0, level - margin) * (pounds / 100) * (COVERAGE_PERCENT / 100) * (share / 100)) / 6);
}

const FORMULAS = {
  plc,
  mpp,
  "arc-co": arcCo,
  "pilot-arc-co": (line, figures) => Math.max(0, arcCo(line, figures, line.alternateYield) - arcCo(line, figures)),
  smhpp: ({ head }) => 54 * head,
};

/** A line is one producer's crop, period or application. Its gross is in dollars. */
export const grossOf = (line, figures) => (line.zeroed ? 0 : (line.manual ?? FORMULAS[line.program](line, figures)));

/** In cents. All of 2016 is sequestered at 6.8%, and no producer here comes near a limit. */
export const netOf = ({ program, gross }) => 100 * (program === "smhpp" ? gross : gross - round(gross * 0.068));

export const isCrop = ({ program }) => program !== "mpp" && program !== "smhpp";
export const sameUnit = (a, b) => a.county === b.county && a.unit === b.unit;
const electionOf = ({ program }) => program.replace("pilot-", "");

export function sameDairy(a, b) {
  const [customer, history] = [a.customer === b.customer, a.pounds !== undefined && a.pounds === b.pounds];
  if (customer && history) return true;
  if (a.operation && b.operation) return a.operation === b.operation && (a.county === b.county || customer || history);
  return customer && a.gross === b.gross;
}

function excludes(a, b) {
  if (isCrop(a) && isCrop(b)) {
    const wholeFarm = a.program === "arc-ic" || b.program === "arc-ic";
    return sameUnit(a, b) && electionOf(a) !== electionOf(b) && (wholeFarm || a.item === b.item);
  }
  if (a.program !== b.program || sameUnit(a, b)) return false;
  return a.program === "mpp" ? a.item === b.item && sameDairy(a, b) : a.customer === b.customer;
}

/** Whether a line claims what another of the lines has already. */
export function claimsTwice(line, lines) {
  if (line.gross === 0) return false;
  const paying = lines.filter(({ gross }) => gross > 0);
  const sharing = paying.filter((one) => one.program === line.program && sameUnit(one, line) && one.item === line.item);
  const stated = sharing.reduce((sum, { share = 0 }) => sum + share, 0);
  const unstated = sharing.some(({ share }) => share === undefined);
  return stated > 100 || (stated === 100 && unstated) || paying.some((other) => excludes(line, other));
}
