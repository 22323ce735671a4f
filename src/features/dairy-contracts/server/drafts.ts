// A transfer or a merger calls for a new contract for the rest of the year (2-MPP 79 B and 84).
import { distinctBy } from "../../../core/values/collections.js";
import { programYear } from "../../../core/tables/places.js";
import { customerNumber, share } from "../../../core/calculation/program.js";
import { ownPlace } from "../../../core/tables/register.js";
import { Row, type RowValues } from "../../../core/tables/row.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { describeChange, effectiveDate, mergedInto, NEW_SITE } from "../rules/changes.js";
import { CONTRACT, dairyContracts, ELECTION } from "../rules/contracts.js";
import { coverageOf, historyFor, ofKind, sharesAfter, type OperationFile } from "../rules/coverage.js";
import { operation, SITE } from "../rules/operations.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { fromPayments, lockedIn } from "../../../programs/dmc/columns.js";
import type { Notice } from "../../../server/ledger/notify.js";
import type { Db } from "../../../server/platform/store.js";
import { approvedChanges, contractOf, filesOf } from "./files.js";

function draftsAfter(change: Row, files: (number: string) => OperationFile): Row[] {
  const year = change.get(effectiveDate).slice(0, 4);
  const file = files(change.get(operation));
  const old = file.contracts.findLast(
    ({ status, rows }) => status === STATUS.approved && rows[0].get(programYear) === year,
  );
  const number = change.peek(mergedInto) ?? change.get(operation);
  const history = historyFor(files(number), Number(year))?.rows[0];
  if (!old || !history) return [];
  const kept = [programYear, ...ELECTION, ...(change.isFilled(mergedInto) ? [] : [fromPayments, lockedIn])];
  const draft = Row.of(kept, old.rows[0].toValues(kept));
  draft.set(operation, number);
  SITE.forEach((part, index) => draft.set(part, change.peek(NEW_SITE[index] ?? part) ?? history.get(part)));
  if (contractOf(files(number), draft) || coverageOf(files(number), draft).periods.length === 0) return [];
  const earlier = file.changes.filter((other) => other.get(effectiveDate) < change.get(effectiveDate));
  return [...sharesAfter(old.rows, earlier)]
    .filter(([, part]) => part.gt(0))
    .map(([customer, part]) => {
      const row = new Row(undefined, draft);
      row.set(customerNumber, customer);
      row.set(nameOnFile, old.rows.find((one) => one.agrees(row, customerNumber))?.peek(nameOnFile));
      row.set(share, change.isFilled(mergedInto) ? undefined : part);
      return row;
    });
}

/** Nothing pays the rest of the year until the new contract is made, so the county that must make it is told. */
export async function draftNotices(db: Db, approved: readonly Row[]): Promise<Notice[]> {
  const changes = ofKind(approved, "Transfer", "Merger");
  const files = await filesOf(db, changes);
  return changes.flatMap((change) =>
    draftsAfter(change, files).map((draft) => ({
      place: ownPlace(draft),
      register: dairyContracts,
      text: `Dairy operation ${draft.get(operation)} needs a contract for the rest of ${draft.get(programYear)}, after the ${describeChange(change)}.`,
    })),
  );
}

export async function contractDrafts(db: Db, { places }: { readonly places: readonly string[] }): Promise<RowValues[]> {
  const changes = [...(await approvedChanges(db, "Transfer")), ...(await approvedChanges(db, "Merger"))];
  const files = await filesOf(db, changes);
  const drafts = changes
    .flatMap((change) => draftsAfter(change, files))
    .filter((row) => places.some((place) => ownPlace(row).startsWith(place)));
  return distinctBy(drafts, (row) => row.key([...CONTRACT, customerNumber])).map((row) =>
    row.toValues([...dairyContracts.columns, nameOnFile]),
  );
}
