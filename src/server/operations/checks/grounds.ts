// Every amount rests on its current rows, and on the contract, history or application that is on file for it.
import { accountId, accountKeyOf } from "../../../core/amounts.js";
import { groupBy } from "../../../core/collections.js";
import { InputError } from "../../../core/problems.js";
import { action } from "../../../core/program.js";
import { Row } from "../../../core/row.js";
import { STATUS } from "../../../payments/agreements/agreement.js";
import { accountsOnUnits, amountsOf, type AccountRow } from "../../accounts.js";
import { PAYMENT_SOURCES } from "../../agreements/catalog.js";
import { documentsOf, rowsOrReason } from "../../agreements/documents.js";
import { barsOnAccounts, type Bar } from "../../agreements/governed.js";
import type { Document, PaymentSource } from "../../agreements/source.js";
import type { StandingAmount } from "../../batches/current-inputs.js";
import { replacedAmounts } from "../../figures/recalculation.js";
import type { Db } from "../../store/store.js";
import { recalculationOf } from "../../work.js";
import { accountSubject, countyYears, unlessDamaged, type Finding } from "./tools.js";

function isPayable({ standing }: AccountRow): boolean {
  return standing === "to-certify" || standing === "to-sign" || standing === "no-funds";
}

/** Whether the first release let a sheet record the amount although the record was on file by then. */
async function wentRound(db: Db, { stored }: StandingAmount, { source, document }: Bar): Promise<boolean> {
  if (stored.inputs !== undefined) return false;
  const earlier = await db
    .selectFrom("records")
    .innerJoin("record_versions", "record_id", "records.id")
    .select("records.id")
    .where("register", "=", source.agreement.id)
    .where("together", "=", document.key)
    .where("at", "<=", db.selectFrom("batches").select("at").where("id", "=", stored.batch))
    .executeTakeFirst();
  return earlier !== undefined;
}

async function barred(
  db: Db,
  accounts: readonly AccountRow[],
  isQueued: (bar: Bar) => boolean,
): Promise<Map<AccountRow, string>> {
  const problems = new Map<AccountRow, string>();
  for (const [amount, bar] of await barsOnAccounts(db, accounts)) {
    const { account, stored } = amount;
    // A hold is the right end for money that today's guards stopped in time.
    const isWrong =
      bar.recorded === "ended"
        ? isPayable(account) || account.signed > 0 || stored.inputs === undefined
        : bar.recorded === "waits" && (isPayable(account) || (await wentRound(db, amount, bar)));
    if (isWrong && !isQueued(bar)) problems.set(account, `${bar.error.message} ${bar.error.remedy}`);
  }
  return problems;
}

/** The accounts that an approved document still pays although it cannot be calculated, or no longer pays them. */
async function* outliving(db: Db, source: PaymentSource, document: Document): AsyncGenerator<Finding> {
  const own = await rowsOrReason(db, source, document);
  const paid = (own instanceof InputError ? [] : own).flatMap(({ program, rows }) =>
    rows
      .filter((values) => !values[action.name])
      .map((values) => accountId(accountKeyOf(program, Row.of(program.columns, values)))),
  );
  for (const account of await accountsOnUnits(db, [source.scope(document)])) {
    if (!amountsOf(account).some((one) => one.gross > 0 && one.document === document.key)) continue;
    if (own instanceof InputError ? !isPayable(account) : paid.includes(accountId(account))) continue;
    const fault = own instanceof InputError ? `cannot be calculated: ${own.message}` : "no longer pays it.";
    const problem = `Its record under ${source.agreement.title} ${fault} Start the server, which holds it or sets it to zero.`;
    yield { check: "contracts", subject: accountSubject(account), problem };
  }
}

export async function* checkGrounds(db: Db): AsyncGenerator<Finding> {
  // What the server is about to bring into line is not yet wrong.
  const work = await db.selectFrom("work").selectAll().where("kind", "in", ["recalculate", "agreement"]).execute();
  const queued = new Set(
    work.map(({ kind, year, subject }) => (kind === "agreement" ? subject : `${year} ${subject}`)),
  );
  const isQueued = ({ source, document }: Pick<Bar, "source" | "document">): boolean =>
    queued.has(`${source.agreement.id} ${document.key}`);

  for await (const accounts of countyYears(db)) {
    for (const own of groupBy(accounts, ({ program }) => program).values()) {
      const { year, subject } = recalculationOf(own[0]);
      const replaced = queued.has(`${year} ${subject}`)
        ? undefined
        : await unlessDamaged(() => replacedAmounts(db, own));
      for (const account of own) {
        const problem = replaced?.get(account.id);
        if (problem) yield { check: "replaced rows", subject: accountSubject(account), problem };
      }
    }
    for (const [account, problem] of (await unlessDamaged(() => barred(db, accounts, isQueued))) ?? [])
      yield { check: "contracts", subject: accountSubject(account), problem };
  }
  for (const source of PAYMENT_SOURCES) {
    const unmet = await db
      .selectFrom("unmet_obligations")
      .select("document")
      .where("register", "=", source.agreement.id)
      .execute();
    for (const document of await documentsOf(
      db,
      source.agreement,
      unmet.map((one) => one.document),
    ))
      if (document.status === STATUS.approved && !isQueued({ source, document }))
        yield* outliving(db, source, document);
  }
}
