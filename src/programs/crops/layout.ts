// The worksheet of ARC-CO, PLC and Pilot ARC-CO. Each has the tables whose steps it has, so 2025 shows both elections.
import { leavesOf } from "../../core/calculation/excel-formulas.js";
import { labelOf } from "../../core/calculation/explain.js";
import { across, type Layout, type LayoutTable, type Line, Trace, type Traced } from "../../core/calculation/layout.js";
import { share } from "../../core/calculation/program.js";
import type { Step, Term } from "../../core/tables/term.js";
import { actualYield, benchmarkYield, nationalPrice, publishedRate } from "./county-figures.js";
import { baseAcres, favAcres } from "./farm.js";
import { benchmarkPrice, loanRate, myaPrice, paymentAcreShare, referencePrice } from "./figures.js";
import { plcYield } from "./price-loss.js";
import { ACTUAL_RULE, RATE_RULE } from "./revenue.js";

const ALTERNATE = " at the alternate yield";

/** One county and practice of a crop, at the published yield or at the pilot's. */
interface County {
  readonly benchmark: Step;
  readonly actual?: Step;
  readonly guarantee?: Step;
  readonly acres?: Step;
}

function counties(amounts: readonly Traced[]): LayoutTable[] {
  const columns = amounts.flatMap(({ item, trace }) =>
    trace.all(/^Benchmark revenue, /).flatMap((benchmark, _, all) => {
      const where = benchmark.label.replace("Benchmark revenue", "");
      const name = all.length > 1 ? item + where : item;
      const own = { benchmark, guarantee: trace.step(`Guarantee${where}`), acres: trace.step(`Base acres${where}`) };
      const [ordinary, alternate] = ["", ALTERNATE].map((which) => trace.step(`Actual revenue${which}${where}`));
      const first = [alternate ? `${name}, ordinary` : name, { ...own, actual: ordinary }] as const;
      return alternate ? [first, [`${name}, alternate`, { ...own, actual: alternate }] as const] : [first];
    }),
  );
  const yieldOf = ({ actual }: County): Term | undefined =>
    leavesOf(actual ? [actual] : []).find((term) => /yield/i.test(labelOf(term)));
  return across<County>("County revenue", `${ACTUAL_RULE}, (c); 2-ARCPLC 281 E`, columns, [
    ["Benchmark yield, bu or lb an acre", ({ benchmark }) => new Trace(benchmark).value(benchmarkYield)],
    ["× benchmark price, $", ({ benchmark }) => new Trace(benchmark).value(benchmarkPrice)],
    ["= benchmark revenue, $ an acre", ({ benchmark }) => benchmark],
    ["Guarantee, $ an acre", ({ guarantee }) => guarantee],
    [`${actualYield.label}, bu or lb an acre`, yieldOf],
    [
      "× national price, $",
      ({ actual }) => new Trace(actual).step(/^Effective price/) ?? new Trace(actual).value(nationalPrice),
    ],
    ["= actual revenue, $ an acre", ({ actual }) => actual],
    ["Base acres here", ({ acres }) => acres],
  ]);
}

/** One crop under one election. */
interface Paid {
  readonly amount: Traced;
  readonly payment: Step;
  readonly trace: Trace;
}

function paidUnder(amounts: readonly Traced[], label: RegExp): (readonly [string, Paid])[] {
  return amounts.flatMap((amount) =>
    amount.trace
      .all(label)
      .map((payment, _, all) => {
        const which = all.length > 1 ? (payment.label.endsWith(ALTERNATE) ? ", alternate" : ", ordinary") : "";
        return [amount.item + which, { amount, payment, trace: new Trace(payment) }] as const;
      })
      .sort(([a], [b]) => b.localeCompare(a)),
  );
}

const ACRES: readonly Line<Paid>[] = [
  [
    "Base acres",
    ({ trace }) => trace.step("Base acres") ?? trace.step("Attributed generic acres") ?? trace.value(baseAcres),
  ],
  ["× part paid", ({ trace }) => trace.value(paymentAcreShare)],
  ["− fruit and vegetable acres", ({ trace }) => (trace.step("Base acres") ? undefined : trace.value(favAcres))],
  ["= payment acres", ({ trace }) => trace.step(/^(Net p|P)ayment acres$/)],
  ["Producer's share", ({ trace }) => trace.value(share)],
];

function countyCoverage(amounts: readonly Traced[]): LayoutTable[] {
  return across<Paid>("ARC-CO payment", `${RATE_RULE}, (e); 2-ARCPLC 281 E, F`, paidUnder(amounts, /^ARC-CO payment/), [
    ["Weighted benchmark, $ an acre", ({ trace }) => trace.step("Weighted benchmark revenue")],
    ["Weighted guarantee, $ an acre", ({ trace }) => trace.step("Weighted guarantee")],
    ["Weighted actual revenue, $ an acre", ({ trace }) => trace.step(/^Weighted actual revenue/)],
    ["Shortfall, $ an acre", ({ trace }) => trace.step(/^Revenue shortfall/)],
    ["Maximum rate, $ an acre", ({ trace }) => trace.step("Maximum payment rate")],
    ["Payment rate, the lower of the two", ({ trace }) => trace.step(/^Payment rate/) ?? trace.value(publishedRate)],
    ...ACRES,
    ["Payment, $", ({ payment }) => payment, "total"],
  ]);
}

function priceLoss(amounts: readonly Traced[]): LayoutTable[] {
  return across<Paid>("PLC payment", "7 U.S.C. 9016; 2-ARCPLC 281 G", paidUnder(amounts, /^PLC payment$/), [
    [
      "Reference price, $ a bu or lb",
      ({ trace }) => trace.step(/^Effective reference price/) ?? trace.value(referencePrice),
    ],
    ["MYA price", ({ trace }) => new Trace(trace.step(/^Effective price/)).value(myaPrice)],
    ["Loan rate", ({ trace }) => trace.value(loanRate)],
    ["Effective price, the higher of the two", ({ trace }) => trace.step(/^Effective price/)],
    ["Payment rate, $ a bu or lb", ({ trace }) => trace.step("PLC payment rate")],
    ...ACRES,
    ["PLC yield, bu or lb an acre", ({ trace }) => trace.value(plcYield)],
    ["Payment, $", ({ payment }) => payment, "total"],
  ]);
}

export const cropLayout: Layout = {
  tables(amounts) {
    const last = amounts.filter(({ trace }) => trace.step(/^(Higher of|Pilot supplement|Payment after)/));
    return [
      ...counties(amounts),
      ...countyCoverage(amounts),
      ...priceLoss(amounts),
      ...across<Traced>(
        "What is paid",
        (last[0]?.term as Step | undefined)?.rule ?? "",
        last.map((one) => [one.item, one]),
        [
          ["The higher of ARC-CO and PLC, $", ({ trace }) => trace.step(/^Higher of/), "total"],
          ["Alternate less ordinary payment, $", ({ trace }) => trace.step("Pilot supplement"), "total"],
          ["Farm's base acres", ({ trace }) => trace.step("Farm's base acres")],
          ["After the ten-acre rule, $", ({ trace }) => trace.step(/^Payment after/), "total"],
        ],
      ),
    ];
  },
};
