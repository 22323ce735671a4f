import type { PaymentTerms } from "../../core/calculation/payment-terms.js";
import { cropOf, CROPS } from "./crops.js";

export const ARC_PLC_LIMITS = ["ARC/PLC", "ARC/PLC peanuts"] as const;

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
  limit: (item) => ARC_PLC_LIMITS[cropOf(item) === "Peanuts" ? 1 : 0],
  limits: ARC_PLC_LIMITS.flatMap((name) => [
    { name, years: [2014, 2024], dollars: "125000", source: "7 U.S.C. 1308" },
    {
      name,
      years: [2025, 2025],
      dollars: "160000",
      source: "Indexed under 7 CFR 1400.106(d); the amount is second-hand (DTN, September 2, 2026)",
    },
  ]),
  doubtsForeignPersons: true,
  sequestration: { by: "approval", notBefore: 2016 },
  commodityOf: (item) => ({ name: cropOf(item), code: CROPS[cropOf(item)]?.code }),
};
