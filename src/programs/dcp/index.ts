import { defineFunction } from "../../core/calculation/functions.js";
import { formatMoney } from "../../core/values/money.js";
import { programYear } from "../../core/tables/places.js";
import { SHARE_OR_ALL, type Context, type Program } from "../../core/calculation/program.js";
import type { Row } from "../../core/tables/row.js";
import { sampleFarms, farmProgram } from "../crops/farm-program.js";
import { baseAcres } from "../crops/farm.js";
import { ARC_PLC_TERMS } from "../crops/terms.js";
import {
  directPayment,
  directYield,
  enrolled,
  pfcPayment,
  transition,
  transitionOf,
  type Transition,
} from "./calculation.js";
import { DCP_YEARS, dcpCrop, dcpCropOf, dcpTerms, directRates } from "./crops.js";

function nameExcess(row: Row, { excess, overpayment }: Transition, { warn }: Context): void {
  if (excess.value.isZero()) return;
  const message = `Nothing is paid: the PFC payment exceeds the direct payment by ${formatMoney(excess.value)}.`;
  const remedy = overpayment.value.isZero()
    ? "Under $1, it is not an overpayment (Notice PF-197 1 A)."
    : "Collect it as a transition overpayment before paying the farm's other crops (Notice PF-197 2 C).";
  warn(row.error(pfcPayment, message, remedy));
}

export const dcp: Program = {
  id: "dcp",
  name: "DCP",
  code: "6742",
  summary: "The DCP direct payment, less 2002's PFC payment: a row for each crop",
  years: DCP_YEARS,
  ...farmProgram(dcpCrop, [baseAcres, directYield, pfcPayment, enrolled]),
  // A crop that earns nothing may still owe its PFC payment back.
  recordsZero: true,
  facts: [{ per: [dcpCrop], columns: [baseAcres, directYield] }],
  terms: {
    determinations: ARC_PLC_TERMS.determinations,
    limit: () => "DCP direct",
    limits: [{ name: "DCP direct", years: DCP_YEARS, dollars: "40000", source: "Assumed" }],
    sequestration: { by: "none" },
    commodityOf: (name) => ({ name, code: dcpCropOf(name).code }),
  },
  tables: [directRates, dcpTerms],
  functions: [
    defineFunction({
      id: "DCP.PAYMENT",
      description:
        "The DCP direct payment for one crop, in whole dollars. For 2002 it needs the PFC payment, and deducts it.",
      parameters: [programYear, dcpCrop, baseAcres, directYield, SHARE_OR_ALL, pfcPayment],
      example: '2002, "Wheat", 400, 35, 100%, 5474',
      run({ args, figures }) {
        const direct = directPayment(args, figures);
        return transitionOf(args, direct)?.payment ?? direct;
      },
    }),
    defineFunction({
      id: "DCP.OVERPAYMENT",
      description:
        "The amount by which the fiscal 2002 PFC payment exceeds one crop's direct payment, if that is $1 or more.",
      parameters: [dcpCrop, baseAcres, directYield, { ...pfcPayment, need: "input" }, SHARE_OR_ALL],
      example: '"Oats", 80, 50, 95',
      run({ args, figures }) {
        args.set(programYear, String(DCP_YEARS[0]));
        return transition(directPayment(args, figures), args.term(pfcPayment)).overpayment;
      },
    }),
  ],
  sample: sampleFarms(
    2002,
    [dcpCrop, baseAcres, directYield, pfcPayment],
    [
      "8101 1 100% Soybeans 150 28 0",
      "8101 1 100% Wheat 400 35 5474",
      "8101 1 100% Oats 80 50 95",
      "8102 4 60% Rice 210.5 4800 10563",
      "8102 5 40% Rice 210.5 4800 7042",
    ],
  ),
  calculate([row], context) {
    const direct = directPayment(row, context.figures);
    const reduced = transitionOf(row, direct);
    if (reduced) nameExcess(row, reduced, context);
    return [{ row, item: row.get(dcpCrop), term: reduced?.payment ?? direct }];
  },
};
