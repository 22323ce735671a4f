// The payments that one producer's determinations bear on, whether paid to them or attributed (Notice PL-256 2 E).
import type { RecordDocument } from "../../api/routes/registers.js";
import { pluck } from "../../core/values/collections.js";
import { Decimal, total } from "../../core/values/decimal.js";
import { centsText } from "../../core/values/money.js";
import { plural } from "../../core/values/text.js";
import { covers, type User } from "../../core/values/users.js";
import { partiesIn } from "../../payments/determination.js";
import { entityNumber, memberNumber } from "../../payments/registers/ownership.js";
import { amount, text } from "../../payments/reports.js";
import { ACCOUNT_STATUSES } from "../../payments/statuses.js";
import { programById } from "../../programs/catalog.js";
import { determinationOf } from "../ledger/accounts.js";
import { limitGroupOf } from "../ledger/limit-groups.js";
import type { RecordRow } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";

export async function affectedPayments(db: Db, { producer, year }: RecordRow, user: User): Promise<RecordDocument> {
  const { members } = await limitGroupOf(db, year, [producer]);
  const payees = new Set([producer]);
  for (const payee of payees)
    for (const row of members) if (row.get(memberNumber) === payee) payees.add(row.get(entityNumber));
  const accounts = await overChunks(payees, (some) =>
    db
      .selectFrom("accounts")
      .selectAll()
      .where("year", "=", year)
      .where("customer", "in", some)
      .orderBy("id")
      .execute(),
  );
  const visible = accounts.filter(({ county }) => covers(user, county));
  const elsewhere = accounts.length - visible.length;
  return {
    title: `${year} payments reached by ${producer}`,
    note:
      "Each of these payments is worked out again when one of the producer's determinations changes." +
      (elsewhere > 0 ? ` Outside your counties, and not listed: ${plural(elsewhere, "more payment")}.` : ""),
    columns: [
      ...[text("Program", 13), text("State and county", 8), text("Farm or tract", 8), text("Payee", 26)],
      ...[text("Reached", 11), amount("Gross payment"), amount("Producer's part"), amount("Signed")],
      ...[text("Status", 14), text("Producer's reductions", 32)],
    ],
    rows: visible.map((account) => {
      const { program, county, unit, customer, name, gross, signed, standing } = account;
      const parts = determinationOf(account)
        .items.flatMap(({ tree }) => partiesIn(tree))
        .filter((party) => party.customer === producer);
      const attributed = parts.length > 0 ? total(parts.map(({ received }) => new Decimal(received))).toFixed(2) : null;
      const reasons = new Set(parts.flatMap(({ reductions }) => pluck(reductions, "reason")));
      const direct = customer === producer;
      return [
        ...[programById(program).name, county, unit, name || customer, direct ? "Directly" : "As a member"],
        ...[centsText(gross), direct ? centsText(gross) : attributed, centsText(signed)],
        ...[ACCOUNT_STATUSES[standing], [...reasons].join("; ")],
      ];
    }),
  };
}
