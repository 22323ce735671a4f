// What a change in a farm's record does to its contracts.
import { farmNumber, share } from "../../../core/calculation/program.js";
import type { Column } from "../../../core/tables/columns.js";
import { programYear } from "../../../core/tables/places.js";
import type { Register } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import { distinctBy, groupBy, pluck } from "../../../core/values/collections.js";
import { coveredCrop } from "../../../programs/crops/crops.js";
import { baseAcres, farmBaseAcres, plantedAcres } from "../../../programs/crops/farm.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { cancelReason, type Rows, STATUS } from "../../agreements/rules/agreement.js";
import { documentOf, documentsOf } from "../../agreements/server/documents.js";
import { cancels } from "../rules/changes.js";
import { form, physicalElection } from "../rules/columns.js";
import { contracts, FARM_MODIFIED, removePhysical } from "../rules/contracts.js";
import { farmProducers, farms, plantings } from "../rules/farm-registers.js";
import { activeContract, type Farm, genericAcres, genericBase, overrideShare, sumOf } from "../rules/farms.js";
import { showContacts } from "./contacts.js";
import { inheritElections } from "./elections.js";
import {
  approvedRecordsOf,
  contractKeys,
  FARM_PARTS,
  farmKey,
  farmsOf,
  FIRST_COMBINED_YEAR,
  recalculateApproved,
} from "./records.js";

function asItWas(farm: Farm, part: keyof Farm, revisions: readonly Revision[]): Farm {
  const register = FARM_PARTS[part];
  const revised = new Set(revisions.map(({ row }) => row.key(register.key)));
  const earlier = revisions.flatMap(({ before }) => (before && !before.removed ? [rowOf(register, before)] : []));
  return { ...farm, [part]: [...farm[part].filter((row) => !revised.has(row.key(register.key))), ...earlier] };
}

function plantedOf(farm: Farm): string {
  return [...new Set(farm.plantings.map((one) => one.key([coveredCrop, plantedAcres])))].sort().join();
}

/** The action that a farm's change forces on one of its contracts, if any. */
function consequence(records: readonly [RecordRow, ...RecordRow[]], rows: Rows, before: Farm, after: Farm): Revision[] {
  const revised = (action: string, status: string): Revision[] =>
    records.map((record, index) => {
      return { register: contracts, before: record, row: rows[index] as Row, place: record.place, status, action };
    });
  if (cancels(rows, before, after)) {
    // One that is cancelled already keeps its reason, and only learns its producers' new types.
    for (const row of rows) row.set(cancelReason, row.peek(cancelReason) ?? FARM_MODIFIED);
    return revised("Cancel", STATUS.cancelled);
  }
  // 2-ARCPLC 47 G.
  if (!rows[0].isFilled(physicalElection) || genericBase(after).isZero() || plantedOf(before) === plantedOf(after))
    return [];
  for (const row of rows) row.set(physicalElection, undefined);
  return revised(removePhysical.label, records[0].status);
}

function following(part: keyof Farm): RegisterHooks {
  const contractsOn = (db: Db, rows: readonly Row[]): Promise<RecordRow[]> =>
    findRecords(db, contracts, "together", contractKeys(rows.map(farmKey)));
  return {
    async saved({ db }, revisions) {
      const changed = pluck(revisions, "row");
      // This farm's acres may decide the ten-acre rule on its producers' other farms.
      const combined = changed.filter(
        (row) => part !== "plantings" && Number(row.get(programYear)) >= FIRST_COMBINED_YEAR,
      );
      const farmOf = await farmsOf(db, combined);
      const people = part === "people" ? combined : distinctBy(combined, farmKey).flatMap((row) => farmOf(row).people);
      await recalculateApproved(db, [...(await contractsOn(db, changed)), ...(await approvedRecordsOf(db, people))]);
    },

    async entails(db, revisions) {
      const changed = pluck(revisions, "row");
      const byFarm = groupBy(revisions, ({ row }) => farmKey(row));
      const farmOf = await farmsOf(db, changed);
      return [...groupBy(await contractsOn(db, changed), ({ together }) => together).values()].flatMap((own) => {
        const { rows } = documentOf(contracts, own);
        const farm = farmOf(rows[0]);
        return consequence(own, rows, asItWas(farm, part, byFarm.get(farmKey(rows[0])) ?? []), farm);
      });
    },
  };
}

const farmHooks: RegisterHooks = {
  ...following("lines"),
  revise: inheritElections,

  async derive(db, rows) {
    const farmOf = await farmsOf(db, rows);
    await showContacts(db, rows, farmOf);
    const active = groupBy(
      (await documentsOf(db, contracts, contractKeys(rows.map(farmKey)))).filter(
        ({ status }) => status !== STATUS.cancelled,
      ),
      (document) => farmKey(document.rows[0]),
    );
    for (const row of rows) {
      row.set(farmBaseAcres, sumOf(farmOf(row).lines, baseAcres));
      const own = active.get(farmKey(row))?.map((document) => `${document.rows[0].get(form)} ${document.status}`);
      row.set(activeContract, own?.join("; "));
    }
  },
};

/** A change in a farm's reported acres or shares removes the overrides that are not entered with it (2-ARCPLC 47 G). */
function withoutStaleOverrides(asked: readonly Revision[], stored: readonly RecordRow[]): Revision[] {
  const differs = ({ row, before }: Revision, columns: readonly Column[]): boolean =>
    row.key(columns) !== (before && !before.removed ? rowOf(plantings, before) : new Row()).key(columns);
  if (!asked.some((one) => one.removed || differs(one, [share, plantedAcres]))) return [...asked];
  const entered = asked.filter((one) => one.row.isFilled(overrideShare) && differs(one, [overrideShare]));
  const isStale = ({ row, removed }: Revision): boolean =>
    !removed && row.isFilled(overrideShare) && !entered.some((one) => one.row.agrees(row, coveredCrop));
  const others = stored
    .filter(({ id }) => !asked.some(({ before }) => before?.id === id))
    .map((before): Revision => {
      const { place, status } = before;
      return { register: plantings, before, row: rowOf(plantings, before), place, status, action: "Override removed" };
    });
  const revisions = [...asked, ...others.filter(isStale)];
  for (const { row } of revisions.filter(isStale)) row.set(overrideShare, undefined);
  return revisions;
}

const plantingHooks: RegisterHooks = {
  ...following("plantings"),

  async revise(db, asked) {
    const byFarm = groupBy(asked, ({ row }) => farmKey(row));
    const stored = groupBy(await findRecords(db, plantings, "together", byFarm.keys()), ({ together }) => together);
    const revisions = [...byFarm].flatMap(([key, own]) => withoutStaleOverrides(own, stored.get(key) ?? []));
    return { revisions, faults: [] };
  },

  async check(db, revisions) {
    const rows = revisions.filter(({ removed }) => !removed).map(({ row }) => row);
    const farmOf = await farmsOf(db, rows);
    return rows
      .filter((row) => farmOf(row).lines.length === 0)
      .map((row) => row.error(farmNumber, "The farm is not on file for this year.", "Add it under Farms first."));
  },

  async derive(db, rows) {
    const farmOf = await farmsOf(db, rows);
    for (const row of rows) {
      const generic = genericBase(farmOf(row));
      row.set(genericAcres, generic.isZero() ? undefined : generic);
    }
  },
};

export const FARM_HOOKS: readonly (readonly [Register, RegisterHooks])[] = [
  [farms, farmHooks],
  [farmProducers, following("people")],
  [plantings, plantingHooks],
];
