import type { PaymentTerms } from "../../core/calculation/payment-terms.js";

/** 2-MPP 162 B, 175 A and 201 D: no AGI test and no limit. */
export const DAIRY_TERMS: PaymentTerms = {
  determinations: ["fraud", "conservation_compliance", "controlled_substance", "ad_1026", "foreign_person"],
  ownersFaceAll: true,
  sequestration: { by: "program year" },
  commodityOf: () => ({ name: "Milk" }),
};
