// A term as a formula of Excel's built-in functions.
import type { FigureTerm, InputTerm, Term } from "../tables/term.js";
import { type Dialect, type Named, writeFormula } from "./explain.js";
import { partsOf } from "./terms.js";

const EXCEL: Dialect = {
  operators: {
    plus: (all) => all.join("+"),
    minus: (all) => all.join("-"),
    times: (all) => all.join("*"),
    over: (all) => all.join("/"),
    power: (all) => all.join("^"),
    floor: ([one]) => `INT(${one})`,
    min: (all) => `MIN(${all.join()})`,
    max: (all) => `MAX(${all.join()})`,
    olympic: (all) => `((SUM(${all.join()})-MAX(${all.join()})-MIN(${all.join()}))/${all.length - 2})`,
    above: ([left, right]) => `ROUND(${left}-(${right}),9)>0`,
    when: (all) => `IF(${all.join()})`,
  },
  round: (inner, places) => `ROUND(${inner},${places})`,
};

/** The same for every term that stands for one input or one figure. */
export function identityOf(term: Term): unknown {
  if (term.type === "input") return `${term.row}|${term.column.name}`;
  return term.type === "figure" ? `${term.figure.table.id}|${term.figure.row.key}|${term.figure.column.name}` : term;
}

/** The inputs and figures behind some results, each once. */
export function leavesOf(results: readonly Term[]): (InputTerm | FigureTerm)[] {
  const [seen, leaves] = [new Set<unknown>(), [] as (InputTerm | FigureTerm)[]];
  const visit = (term: Term): void => {
    if (seen.has(identityOf(term))) return;
    seen.add(identityOf(term));
    if (term.type === "input" || term.type === "figure") leaves.push(term);
    partsOf(term).forEach(visit);
  };
  results.forEach(visit);
  return leaves;
}

/** `addresses` is by `identityOf`, and has every input and figure. A step with no address is written out in place. */
export function excelFormula(term: Term, addresses: ReadonlyMap<unknown, string>): string {
  const cellOf = (part: Term): string | undefined =>
    part.type === "constant" ? undefined : addresses.get(identityOf(part));
  const written = (part: Term): string => writeFormula(part, EXCEL, inPlace, cellOf);
  const inPlace = (named: Named): string => {
    if (named.type !== "step") return cellOf(named) as string;
    return named.term.type === "operation" && !cellOf(named.term)
      ? `(${written(named.term)})`
      : (cellOf(named.term) ?? written(named.term));
  };
  return term.type === "step" ? (cellOf(term.term) ?? written(term.term)) : written(term);
}
