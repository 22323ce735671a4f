// Every amount must agree with the contract, history or application that is on file for it.
import { accountId, accountKeyOf } from "../../../core/calculation/amounts.js";
import { action } from "../../../core/calculation/program.js";
import { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { InputError } from "../../../core/values/problems.js";
import { accountSubject, countyYears, unlessDamaged } from "../../../server/admin/checks/tools.js";
import { accountsOnUnits, amountsOf } from "../../../server/ledger/accounts.js";
import type { CurrentAmount } from "../../../server/ledger/current-inputs.js";
import type { Finding } from "../../../server/platform/feature.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { STATUS } from "../rules/agreement.js";
import { type ContractConflict, conflictsOfAccounts } from "./conflicts.js";
import { documentsOf, rowsOrReason } from "./documents.js";
import { type Document, type PaymentSource, sourcesOf } from "./source.js";

function isPayable({ standing }: AccountRow): boolean {
  return standing === "to-certify" || standing === "to-sign" || standing === "no-funds";
}

/** Whether the first release let a sheet record the amount although the record was on file by then. */
async function wentRound(db: Db, { stored }: CurrentAmount, { source, document }: ContractConflict): Promise<boolean> {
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

async function conflicting(
  db: Db,
  accounts: readonly AccountRow[],
  isQueued: (bar: ContractConflict) => boolean,
): Promise<Map<AccountRow, string>> {
  const problems = new Map<AccountRow, string>();
  for (const [amount, bar] of await conflictsOfAccounts(db, accounts)) {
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

export async function* checkContractConflicts(db: Db): AsyncGenerator<Finding> {
  // What the server is about to bring into line is not yet wrong.
  const work = await db.selectFrom("work").select("subject").where("kind", "=", "agreement").execute();
  const queued = new Set(pluck(work, "subject"));
  const isQueued = ({ source, document }: Pick<ContractConflict, "source" | "document">): boolean =>
    queued.has(`${source.agreement.id} ${document.key}`);
  for await (const accounts of countyYears(db)) {
    for (const [account, problem] of (await unlessDamaged(() => conflicting(db, accounts, isQueued))) ?? [])
      yield { check: "contracts", subject: accountSubject(account), problem };
  }
  for (const source of sourcesOf(db)) {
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
