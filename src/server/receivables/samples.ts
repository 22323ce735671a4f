// The sample county's made-up transition run, so that the DCP sample is paid, less its one overpayment.
import { Row } from "../../core/row.js";
import type { User } from "../../core/users.js";
import { transitionOverpayments, transitionRuns, transitionTerms } from "../../payments/debts/transition.js";
import { dcp } from "../../programs/dcp/index.js";
import { SAMPLE_COUNTY } from "../../programs/sample.js";
import { figuresFor } from "../figures/in-force.js";
import { applyAction } from "../registers/actions.js";
import { applyPush } from "../registers/push.js";
import type { Stamp } from "../services.js";
import type { Tx } from "../store/store.js";

export async function seedTransition(tx: Tx, stamp: Stamp): Promise<void> {
  const user: User = { ...stamp.by, roles: ["county"], places: [""] };
  const { columns, key } = transitionOverpayments;
  const figures = await figuresFor(tx.db, [], []);
  const overpaid = dcp.sample
    .map((values) => Row.of(columns, values))
    .filter((row) => transitionTerms(row, figures).overpayment.value.gt(0));
  const rows = overpaid.map((row, index) => ({ row: index + 1, values: row.toValues(columns) }));
  await applyPush(tx, transitionOverpayments, { rows }, user, stamp);
  const records = overpaid.map((row) => ({ key: row.key(key), version: 1 }));
  await applyAction(tx, transitionOverpayments, { action: "transfer", records }, user, stamp);
  const values = { state_code: SAMPLE_COUNTY.state, county_code: SAMPLE_COUNTY.county, run_completed: "2002-12-02" };
  await applyPush(tx, transitionRuns, { rows: [{ row: 1, values }] }, user, stamp);
}
