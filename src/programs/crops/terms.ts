import type { PaymentTerms } from "../../core/calculation/payment-terms.js";
import { cropOf, CROPS } from "./crops.js";

const LIMITS = ["ARC/PLC", "ARC/PLC peanuts"] as const;

/** 2-ARCPLC 251, 252 B and 261 D. The limit from 2026 is indexed, so each year's is loaded. */
export const ARC_PLC_TERMS: PaymentTerms = {
  determinations: [
    "conservation_compliance",
    "controlled_substance",
    "ad_1026",
    "actively_engaged",
    "agi",
    "cash_rent_tenant",
  ],
  limit: (item) => LIMITS[cropOf(item) === "Peanuts" ? 1 : 0],
  limits: LIMITS.flatMap((name) => [
    { name, years: [2014, 2024], dollars: "125000", source: "7 U.S.C. 1308" },
    { name, years: [2025, 2025], dollars: "155000", source: "7 U.S.C. 1308, as amended in 2025" },
  ]),
  sequestration: { by: "approval", notBefore: 2016 },
  commodityOf: (item) => ({ name: cropOf(item), code: CROPS[cropOf(item)]?.code }),
};
