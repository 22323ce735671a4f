import { ELIGIBLE, number, PERSON } from "../payments/records.js";
import { callWith } from "../support/calculation.js";

function range(rows) {
  const header = [...new Set(rows.flatMap(Object.keys))];
  return [header, ...rows.map((row) => header.map((name) => row[name] ?? null))];
}

export const loaded = (table, key, values, status = "final") => ({ table, key, values, status, source: "Made up" });

/** FSA.NET for one producer's amounts: reduction, sequestration, net and reason, or the words of a hold. */
export function netLines(program, year, amounts, { producer = {}, figures = [] } = {}) {
  const who = { program_year: year, customer_number: number(1) };
  const gross = amounts.map((amount, index) => ({
    ...{ program, ...who, state_code: "28", county_code: "027", unit_number: index + 1, ...amount },
  }));
  const [, ...lines] = callWith(figures, "NET", range(gross), range([{ ...who, ...PERSON, ...ELIGIBLE, ...producer }]));
  return lines.map((line) => (typeof line[9] === "number" ? line.slice(7) : JSON.stringify(line)));
}
