// Made-up records for a demonstration server, so that the sample sheets go all the way to a signed payment.
import { range } from "../core/collections.js";
import type { Register } from "../core/register.js";
import type { RowValues } from "../core/row.js";
import { loans } from "../payments/loans/registers.js";
import { SAMPLE_LOAN } from "../payments/loans/sample.js";
import { DETERMINATION_TABLES, eligibility } from "../payments/registers/eligibility.js";
import { allotments } from "../payments/registers/funds.js";
import { members } from "../payments/registers/ownership.js";
import { producers } from "../payments/registers/producers.js";
import { PROGRAMS } from "../programs/catalog.js";
import { SAMPLE_FIGURES } from "../programs/crops/sample.js";
import { SAMPLE_COUNTY, sampleProducer } from "../programs/sample.js";
import { SAMPLE_AGREEMENTS } from "./agreements/samples.js";
import { preload } from "./figures/loads.js";
import { seedTransition } from "./receivables/samples.js";
import { applyPush } from "./registers/push.js";
import type { Services, Stamp } from "./services.js";

const PLACE = { state_code: SAMPLE_COUNTY.state, county_code: SAMPLE_COUNTY.county };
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
  const years = [...new Set(PROGRAMS.flatMap(({ sample }) => sample.map((row) => row.program_year ?? "")))];
  const each = (make: (year: string) => RowValues[]): RowValues[] =>
    years.flatMap((year) => make(year).map((values) => ({ program_year: year, ...values })));
  return [
    [
      producers,
      range(1, 9).map((one) => ({
        ...sampleProducer(one),
        ...PLACE,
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
    [loans, [SAMPLE_LOAN]],
    ...SAMPLE_AGREEMENTS,
    [
      allotments,
      PROGRAMS.flatMap(({ id, years: own, terms }) =>
        range(...own).map((year) => ({
          program: id,
          program_year: String(year),
          allotment: "10000000",
          ...(terms.countyFunds?.includes(year) && PLACE),
        })),
      ),
    ],
  ];
}

export async function seedSamples({ store }: Services, stamp: Stamp): Promise<void> {
  await preload(store, { title: SAMPLE_COUNTY.name, fileName: "", rows: SAMPLE_FIGURES }, stamp);
  await store.transact(async (tx) => {
    await tx.lock(["registers"]);
    if (await tx.db.selectFrom("records").select("id").limit(1).executeTakeFirst()) return;
    for (const [register, all] of sampleRecords()) {
      await applyPush(
        tx,
        register,
        { rows: all.map((values, index) => ({ row: index + 1, values })) },
        { ...stamp.by, roles: [], places: [""] },
        stamp,
      );
    }
    await seedTransition(tx, stamp);
  });
}
