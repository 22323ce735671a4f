/** In the order of priority in which reasons are reported (2-MPP 162 C, then as assumed). */
export const DETERMINATIONS = [
  "fraud",
  "conservation_compliance",
  "controlled_substance",
  "ad_1026",
  "foreign_person",
  "actively_engaged",
  "agi",
  "cash_rent_tenant",
] as const;
export type Determination = (typeof DETERMINATIONS)[number];

/** How a program's gross amounts become net. */
export interface PaymentTerms {
  /** Its table of determinations. */
  readonly determinations: readonly Determination[];
  /** Owners of a legal entity face all of them, and not the AGI test alone. */
  readonly ownersFaceAll?: boolean;
  /** The statute bars foreign persons although the handbook's table has no such test, so they get a caution. */
  readonly doubtsForeignPersons?: boolean;
  /** Whoever was eligible when paid keeps that much, unless they fail the AGI test, and gets no more. Only for a program without a limit. */
  readonly keepsWhatWasPaid?: boolean;
  /** The limit that an item counts against. Programs that name the same limit share it. */
  readonly limit?: (item: string) => string;
  /** Dollars a person by limit and years, where a source gives them. */
  readonly limits?: readonly {
    readonly name: string;
    readonly years: readonly [number, number];
    readonly dollars: string;
    readonly source: string;
  }[];
  /** A factor on what is left after attribution. A year's payments are held until it is known, but for a first payment. */
  readonly factor?: {
    /** The year for which `source` gives these. */
    readonly year: number;
    readonly percent?: string;
    /** Dollars paid ahead of the factor, which it never takes back. */
    readonly firstPayment?: string;
    readonly source: string;
  };
  /** The rule that pays a producer for an item once a year, nationwide. Amounts for it on two units are both held. */
  readonly paidOnce?: string;
  /** Whose fiscal year sets the rate; an approval before `notBefore` counts as made in that fiscal year. */
  readonly sequestration:
    | { readonly by: "approval"; readonly notBefore?: number }
    | { readonly by: "program year" | "program year or later approval" | "none" };
  /** Years in which funds are allotted by county, and not nationally. */
  readonly countyFunds?: readonly number[];
  /** Commodity codes of the Standard Payment File, where a source gives them. */
  readonly commodityOf?: (item: string) => { readonly name: string; readonly code?: string };
}
