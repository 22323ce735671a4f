// Made-up records for a demonstration server, so that the sample sheets go all the way to a signed payment.
import { SAMPLE_COUNTY, SAMPLE_PLACE, sampleProducer } from "../core/calculation/sample.js";
import type { Register } from "../core/tables/register.js";
import type { RowValues } from "../core/tables/row.js";
import { range } from "../core/values/collections.js";
import { DETERMINATION_TABLES, eligibility } from "../payments/registers/eligibility.js";
import { allotments } from "../payments/registers/funds.js";
import { members } from "../payments/registers/ownership.js";
import { producers } from "../payments/registers/producers.js";
import { PROGRAMS } from "../programs/catalog.js";
import { SAMPLE_2025, SAMPLE_FIGURES } from "../programs/crops/sample.js";
import { preload } from "../server/figures/loads.js";
import { callFeatures } from "../server/platform/feature.js";
import type { Stamp } from "../server/platform/services.js";
import type { Store } from "../server/platform/store.js";
import { saveSamples } from "../server/registers/push.js";

const ELIGIBLE = Object.fromEntries(
  Object.entries(DETERMINATION_TABLES).map(([name, { eligible }]) => [name, eligible[0] ?? ""]),
);

/** 7 is a partnership and 8 a corporation; 9, who owns part of it, fails the AGI test. */
const BUSINESS: Readonly<Record<number, RowValues>> = {
  7: { business_type: "02", id_type: "EIN" },
  8: { business_type: "04", id_type: "EIN" },
};
const OWNERS = [
  [7, 1, "50%"],
  [7, 8, "50%"],
  [8, 2, "75%"],
  [8, 9, "25%"],
] as const;

function sampleRecords(): [Register, RowValues[]][] {
  const numberOf = (producer: number): string => sampleProducer(producer).customer_number ?? "";
  const years = [
    ...new Set([...PROGRAMS.flatMap(({ sample }) => sample), ...SAMPLE_2025].map((row) => row.program_year ?? "")),
  ];
  const each = (make: (year: string) => RowValues[]): RowValues[] =>
    years.flatMap((year) => make(year).map((values) => ({ program_year: year, ...values })));
  return [
    [
      producers,
      range(1, 9).map((one) => ({
        ...sampleProducer(one),
        ...SAMPLE_PLACE,
        business_type: "00",
        id_type: "SSN",
        ...BUSINESS[one],
      })),
    ],
    [
      eligibility,
      each(() =>
        range(1, 9).map((one) => ({
          customer_number: numberOf(one),
          ...ELIGIBLE,
          ...(one === 9 && { agi: "Not Met - Producer" }),
        })),
      ),
    ],
    [
      members,
      each(() =>
        OWNERS.map(([entity, member, share]) => ({
          entity_number: numberOf(entity),
          member_number: numberOf(member),
          share_percent: share,
        })),
      ),
    ],

    [
      allotments,
      PROGRAMS.flatMap(({ id, years: own, terms }) =>
        range(...own).map((year) => ({
          program: id,
          program_year: String(year),
          allotment: "10000000",
          ...(terms.countyFunds?.includes(year) && SAMPLE_PLACE),
        })),
      ),
    ],
  ];
}

export async function seedSamples(store: Store, stamp: Stamp): Promise<void> {
  await preload(store, { title: SAMPLE_COUNTY.name, fileName: "", rows: SAMPLE_FIGURES }, stamp);
  await store.transact(async (tx) => {
    await tx.lock(["registers"]);
    if (await tx.db.selectFrom("records").select("id").limit(1).executeTakeFirst()) return;
    await saveSamples(tx, stamp, ...sampleRecords());
    await callFeatures(tx.db, (feature) => feature.samples?.(tx, stamp));
  });
}
