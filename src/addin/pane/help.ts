import type { View, ViewName } from "../sheets/runtime.js";

const BY_VIEW: Readonly<Record<ViewName, string>> = {
  home: "tutorial.html",
  import: "county-guide.html#import-a-report",
  review: "reviewer-guide.html#check-a-sheet",
  confirm: "county-guide.html#confirm-the-amounts",
  checklist: "county-guide.html#supply-what-a-payment-needs",
  save: "county-guide.html#keep-records",
  records: "county-guide.html#keep-records",
  worklist: "county-guide.html#certify-and-sign",
  reviews: "reviewer-guide.html#check-a-sheet",
  reports: "payment-process.html#reports",
  account: "reviewer-guide.html#trace-a-recorded-payment",
  counties: "state-guide.html#see-your-state",
  figures: "state-guide.html#load-this-years-tables",
};

/** By the start of a register's id. */
const BY_REGISTER: readonly (readonly [RegExp, string])[] = [
  [/^(farm|contracts|plantings)/, "contracts.html"],
  [/^dairy/, "dairy.html#contracts"],
  [/^(applications|county-addresses)/, "other-programs.html#applications"],
  [/^(receivables|transition)/, "debts.html"],
  [/^deceased/, "deceased.html"],
  [/^loan/, "loans.html"],
  [/^change/, "paid-once.html#changes-between-offices"],
  [/^state-yields/, "state-guide.html#enter-state-yields"],
];

/** The manual's page for what is on screen. */
export function helpFor({ name, subject = "" }: Pick<View, "name" | "subject">): string {
  const own = name === "records" ? BY_REGISTER.find(([start]) => start.test(subject))?.[1] : undefined;
  return `help/docs/${own ?? BY_VIEW[name]}`;
}
