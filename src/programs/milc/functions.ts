import { column, optional } from "../../core/tables/columns.js";
import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { marginMonth, pounds } from "../dairy/columns.js";
import { monthRate, operationPayment, rateFromPrices } from "./calculation.js";
import { bostonPrice, rationCost } from "./figures.js";

const marketed = column("pounds", "Pounds", pounds, "Milk that the operation marketed in the month.");
const earlier = optional(
  column("earlier_pounds", "Earlier pounds", pounds, "Pounds already paid for in the fiscal year; none if left out."),
);

export const milcFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "MILC.RATE",
    description:
      "A month's MILC rate, unrounded: as loaded, or from the Boston Class I price and, from 2008, the ration cost.",
    parameters: [marginMonth, optional(bostonPrice), optional(rationCost)],
    example: '"2006-06", 14.00',
    run: ({ args, figures }) =>
      args.isFilled(bostonPrice) || args.isFilled(rationCost)
        ? rateFromPrices(figures, args.get(marginMonth), (price) => args.term(price))
        : monthRate(figures, args.get(marginMonth)),
  }),
  defineFunction({
    id: "MILC.PAYMENT",
    description: "A whole operation's MILC-X payment for one month, within the fiscal year's cap.",
    parameters: [marginMonth, marketed, earlier],
    example: '"2006-06", 75000',
    run: ({ args, figures }) =>
      operationPayment(figures, args.get(marginMonth), args.term(marketed), args.maybeTerm(earlier) ?? 0).payment,
  }),
];
