// The rows of each report, a page at a time, in the order of its columns.
import { type SelectQueryBuilder, sql } from "kysely";
import { receiptOf } from "../../core/calculation/changes.js";
import { placeName } from "../../core/tables/places.js";
import { groupBy } from "../../core/values/collections.js";
import { Decimal } from "../../core/values/decimal.js";
import { asCents, centsText, formatMoney, lessCents } from "../../core/values/money.js";
import type { User } from "../../core/values/users.js";
import { partiesIn, reasonsOf } from "../../payments/determination.js";
import type { ReportId, ReportRow } from "../../payments/reports.js";
import { PAYMENT_STATUSES, type PaymentStatus, type AccountStatus, ACCOUNT_STATUSES } from "../../payments/statuses.js";
import { programById } from "../../programs/catalog.js";
import { amountsOf, determinationOf } from "../ledger/accounts.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { fundOf } from "../ledger/funds.js";
import { holdsOn, NEEDS_CORRECTING } from "../ledger/holds.js";
import { AMOUNT_NAMES, linesIn, sumOf } from "../ledger/payment-lines.js";
import { shownTo } from "../ledger/privacy.js";
import { type AccountFilter, matching } from "../ledger/queue.js";
import type { Page } from "../platform/downloads.js";
import type { AccountRow, OwnedPayment, Schema } from "../platform/schema.js";
import { afterId, type Db, pageOf } from "../platform/store.js";
import { describePayments, ownedPayments } from "../sign/disbursement-details.js";

export interface ReportQuery extends AccountFilter {
  readonly db: Db;
  readonly user: User;
  readonly today: string;
  readonly after?: string;
  readonly limit: number;
}

type Source = (query: ReportQuery) => Promise<Page<ReportRow>>;

function who({
  program,
  year,
  county,
  unit,
  customer,
  name,
}: Pick<OwnedPayment, "program" | "year" | "county" | "unit" | "customer" | "name">): string[] {
  return [programById(program).name, String(year), county, unit, customer, name];
}

type Accounts = SelectQueryBuilder<Schema, "accounts", AccountRow>;

function byAccount(narrow: (accounts: Accounts) => Accounts, rowsOf: (account: AccountRow) => ReportRow[]): Source {
  return async (query) => {
    const all = query.db
      .selectFrom("accounts")
      .selectAll()
      .where(matching(query))
      .where("id", ">", afterId(query.after));
    const accounts = await shownTo(query.db, query.user, await narrow(all).orderBy("id").limit(query.limit).execute());
    return pageOf(
      accounts,
      query.limit,
      accounts.flatMap((account) => rowsOf(account).map((row) => [...who(account), ...row])),
    );
  };
}

const standing =
  (wanted: AccountStatus) =>
  (accounts: Accounts): Accounts =>
    accounts.where("standing", "=", wanted);

function byPayment(
  statuses: readonly PaymentStatus[],
  rowsOf: (payments: readonly OwnedPayment[], query: ReportQuery) => ReportRow[][] | Promise<ReportRow[][]>,
): Source {
  return async (query) => {
    const found = await ownedPayments(query.db)
      .where("payments.status", "in", statuses)
      .where(matching(query))
      .where("payments.id", ">", afterId(query.after))
      .limit(query.limit)
      .execute();
    const payments = await shownTo(query.db, query.user, found);
    const rows = await rowsOf(payments, query);
    return pageOf(
      payments,
      query.limit,
      payments.flatMap((payment, index) =>
        (rows[index] ?? []).map((row) => [...who(payment), String(payment.id), ...row]),
      ),
    );
  };
}

const owed = ({ cents }: OwnedPayment): string => centsText(asCents(-cents));

function detailRows(payment: OwnedPayment): ReportRow[] {
  const { cents, status, created_at: created, closed_at: closed } = payment;
  const lines = linesIn(payment.lines);
  const type = cents < 0 ? "Receivable" : "Payment";
  const listed = lines.flatMap(({ tree, ...line }): ReportRow[] => {
    const date = status === "receivable" ? closed : created;
    const own = [
      date,
      type,
      null,
      tree?.businessType ?? null,
      line.item,
      ...AMOUNT_NAMES.map((name) => line[name]),
      null,
      tree?.reductions.map(({ reason }) => reason).join("; ") ?? null,
    ];
    const members = partiesIn(tree).slice(1);
    return [
      own,
      ...members.map((one) => [
        date,
        type,
        `${one.name} (${one.customer})`,
        one.businessType,
        line.item,
        null,
        null,
        null,
        null,
        one.paid,
        one.reductions.map(({ reason, amount }) => `${reason}, ${formatMoney(amount)}`).join("; "),
      ]),
    ];
  });
  if (status !== "cancelled") return listed;
  const reversed = lines.map((line) => [
    closed,
    "Canceled payment",
    null,
    null,
    line.item,
    ...AMOUNT_NAMES.map((name) => new Decimal(0).minus(line[name]).toFixed(2)),
    null,
    null,
  ]);
  return cents < 0 ? [] : [...listed, ...reversed];
}

export const REPORT_SOURCES: Readonly<Record<ReportId, Source>> = {
  "submitted-payments": byPayment(["to-certify", "to-sign", "signed"], async (payments, { db, today }) =>
    (await describePayments(db, payments, today)).map(({ createdAt, amount, status, due, interest, paidTo }, index) => {
      const parties = linesIn(payments[index]?.lines ?? "[]").flatMap(({ tree }) => partiesIn(tree));
      const reduced = parties.some(({ reductions }) => reductions.some(({ cause }) => cause !== "factor"));
      const payees = paidTo.map((part) =>
        part.as === "Producer" && paidTo.length === 1 ? part.to : `${part.to} (${part.as}) ${formatMoney(part.amount)}`,
      );
      return [
        [createdAt, amount, reduced ? "Yes" : "No", PAYMENT_STATUSES[status], due, interest ?? null, payees.join("; ")],
      ];
    }),
  ),
  "submitted-overpayments": byPayment(["receivable"], (payments) =>
    payments.map((one) => [[one.closed_at, owed(one), one.reason]]),
  ),
  "pending-overpayments": byPayment(["pending"], (payments) =>
    payments.map((one) => [[one.created_at, one.due, owed(one), one.reason]]),
  ),
  async "pending-overpayment-summary"(query) {
    const keys = ["accounts.program", "accounts.year", "accounts.county"] as const;
    const groups = await query.db
      .selectFrom("payments")
      .innerJoin("accounts", "accounts.id", "payments.account_id")
      .select([...keys, sql<number>`count(*)`.as("count"), sql<number>`-sum(cents)`.as("cents")])
      .where("payments.status", "=", "pending")
      .where(matching(query))
      .groupBy(keys)
      .orderBy("accounts.county")
      .orderBy("accounts.program")
      .orderBy("accounts.year")
      .execute();
    const figures = await figuresFor(query.db, [], []);
    return {
      items: groups.map(({ program, year, county, count, cents }) => [
        programById(program).name,
        String(year),
        county,
        placeName(county, figures),
        String(count),
        centsText(asCents(cents)),
      ]),
    };
  },
  nonpayment: byAccount(
    (accounts) =>
      accounts.where((where) => where.or([where("standing", "=", "held"), where("reduction", ">", asCents(0))])),
    (account) => {
      const { hold, items } = determinationOf(account);
      if (hold)
        return [
          [
            null,
            null,
            centsText(asCents(Math.max(0, account.gross - sumOf(linesIn(account.signed_items), "gross")))),
            hold,
          ],
        ];
      return items.flatMap(({ item, tree }) =>
        partiesIn(tree).flatMap((party) =>
          party.reductions.map(({ reason, amount }) => [
            item,
            party === tree ? null : `${party.name} (${party.customer})`,
            amount,
            reason,
          ]),
        ),
      );
    },
  ),
  async "to-correct"(query) {
    const all = query.db.selectFrom("accounts").selectAll().where(matching(query)).where(NEEDS_CORRECTING);
    const accounts = await all.where("id", ">", afterId(query.after)).orderBy("id").limit(query.limit).execute();
    const holds = groupBy(await holdsOn(query.db, accounts), ({ account_id }) => account_id);
    const rows = accounts.map((account) => [
      ...[...who(account), receiptOf(account.batch_id), centsText(account.gross), centsText(account.signed)],
      [...new Set(holds.get(account.id)?.map(({ reason }) => reason))].join(" "),
    ]);
    return pageOf(accounts, query.limit, rows);
  },

  "insufficient-funds": byAccount(standing("no-funds"), (account) => {
    const { county } = fundOf(account);
    return [[centsText(lessCents(account.net, account.signed)), county ? placeName(county) : "National"]];
  }),
  "computed-to-zero": byAccount(
    (accounts) =>
      accounts.where((where) => where.or([where("standing", "=", "zero"), where("amounts", "like", '%"gross":0,%')])),
    (account) => {
      const { items } = determinationOf(account);
      const reasons = {
        calculated: "The calculation gives zero",
        manual: "Stated as zero",
        zeroed: "Set to zero",
        deleted: "Deleted",
      };
      return amountsOf(account)
        .filter(({ gross }) => gross === 0 || account.standing === "zero")
        .map(({ item, gross, basis }) => [
          item,
          gross === 0 ? reasons[basis] : reasonsOf(items.filter((one) => one.item === item)).join("; "),
        ]);
    },
  ),
  "history-summary": byAccount(
    (accounts) => accounts,
    ({ gross, reduction, sequestration, net, signed, standing: own }) => [
      [
        ...[gross, reduction, sequestration, net, lessCents(gross, reduction, sequestration, net), signed].map(
          centsText,
        ),
        ACCOUNT_STATUSES[own],
      ],
    ],
  ),
  "history-detail": byPayment(["to-certify", "to-sign", "signed", "receivable", "cancelled"], (payments) =>
    payments.map(detailRows),
  ),
};
