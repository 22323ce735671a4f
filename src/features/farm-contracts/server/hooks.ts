import { approvalDate, customerNumber, farmNumber } from "../../../core/calculation/program.js";
import { Figures } from "../../../core/tables/figures.js";
import { programYear } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { distinctBy, groupBy, pluck } from "../../../core/values/collections.js";
import { InputError } from "../../../core/values/problems.js";
import { NEW_ELECTION_YEAR, unanimousElection } from "../../../programs/crops/farm.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { notify } from "../../../server/ledger/notify.js";
import { findRecords, findRows, rowOf } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import { type Db, withinPlaces } from "../../../server/platform/store.js";
import {
  cancelReason,
  ENDED,
  obligation,
  obligationNote,
  type Rows,
  STATUS,
} from "../../agreements/rules/agreement.js";
import { approveLate, closingDay, lateFault } from "../../agreements/rules/periods.js";
import { documentsOf } from "../../agreements/server/documents.js";
import { noticeOf } from "../../agreements/server/life-cycle.js";
import { contractAcres, form, FORMS, kindOf, NEWER_FORM, stateOverride, toReview } from "../rules/columns.js";
import { approveByOverride, contracts, electPhysical } from "../rules/contracts.js";
import { draftRows } from "../rules/drafts.js";
import { farms } from "../rules/farm-registers.js";
import { election, type Farm, isReported, reportedAcres, role, roleOf, stated } from "../rules/farms.js";
import { baseInterest } from "../rules/interest.js";
import { findingsOf } from "../rules/reports.js";
import { farmFaults, formsOf } from "../rules/rules.js";
import { showContacts } from "./contacts.js";
import { approvedRecordsOf, contractKeys, farmKey, farmsOf, recalculateApproved } from "./records.js";

function contractKey(row: Row): string {
  return row.key(contracts.together.by);
}

function* actionFaults({ row, status, before, action }: Revision, farm: Farm): Iterable<InputError> {
  const approving = status === STATUS.approved && before?.status !== status;
  if (approving && row.isFilled(stateOverride) && ![approveByOverride.label, approveLate.label].includes(action))
    yield row.error(form, "It was enrolled by State override.", `Ask the State office to ${approveByOverride.label}.`);
  if (action === electPhysical.label && !farm.lines.some((line) => line.peek(election) === "ARC-CO"))
    yield row.error(farmNumber, "No crop on the farm is in ARC-CO.", "Leave it out.");
}

/** A late contract needs the State's approval. One for 2026 is also the election, which must be unanimous and cannot be late. */
function* approvalFaults(
  { status, before, action }: Revision,
  rows: Rows,
  farm: Farm,
  figures: Figures,
): Iterable<InputError> {
  const [first] = rows;
  if (
    status !== STATUS.approved ||
    !before ||
    before.status === status ||
    rowOf(contracts, before).isFilled(approvalDate)
  )
    return;
  const late =
    kindOf(first) === FORMS.cotton
      ? undefined
      : lateFault(rows, closingDay(figures, first.get(programYear), "ARC/PLC"));
  const isTheElection =
    Number(first.get(programYear)) === NEW_ELECTION_YEAR && stated(farm.lines, unanimousElection) !== "Yes";
  if (isTheElection && (late || first.isFilled(stateOverride)))
    yield first.error(
      farmNumber,
      `Not every producer signed in time, so the farm has no election for ${NEW_ELECTION_YEAR} and earns nothing (7 CFR 1412.72(f) and 1412.74).`,
      `If they all made the election in time, enter Yes for ${unanimousElection.label} under Farms.`,
    );
  else if (late && action !== approveLate.label) yield late;
}

/** The two numbers are one contract, so a farm has only one of them for a year. */
async function twinFaults(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const own = revisions.filter(({ row, removed }) => !removed && kindOf(row) === FORMS.crops).map(({ row }) => row);
  const stored = await findRows(db, contracts, "together", contractKeys(own.map(farmKey)));
  const byFarm = groupBy([...stored.filter((row) => kindOf(row) === FORMS.crops), ...own], farmKey);
  return own.flatMap((row) => {
    const number = byFarm.get(farmKey(row))?.[0].get(form);
    return number === row.get(form)
      ? []
      : row.error(form, `This farm's contract for the year is already entered as ${number}.`, `Use ${number}.`);
  });
}

export const contractHooks: RegisterHooks = {
  async revise(db, revisions) {
    const rows = pluck(revisions, "row");
    const farmOf = await farmsOf(db, rows);
    for (const row of rows) row.set(role, roleOf(farmOf(row), row.get(customerNumber)));
    return { revisions, faults: [] };
  },

  async check(db, revisions) {
    const twins = await twinFaults(db, revisions);
    if (twins.length > 0) return twins;
    const figures = await figuresFor(db, [], []);
    // A contract that no longer fits its farm must still be possible to close, and to reopen for correction.
    const open = revisions.filter(
      ({ status, before }) => !ENDED.includes(status) && before?.status !== STATUS.cancelled,
    );
    const documents = groupBy(open, ({ row }) => contractKey(row));
    const revised = new Set(open.map(({ row }) => row.key(contracts.key)));
    const untouched = groupBy(
      (await findRecords(db, contracts, "together", documents.keys())).filter(({ key }) => !revised.has(key)),
      ({ together }) => together,
    );
    const farmOf = await farmsOf(db, pluck(open, "row"));
    return [...documents].flatMap(([key, own]) => {
      const [first, ...others] = [
        ...own.filter(({ removed }) => !removed).map(({ row }) => row),
        ...(untouched.get(key) ?? []).map((record) => rowOf(contracts, record)),
      ];
      if (!first) return [];
      return [
        ...farmFaults([first, ...others], farmOf(first)),
        ...actionFaults(own[0], farmOf(first)),
        ...approvalFaults(own[0], [first, ...others], farmOf(first), figures),
      ].map(
        ({ message, remedy, place }) =>
          new InputError(message, remedy, { ...place, row: place.row ?? own[0].row.number }),
      );
    });
  },

  async saved(tx, revisions, stamp) {
    // A producer taken off a CCC-862 no longer links it to their other farms.
    const dropped = revisions.filter(({ row, removed }) => removed && kindOf(row) === FORMS.individual);
    const others = await approvedRecordsOf(tx.db, pluck(dropped, "row"));
    await recalculateApproved(tx.db, others);
    const cancelled = revisions.filter(
      ({ status, before }) => status === STATUS.cancelled && before?.status !== status,
    );
    await notify(
      tx,
      cancelled.map((one) => noticeOf(contracts, one, `Cancelled (${one.row.get(cancelReason)})`, stamp)),
      stamp,
    );
  },

  async derive(db, rows) {
    const farmOf = await farmsOf(db, rows);
    await showContacts(db, rows, farmOf);
    const byContract = groupBy(rows, contractKey);
    for (const document of await documentsOf(db, contracts, byContract.keys())) {
      const farm = farmOf(document.rows[0]);
      const findings = findingsOf(document.rows, farm);
      for (const row of byContract.get(document.key) ?? []) {
        row.set(toReview, findings);
        row.set(contractAcres, baseInterest(document.rows, farm, row).toDecimalPlaces(2));
        row.set(reportedAcres, farm.people.find((one) => one.agrees(row, customerNumber))?.peek(reportedAcres));
        if (document.status !== STATUS.approved || isReported(farm)) continue;
        row.set(obligation, "Pending");
        row.set(obligationNote, "Nothing is paid until all the farm's cropland is reported. Say so under Farms.");
      }
    }
  },

  async drafts(db, { year, places, rollover, keyPrefix }) {
    const stored = await db
      .selectFrom("records")
      .select("content")
      .where("register", "=", farms.id)
      .where("removed", "=", 0)
      .where(withinPlaces("place", places))
      .$if(year !== undefined, (query) => query.where("year", "=", year ?? 0))
      .$if(keyPrefix !== undefined, (query) => query.where("key", "like", `${keyPrefix}%`))
      .orderBy("id")
      .execute();
    const lines = distinctBy(
      stored.map((record) => rowOf(farms, record)),
      farmKey,
    );
    const farmOf = await farmsOf(db, lines);
    const thenKey = (line: Row): string => farmKey(line).replace(/^\d+/, String(rollover));
    const keys = contractKeys([...lines.map(farmKey), ...(rollover ? lines.map(thenKey) : [])]);
    const documents = new Map((await documentsOf(db, contracts, keys)).map((document) => [document.key, document]));
    return lines.flatMap((line) =>
      formsOf(farmOf(line)).flatMap((kind) => {
        const [now, then] = [farmKey(line), thenKey(line)].map(
          (key) =>
            documents.get(`${key}${kind}|`) ??
            (kind === FORMS.crops ? documents.get(`${key}${NEWER_FORM}|`) : undefined),
        );
        if (now && now.status !== STATUS.initiated) return [];
        const earlier = then?.status === STATUS.cancelled ? undefined : then;
        return draftRows(farmOf(line), kind, now?.rows ?? [], earlier?.rows ?? []);
      }),
    );
  },
};
