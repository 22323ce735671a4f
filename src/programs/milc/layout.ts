import { operandsOf } from "../../core/calculation/explain.js";
import { down, type Layout, type Traced } from "../../core/calculation/layout.js";
import { itemLabel } from "../../core/calculation/program.js";
import { columnOf } from "../../core/calculation/terms.js";
import type { Step, Term } from "../../core/tables/term.js";
import { cap, publishedRate } from "./figures.js";

export const milcLayout: Layout = {
  tables(amounts) {
    const own =
      (label: string) =>
      ({ trace }: Traced): Step | undefined =>
        trace.step(new RegExp(`^${label}, `));
    const read =
      (label: string, name: RegExp) =>
      (amount: Traced): Term | undefined => {
        const step = own(label)(amount);
        return step && operandsOf(step).findLast((term) => name.test(columnOf(term)?.name ?? ""));
      };
    return down(
      "Payment for each month",
      "7 CFR 1430 subpart B",
      ["Period", amounts.map((one) => [itemLabel(one.item), one])],
      [
        ["Published rate, $ a cwt", read("Payment rate", new RegExp(publishedRate.name))],
        ["Rate, $ a cwt", own("Payment rate")],
        ["Marketed, lb", read("Pounds paid for", /^(?!cap)./)],
        ["Cap, lb", read("Pounds paid for", new RegExp(cap.name))],
        ["Paid for, lb", own("Pounds paid for")],
        ["Operation's payment, $", own("Operation's payment")],
        ["Payment, $", ({ term }) => term, "sum"],
      ],
    );
  },
};
