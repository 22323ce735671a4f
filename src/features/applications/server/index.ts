import { ofSampleProducer } from "../../../core/calculation/sample.js";
import { Row } from "../../../core/tables/row.js";
import { fscsc } from "../../../programs/fscsc/index.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import { saveSamples } from "../../../server/registers/push.js";
import { agreementHooks } from "../../agreements/server/life-cycle.js";
import { applications } from "../rules/register.js";
import { deductionHolds, deductionProblems, isDeductedByParp, recalculateParp } from "./deductions.js";
import { applicationSource } from "./source.js";

const { columns } = applications;
const SAMPLE = ofSampleProducer(6, { ...fscsc.sample[0], program: fscsc.name, application_number: "9001" });

export const hooks: FeatureHooks = {
  sources: [applicationSource],
  registerHooks: [[applications, agreementHooks(applicationSource)]],
  checkBatch: deductionProblems,
  holds: deductionHolds,
  confirmed: (db, accounts) =>
    recalculateParp(
      db,
      accounts.filter(({ program }) => isDeductedByParp(program)).map(({ customer }) => customer),
    ),
  samples: (tx, stamp) => saveSamples(tx, stamp, [applications, [Row.of(columns, SAMPLE).toValues(columns)]]),
};
