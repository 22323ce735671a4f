import { producers } from "../../../payments/registers/producers.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import { deceasedReviews } from "../rules/register.js";
import { reviewCorrections } from "./debts.js";
import { isLeftOutOfOverpayment, lessImproperPayments, stillImproper } from "./findings.js";
import { reviseDeaths } from "./hold.js";
import { deceasedHooks } from "./hooks.js";

export const hooks: FeatureHooks = {
  registerHooks: [
    [deceasedReviews, deceasedHooks],
    [producers, { revise: reviseDeaths }],
  ],
  causeCorrected: reviewCorrections,
  improperPayments: { deduct: lessImproperPayments, stillOwed: stillImproper, wasDeducted: isLeftOutOfOverpayment },
};
