// A made-up national year, the same on every run. Its counties have real State codes, and nothing else that is real.
import { range } from "../src/core/values/collections.js";
import type { FigureRow } from "../src/core/tables/figures.js";
import { countyNames } from "../src/core/tables/places.js";
import type { Register } from "../src/core/tables/register.js";
import type { RowValues } from "../src/core/tables/row.js";
import { DETERMINATION_TABLES, eligibility } from "../src/payments/registers/eligibility.js";
import { combinations, members } from "../src/payments/registers/ownership.js";
import { producers } from "../src/payments/registers/producers.js";
import { SAMPLE_FIGURES } from "../src/programs/crops/sample.js";
import { SAMPLE_COUNTY } from "../src/core/calculation/sample.js";

export const YEAR = 2016;
export const PROGRAM_IDS: readonly string[] = ["plc", "arc-co", "mpp"];
/** A million make 2,100 counties. Each has a few more accounts than this, since some are barred or over the limit. */
export const PAYMENTS_A_COUNTY: number = 1_000_000 / 2100;
const PRODUCERS_A_COUNTY = 200;
const STATES =
  "01 04 05 06 08 12 13 16 17 18 19 20 21 22 23 24 26 27 28 29 30 31 32 34 35 36 37 38 39 40 41 42 45 46 47 48 49 51 53 54 55 56".split(
    " ",
  );
const ELIGIBLE = Object.fromEntries(
  Object.entries(DETERMINATION_TABLES).map(([name, { eligible }]) => [name, eligible[0] ?? ""]),
);

export function countyAt(index: number): string {
  return `${STATES[Math.floor(index / 50) % STATES.length]}${801 + (index % 50) + 50 * Math.floor(index / 2100)}`;
}

/** Every county has the sample county's yields. */
export function figuresOf(counties: number): FigureRow[] {
  return range(0, counties - 1).flatMap((index) =>
    SAMPLE_FIGURES.map((row) => ({
      ...row,
      key: row.key.replace(SAMPLE_COUNTY.state + SAMPLE_COUNTY.county, countyAt(index)),
      ...(row.table === countyNames.id && { values: { name: `Made-up County ${index + 1}` } }),
    })),
  );
}

export class County {
  readonly code: string;
  private readonly place: RowValues;

  constructor(
    private readonly index: number,
    private readonly counties: number,
  ) {
    this.code = countyAt(index);
    this.place = { state_code: this.code.slice(0, 2), county_code: this.code.slice(2) };
  }

  /** The number of one of its producers, or of one in a county further on. */
  private customer(producer: number, further: number = 0): string {
    return String(100_000_000 + ((this.index + further) % this.counties) * 1000 + producer);
  }

  /** One in ten is an LLC of two people. One in twenty is a partnership of an LLC and a person in the next county. */
  records(): [Register, RowValues[]][] {
    const all = range(0, PRODUCERS_A_COUNTY - 1);
    const program_year = String(YEAR);
    const owner = (entity: number, member_number: string, share_percent: string): RowValues => ({
      ...{ program_year, entity_number: this.customer(entity), member_number, share_percent },
    });
    const ownersOf = (one: number): RowValues[] => {
      if (one % 10 === 8) return [owner(one, this.customer(one - 1), "60%"), owner(one, this.customer(one - 2), "40%")];
      return one % 20 === 9
        ? [owner(one, this.customer(one - 1), "50%"), owner(one, this.customer(one - 6, 1), "50%")]
        : [];
    };
    return [
      [
        producers,
        all.map((one) => ({
          ...{
            customer_number: this.customer(one),
            producer_name: `Sample Producer ${this.customer(one)}`,
            ...this.place,
          },
          business_type: one % 10 === 8 ? "22" : one % 20 === 9 ? "02" : "00",
          id_type: ownersOf(one).length > 0 ? "EIN" : "SSN",
        })),
      ],
      [
        eligibility,
        all.map((one) => ({
          ...{ program_year, customer_number: this.customer(one), ...ELIGIBLE },
          ...(one % 100 === 57 && { agi: "Not Met - Producer" }),
        })),
      ],
      [members, all.flatMap(ownersOf)],
      [combinations, [{ program_year, customer_number: this.customer(1), combined_with: this.customer(2) }]],
    ];
  }

  /** One account in ten is of a producer from one of the next three counties, and one in a hundred is past the limit. */
  private account(account: number): RowValues {
    const customer = this.customer((account * 7) % PRODUCERS_A_COUNTY, account % 10 === 5 ? 1 + (account % 3) : 0);
    return {
      ...{ program_year: String(YEAR), ...this.place, customer_number: customer },
      ...{ producer_name: `Sample Producer ${customer}`, share_percent: account % 2 ? "60%" : "40%" },
    };
  }

  /** Two producers share each farm. */
  cropRow(program: string, account: number, crop: string): RowValues {
    const farm = (account >> 1) + 1;
    return {
      ...this.account(account),
      ...{ farm_number: String(farm), crop, fav_acres: "0", original_approval_date: "2016-06-15" },
      base_acres: farm % 100 === 11 ? "14000" : `${20 + ((farm * 7919 + this.index * 31) % 400)}.${farm % 10}`,
      ...(program === "plc" && { plc_yield: String(40 + (farm % 60)) }),
    };
  }

  /** 490 accounts: 220 in PLC, 260 in ARC-CO and 10 in MPP-Dairy. A third of the farms have two crops. */
  rows(program: string): RowValues[] {
    if (program === "mpp") {
      return range(480, 489).map((account) => ({
        ...this.account(account),
        ...{ operation_number: String(account >> 1), tract_number: String(account >> 1), coverage_percent: "90" },
        ...{ production_history_lb: String(2_000_000 + (account >> 1) * 1000 + this.index), coverage_level: "6.5" },
      }));
    }
    return (program === "plc" ? range(0, 219) : range(220, 479)).flatMap((account) =>
      ((account >> 1) % 3 ? ["Wheat"] : ["Wheat", "Corn"]).map((crop) => this.cropRow(program, account, crop)),
    );
  }
}
