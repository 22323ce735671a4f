import { NAMESPACE } from "../core/calculation/functions.js";

// A formula as it is typed, and as an .xlsx file spells it.

/** The commoner functions added since Excel 2007, which a file marks with a prefix. */
const NEWER = new Set(
  `CEILING.MATH CHOOSECOLS CHOOSEROWS CONCAT DAYS DROP FLOOR.MATH HSTACK IFNA IFS ISFORMULA MAXIFS MINIFS NUMBERVALUE
   RANK.EQ SEQUENCE SORTBY STDEV.P STDEV.S SWITCH TAKE TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT UNIQUE VSTACK XLOOKUP
   XMATCH XOR`.split(/\s+/),
);

/** Quoted text and sheet names are passed over. */
function renameCalls(formula: string, rename: (name: string) => string): string {
  return formula.replace(/"[^"]*"|'[^']*'|([\w.]+)(?=\()/g, (whole, name?: string) => (name ? rename(name) : whole));
}

/** `ownFunctions` collects the add-in's functions that are called, which the file must list. */
export function savedFormula(typed: string, ownFunctions: Set<string>): string {
  // Excel may pass a blank as 0. The workbench does not, and is much quicker with the bare range.
  const guarded = typed.replace(/^(=FSA\.RESULTS\(.*:\$[A-Z]+\$\d+),/, '$1&"",');
  return renameCalls(guarded.replace(/^=/, ""), (name) => {
    const upper = name.toUpperCase();
    if (upper === "FILTER" || upper === "SORT") return `_xlfn._xlws.${upper}`;
    if (NEWER.has(upper)) return `_xlfn.${upper}`;
    if (!upper.startsWith(`${NAMESPACE}.`)) return name;
    const saved = `_xldudf_${upper.replaceAll(".", "_")}`;
    ownFunctions.add(saved);
    return saved;
  });
}

export function typedFormula(saved: string): string {
  const unguarded = saved.replace(/^(_xldudf_FSA_RESULTS\(.*:\$[A-Z]+\$\d+)&"",/, "$1,");
  return `=${renameCalls(unguarded, (name) => {
    const own = new RegExp(`^_xldudf_(${NAMESPACE}[_.].+)`, "i").exec(name)?.[1];
    if (own) return own.replaceAll("_", ".");
    const bare = name.replace(/^_xlfn\.(_xlws\.)?/, "");
    return NEWER.has(bare) || bare === "FILTER" || bare === "SORT" ? bare : name;
  })}`;
}
