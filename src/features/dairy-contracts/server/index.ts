import { ofSampleProducer, SAMPLE_PLACE } from "../../../core/calculation/sample.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import { saveSamples } from "../../../server/registers/push.js";
import { agreementHooks } from "../../agreements/server/life-cycle.js";
import { dairyChanges } from "../rules/changes.js";
import { dairyContracts } from "../rules/contracts.js";
import { dairyOperations } from "../rules/operations.js";
import { dairyRemittances } from "../rules/remittances.js";
import { dairyChangeHooks } from "./changes.js";
import { dairyContractSource } from "./contracts.js";
import { dairyOperationSource } from "./operations.js";
import { billHasFallen } from "./overdue.js";
import { billLines } from "./producer-lines.js";
import { dairyRemittanceHooks, remittancesLike } from "./remittances.js";

const NUMBERS = { operation_number: "9001", farm_number: "9001", tract_number: "9001" };
const HISTORY = { first_year: "2016", history_method: "Carried over", stated_history_lb: "2400000" };

export const hooks: FeatureHooks = {
  statement: billLines,
  credits: remittancesLike,
  causeCorrected: billHasFallen,
  sources: [dairyOperationSource, dairyContractSource],
  registerHooks: [
    [dairyOperations, agreementHooks(dairyOperationSource)],
    [dairyContracts, agreementHooks(dairyContractSource)],
    [dairyChanges, dairyChangeHooks],
    [dairyRemittances, dairyRemittanceHooks],
  ],
  samples: (tx, stamp) =>
    saveSamples(tx, stamp, [dairyOperations, [ofSampleProducer(3, { ...SAMPLE_PLACE, ...NUMBERS, ...HISTORY })]]),
};
