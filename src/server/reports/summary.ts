import { sql } from "kysely";
import type { Waiting } from "../../api/routes/payments.js";
import { APPROVE_CORRECTION, waitingCorrection } from "../../core/tables/corrections.js";
import { asCents, centsText } from "../../core/values/money.js";
import { hasRole, type Role, type User } from "../../core/values/users.js";
import { type AccountStatus, WORKLIST_STEPS } from "../../payments/statuses.js";
import { changedByRules } from "../admin/rule-changes.js";
import { whyMayNotDecide } from "../figures/authority.js";
import { NEEDS_CORRECTING } from "../ledger/holds.js";
import { matching } from "../ledger/queue.js";
import { countNotReviewed } from "../ledger/reviews.js";
import { callFeatures } from "../platform/feature.js";
import { placesToList } from "../platform/refusals.js";
import type { Handlers } from "../platform/services.js";
import { type Db, withinPlaces } from "../platform/store.js";
import { lastToApply } from "../registers/actions.js";

const WAITING: readonly (Omit<Waiting, "count"> & {
  readonly standing: AccountStatus;
  readonly roles: readonly Role[];
})[] = [
  {
    standing: "to-certify",
    roles: WORKLIST_STEPS.certify.roles,
    text: "Payments to certify",
    view: "worklist",
    subject: "certify",
  },
  {
    standing: "to-sign",
    roles: WORKLIST_STEPS.sign.roles,
    text: "Payments to sign",
    view: "worklist",
    subject: "sign",
  },
  {
    standing: "overpaid",
    roles: WORKLIST_STEPS.send.roles,
    text: "Pending overpayments",
    view: "worklist",
    subject: "send",
  },
  {
    standing: "held",
    roles: ["county", "state"],
    text: "Payments held for missing records",
    view: "reports",
    subject: "nonpayment",
  },
  {
    standing: "not-payable",
    roles: ["county"],
    text: "Payments barred by eligibility or limits",
    view: "reports",
    subject: "nonpayment",
  },
  {
    standing: "no-funds",
    roles: ["county", "state", "national"],
    text: "Payments waiting for funds",
    view: "reports",
    subject: "insufficient-funds",
  },
];

const count = sql<number>`count(*)`.as("count");

async function recordsWaiting(db: Db, user: User, places: readonly string[]): Promise<Waiting[]> {
  const mine = db.registers.flatMap((register) =>
    (register.lifeCycle?.actions ?? [])
      .filter((action) => (action.awaited || action.label === APPROVE_CORRECTION) && hasRole(user, action.roles))
      .map((action) => ({ register, action })),
  );
  const waiting: Waiting[] = [];
  for (const { register, action } of mine) {
    const isCorrection = action.label === APPROVE_CORRECTION;
    let all = db
      .selectFrom("records")
      .select(count)
      .where("register", "=", register.id)
      .where("removed", "=", 0)
      .where("status", "in", action.from)
      .where(withinPlaces("place", places));
    if (isCorrection) all = all.where("content", "like", `%"${waitingCorrection.name}":%`);
    if (action.secondPerson) all = all.where("entered_by_id", "!=", user.id);
    if (action.secondTo) all = all.where(lastToApply(action.secondTo), "is distinct from", user.id);
    const found = await all.executeTakeFirstOrThrow();
    waiting.push({
      text: isCorrection
        ? `${register.title}: corrections to approve`
        : `${register.title} to ${action.label.toLowerCase()}`,
      count: found.count,
      view: "records",
      subject: register.id,
    });
  }
  return waiting;
}

async function loadsWaiting(db: Db, user: User): Promise<number> {
  const proposed = db.selectFrom("figure_loads").select("id").where("status", "=", "proposed");
  let waiting = 0;
  for (const { id } of await proposed.where("proposed_by_id", "!=", user.id).execute())
    if (!(await whyMayNotDecide(db, user, id))) waiting++;
  return waiting;
}

export const summaryHandlers = {
  async "GET /summary"({ query }, user, { store: { db } }) {
    const places = placesToList(user, query.place);
    const sums = (["gross", "reduction", "sequestration", "net", "signed"] as const).map((name) =>
      sql<number>`sum(${sql.ref(name)})`.as(name),
    );
    const groups = await db
      .selectFrom("accounts")
      .select(["year", "standing", count, ...sums])
      .where(matching({ ...query, year: undefined, places }))
      .groupBy(["year", "standing"])
      .execute();

    type Group = (typeof groups)[number];
    const add = (some: readonly Group[], value: (group: Group) => number): number =>
      some.reduce((sum, group) => sum + value(group), 0);
    const year = groups.filter((group) => group.year === query.year);
    const unpaid = (standing: AccountStatus): number =>
      add(
        year.filter((group) => group.standing === standing),
        ({ net, signed }) => net - signed,
      );
    const money = {
      Signed: add(year, ({ signed }) => signed),
      "To sign": unpaid("to-sign"),
      "To certify": unpaid("to-certify"),
      "Waiting for funds": unpaid("no-funds"),
      Held:
        add(year, ({ gross, reduction, sequestration, net }) => gross - reduction - sequestration - net) +
        unpaid("held"),
      Reductions: add(year, ({ reduction }) => reduction),
      Sequestration: add(year, ({ sequestration }) => sequestration),
      Overpaid: -unpaid("overpaid"),
    };
    const toCorrect = await db
      .selectFrom("accounts")
      .select(["standing", count])
      .where(matching({ ...query, year: undefined, places }))
      .where(NEEDS_CORRECTING)
      .groupBy("standing")
      .execute();
    const countOf = (some: readonly Pick<Group, "standing" | "count">[], standing?: AccountStatus): number =>
      some.reduce((sum, group) => sum + (group.standing === (standing ?? group.standing) ? group.count : 0), 0);
    const waiting = [
      ...(hasRole(user, ["county", "state"])
        ? [
            { text: "Payments to correct", count: countOf(toCorrect), view: "reports", subject: "to-correct" },
            ...(await callFeatures(db, (feature) => feature.waiting?.(db, places))),
          ]
        : []),
      ...WAITING.filter(({ roles }) => hasRole(user, roles)).map((one) => ({
        ...one,
        count: countOf(groups, one.standing) - (one.standing === "held" ? countOf(toCorrect, "held") : 0),
      })),
      ...(hasRole(user, ["state", "national"])
        ? [
            { text: "Figures to approve", count: await loadsWaiting(db, user), view: "figures" },
            {
              text: "Payments that the new rules change",
              count: (await changedByRules(db, places)).length,
              view: "figures",
            },
          ]
        : []),
      ...(hasRole(user, ["reviewer"])
        ? [{ text: "Payments to review", count: await countNotReviewed(db, { ...query, places }), view: "reviews" }]
        : []),
      ...(await recordsWaiting(db, user, places)),
    ];
    return {
      waiting: waiting.filter((one) => one.count > 0),
      money: Object.entries(money).flatMap(([status, cents]) =>
        cents > 0 ? [{ status, amount: centsText(asCents(cents)) }] : [],
      ),
    };
  },
} satisfies Partial<Handlers>;
