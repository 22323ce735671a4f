// The columns that the pandemic programs share, so that one name always has one meaning.
import { unitColumn } from "../../core/calculation/program.js";
import { cents, step } from "../../core/calculation/terms.js";
import { likeOthers, seldomOver } from "../../core/cautions/numbers.js";
import type { CautionRule } from "../../core/tables/caution-rule.js";
import { column, type Column } from "../../core/tables/columns.js";
import { choice, type Kind, money, number, yesNo } from "../../core/tables/kinds.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { lazy } from "../../core/values/collections.js";
import type { Decimal } from "../../core/values/decimal.js";

export const applicationNumber: Column<string> = unitColumn(
  "Application",
  "The application's number. A producer has one application a year, nationwide.",
  12,
  ["application id", "app id"],
);

/** What is paid for. A program that makes one payment an application has one category. */
export function categoryColumn(categories: readonly string[]): Column<string> {
  const help =
    categories.length === 1 ? `Always ${categories[0]}.` : "The category of expenses. Enter one row for each category.";
  return column("category", "Category", choice(categories, {}, "a category of this program"), help, {
    need: "key",
    aliases: ["category name", "category of expenses", "item"],
    width: Math.max(...categories.map(({ length }) => length)) + 2,
  });
}

/** A producer's figure, and the county committee's beside it. */
export interface Adjustable {
  readonly own: Column<Decimal>;
  readonly coc: Column<Decimal>;
}

export function cocColumn(name: string, label: string, kind: Kind<Decimal>): Column<Decimal> {
  return column(
    `coc_${name}`,
    `COC adjusted ${label}`,
    kind,
    "The county committee's figure, which replaces the producer's. Leave it blank if the committee made no adjustment, because 0 would count as its figure.",
    { need: "optional", neverZero: true, aliases: [`coc ${label}`], width: 14 },
  );
}

export function isCommittees({ name }: Column): boolean {
  return name.startsWith("coc_");
}

function adjustable(
  name: string,
  label: string,
  kind: Kind<Decimal>,
  help: string,
  need: Column["need"],
  cautions: readonly CautionRule[],
): Adjustable {
  const own = column(name, label, kind, help, { need, width: 14, cautions });
  const likeClaimed = likeOthers(() => [own], { what: "the producer's figure is", timesAbove: 3, timesBelow: 8 });
  return { own, coc: { ...cocColumn(name, label.toLowerCase(), kind), cautions: [likeClaimed] } };
}

export function pairs(...figures: readonly Adjustable[]): Column<Decimal>[] {
  return figures.flatMap(({ own, coc }) => [own, coc]);
}

export function isGiven(row: Row, { own, coc }: Adjustable): boolean {
  return row.isFilled(own) || row.isFilled(coc);
}

/** The committee's figure where there is one, even a zero; otherwise the producer's. */
export function determined(row: Row, { own, coc }: Adjustable, rule: string): Term {
  if (!row.isFilled(coc)) return row.term(own);
  const claimed = row.maybe(own);
  const instead = claimed ? ` in place of the producer's ${own.kind.show(claimed)}` : "";
  const adjusted = row.term(coc);
  return step(
    `${own.label}, the committee's${instead}`,
    own.kind.format.startsWith("$") ? cents(adjusted) : adjusted,
    rule,
  );
}

export function revenueOf(year: number, need: Column["need"] = "input"): Adjustable {
  const help = `The gross revenue of ${year} that the program allows. Enter 0 only if it was zero.`;
  return adjustable(
    `revenue_${year}`,
    `${year} revenue`,
    money(2),
    help,
    need,
    year === 2020 ? [likeEarlierRevenue] : [],
  );
}

const likeEarlierRevenue: CautionRule = likeOthers(
  lazy(() => [revenueOf(2018).own, revenueOf(2019).own]),
  { what: "the earlier year's revenue is", timesAbove: 5, timesBelow: 6 },
);

export const head: Adjustable = adjustable(
  "head",
  "Head",
  number({ places: 0, most: "999999999", format: "#,##0" }),
  "The number of animals, as a whole number.",
  "input",
  [],
);
export const expenses: Adjustable = adjustable(
  "expenses",
  "Expenses",
  money(2),
  "The category's eligible expenses.",
  "input",
  [seldomOver(20_000)],
);
export const reimbursement: Adjustable = adjustable(
  "other_reimbursement",
  "Other reimbursement",
  money(2),
  "What others paid toward the same expenses, not counting OCCSP. Leave it blank if there was nothing.",
  "optional",
  [likeOthers(() => [expenses.own], { what: "the expenses are", timesAbove: 1, timesBelow: Infinity })],
);

export const underserved: Column<"Yes" | "No"> = column(
  "underserved",
  "Underserved",
  yesNo,
  "Whether the producer has certified as underserved.",
  { width: 12 },
);

/** Another program's payments, which are deducted. */
export function paymentsFrom(program: string, help: string): Column<Decimal> {
  const name = `${program.toLowerCase().replaceAll(" ", "_")}_payments`;
  return column(name, `${program} payments`, money(2), `${help}. Leave it blank if there were none.`, {
    need: "optional",
    width: 12,
  });
}

export const cfapPayments: Column<Decimal> = paymentsFrom(
  "CFAP",
  "The application's total of CFAP 1 and 2 payments to deduct",
);
