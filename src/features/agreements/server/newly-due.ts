// MPP-Dairy and ARC-IC record no amount of zero, so new figures cannot find one in the ledger. They look in the approved documents.
import type { SelectQueryBuilder } from "kysely";
import { amountId } from "../../../core/calculation/amounts.js";
import type { Program } from "../../../core/calculation/program.js";
import { InputError } from "../../../core/values/problems.js";
import { programById } from "../../../programs/catalog.js";
import { accountsWithKeys, amountsOf } from "../../../server/ledger/accounts.js";
import type { Recalculated } from "../../../server/platform/batch-plan.js";
import type { Schema } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import type { CountyYear } from "../../../server/platform/work.js";
import { STATUS } from "../rules/agreement.js";
import { documentsIn, rowsOrReason, withCompanions } from "./documents.js";
import { batchesOf, calculated } from "./pay.js";
import { type Document, type PaymentSource, type ProgramRows, sourceOf } from "./source.js";

function unrecordingSource(db: Db, program: Program): PaymentSource | undefined {
  return program.recordsZero || program.supplements ? undefined : sourceOf(db, program);
}

function approvedOf(db: Db, { agreement }: PaymentSource): SelectQueryBuilder<Schema, "records", object> {
  return db
    .selectFrom("records")
    .where("register", "=", agreement.id)
    .where("status", "=", STATUS.approved)
    .where("removed", "=", 0);
}

export async function countiesWithDocuments(db: Db, programs: readonly string[]): Promise<CountyYear[]> {
  const found: CountyYear[][] = [];
  for (const program of programs.map(programById)) {
    const source = unrecordingSource(db, program);
    const own = source ? await approvedOf(db, source).select(["year", "place as county"]).distinct().execute() : [];
    const inYears = own.filter(({ year }) => program.years[0] <= year && year <= program.years[1]);
    found.push(inYears.map((one) => ({ ...one, program: program.id })));
  }
  return found.flat();
}

/** What a county's approved documents come to, and the ledger has no amount for. */
export async function newlyDue(db: Db, where: CountyYear, proposed?: number): Promise<Recalculated[]> {
  const program = programById(where.program);
  const source = unrecordingSource(db, program);
  if (!source) return [];
  const inCounty = approvedOf(db, source).selectAll().where("place", "=", where.county).where("year", "=", where.year);
  const own = documentsIn(source.agreement, await inCounty.execute());
  const [rows, seen] = [new Map<Document, ProgramRows[]>(), new Set<string>()];
  for (const first of own.filter((document) => source.scope(document).programs.includes(program)))
    for (const document of program.wholeGroup ? await withCompanions(db, source, first.key) : [first]) {
      if (seen.has(document.key) || document.status !== STATUS.approved) continue;
      seen.add(document.key);
      const found = await rowsOrReason(db, source, document);
      if (!(found instanceof InputError)) rows.set(document, found);
    }

  const batches: Recalculated[] = [];
  for (const some of batchesOf(rows).filter((batch) => batch.program === program)) {
    const batch = await calculated(db, some, proposed);
    const due = batch.amounts.filter(({ county, gross }) => county === where.county && gross.gt(0));
    const recorded = new Set(
      (await accountsWithKeys(db, program.id, due)).flatMap((account) =>
        amountsOf(account).flatMap(({ item, gross }) => (gross > 0 ? amountId({ ...account, item }) : [])),
      ),
    );
    batches.push({ ...batch, amounts: due.filter((amount) => !recorded.has(amountId(amount))) });
  }
  return batches;
}
