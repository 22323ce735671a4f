import { SAMPLE_PLACE } from "../../../core/calculation/sample.js";
import { Row } from "../../../core/tables/row.js";
import type { User } from "../../../core/values/users.js";
import { dcp } from "../../../programs/dcp/index.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import { applyAction } from "../../../server/registers/actions.js";
import { saveSamples } from "../../../server/registers/push.js";
import { debtReference } from "../../receivables/rules/columns.js";
import { transitionOverpayments, transitionRuns, transitionTerms } from "../rules/transition.js";
import { transitionHolds, transitionProblems } from "./holds.js";
import { transitionHooks, transitionRunHooks } from "./hooks.js";

export const hooks: FeatureHooks = {
  registerHooks: [
    [transitionOverpayments, transitionHooks],
    [transitionRuns, transitionRunHooks],
  ],
  checkBatch: transitionProblems,
  holds: transitionHolds,

  async causeCorrected(db, debt) {
    const id = Number(/^PFC-(\d+)/.exec(debt.get(debtReference))?.[1] ?? 0);
    const record = await db.selectFrom("records").select("status").where("id", "=", id).executeTakeFirst();
    return record?.status === "Corrected" ? [`Transfer it again under ${transitionOverpayments.title}.`] : [];
  },

  /** The sample county's transition run, so that the DCP sample is paid, less its one overpayment. */
  async samples(tx, stamp) {
    const { columns, key } = transitionOverpayments;
    const figures = await figuresFor(tx.db, [], []);
    const overpaid = dcp.sample
      .map((values) => Row.of(columns, values))
      .filter((row) => transitionTerms(row, figures).overpayment.value.gt(0));
    await saveSamples(tx, stamp, [transitionOverpayments, overpaid.map((row) => row.toValues(columns))]);
    const records = overpaid.map((row) => ({ key: row.key(key), version: 1 }));
    const user: User = { ...stamp.by, roles: ["county"], places: [""] };
    await applyAction(tx, transitionOverpayments, { action: "transfer", records }, user, stamp);
    await saveSamples(tx, stamp, [transitionRuns, [{ ...SAMPLE_PLACE, run_completed: "2002-12-02" }]]);
  },
};
