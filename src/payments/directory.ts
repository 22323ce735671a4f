import { cached, groupBy } from "../core/values/collections.js";
import { programYear } from "../core/tables/places.js";
import { customerNumber, producerName } from "../core/calculation/program.js";
import type { Row } from "../core/tables/row.js";
import { combinedWith, entityNumber, memberNumber } from "./registers/ownership.js";
import { BUSINESS_TYPES, businessType, type BusinessType } from "./registers/producers.js";

/** Rows of the registers. A producer's row that has a year holds for that year alone. */
export interface Records {
  readonly producers: readonly Row[];
  readonly eligibility: readonly Row[];
  readonly members: readonly Row[];
  readonly combinations: readonly Row[];
}

/** All that is on file about one producer in one year. */
export interface Party {
  readonly customer: string;
  readonly name: string;
  readonly record: Row;
  /** Nothing for a type that cannot be paid. */
  readonly type?: BusinessType;
  readonly eligibility?: Row;
  readonly members: readonly Row[];
  /** Whose limit is used: the same for all who are combined. */
  readonly holder: string;
}

export class Directory {
  private readonly producers: ReadonlyMap<string, Row>;
  private readonly eligibility: ReadonlyMap<string, Row>;
  private readonly members: ReadonlyMap<string, Row[]>;
  private readonly combinedInto = new Map<string, string>();
  private readonly parties = new Map<number, Map<string, Party | undefined>>();

  constructor(records: Records) {
    const byCustomer = (rows: readonly Row[]): Map<string, Row> =>
      new Map(rows.map((row) => [row.key([programYear, customerNumber]), row]));
    this.producers = byCustomer(records.producers);
    this.eligibility = byCustomer(records.eligibility);
    this.members = groupBy(records.members, (row) => row.key([programYear, entityNumber]));
    for (const row of records.combinations) {
      const year = Number(row.get(programYear));
      const [first, second] = [customerNumber, combinedWith].map((one) => this.holderOf(year, row.get(one))).sort();
      if (first && second && first !== second) this.combinedInto.set(`${year}|${second}`, first);
    }
  }

  party(year: number, customer: string): Party | undefined {
    const ofYear = cached(this.parties, year, () => new Map());
    return cached(ofYear, customer, () => this.findParty(year, customer));
  }

  private findParty(year: number, customer: string): Party | undefined {
    const key = `${year}|${customer}|`;
    const record = this.producers.get(key) ?? this.producers.get(`|${customer}|`);
    if (!record) return undefined;
    return {
      customer,
      record,
      name: record.peek(producerName) ?? "",
      type: BUSINESS_TYPES[record.get(businessType)],
      eligibility: this.eligibility.get(key),
      members: this.membersOf(year, customer),
      holder: this.holderOf(year, customer),
    };
  }

  membersOf(year: number, customer: string): readonly Row[] {
    return this.members.get(`${year}|${customer}|`) ?? [];
  }

  /** A chain of ownership from a producer that comes back on itself, if there is one. */
  loopFrom(
    year: number,
    customer: string,
    path: readonly string[] = [],
    cleared: Set<string> = new Set(),
  ): string[] | undefined {
    if (path.includes(customer)) return [...path.slice(path.indexOf(customer)), customer];
    if (cleared.has(customer)) return undefined;
    for (const member of this.membersOf(year, customer)) {
      const loop = this.loopFrom(year, member.get(memberNumber), [...path, customer], cleared);
      if (loop) return loop;
    }
    cleared.add(customer);
    return undefined;
  }

  holderOf(year: number, customer: string): string {
    const next = this.combinedInto.get(`${year}|${customer}`);
    return next ? this.holderOf(year, next) : customer;
  }
}
