// Takes an amount down the ownership tree: eligibility, reductions and limits at each level. Nothing is rounded here.
import { type Determination, DETERMINATIONS } from "../core/calculation/payment-terms.js";
import { type Program, share } from "../core/calculation/program.js";
import type { Figures } from "../core/tables/figures.js";
import type { Row } from "../core/tables/row.js";
import { groupBy, pluck } from "../core/values/collections.js";
import { Decimal, exceeds, total, ZERO } from "../core/values/decimal.js";
import { InputError, invariant } from "../core/values/problems.js";
import type { Directory, Party } from "./directory.js";
import {
  attributionTerms,
  determinationApplies,
  eligibilityTests,
  limitDollars,
  passThroughExempt,
  paymentLimits,
} from "./figures.js";
import { TIERS } from "./holds.js";
import {
  croplandFactor,
  DETERMINATION_TABLES,
  NOT_FILED,
  PARTIALLY_ELIGIBLE,
  USED_ELSEWHERE,
} from "./registers/eligibility.js";
import { contributionReduction, memberNumber, substantiveChange } from "./registers/ownership.js";
import { businessType, idType, LIMITED_PARTNERSHIP, PASS_THROUGH_TYPES, passThrough } from "./registers/producers.js";

export const CAUSES = [
  ...DETERMINATIONS,
  "business_type",
  "maintenance",
  "cropland_factor",
  "member_contribution",
  "substantive_change",
  "fourth_tier",
  "limit",
  "factor",
  "under_50_cents",
  // Shown in place of the others to someone who may not read the record behind it.
  "undisclosed",
] as const;
export type Cause = (typeof CAUSES)[number];

export interface Reduction {
  readonly cause: Cause;
  readonly reason: string;
  readonly amount: Decimal;
}

/** One producer's part in an amount: what reached them, what they lost, and what they or their owners are paid. */
export interface Attribution {
  readonly customer: string;
  readonly name: string;
  readonly businessType: string;
  readonly share?: Decimal;
  readonly received: Decimal;
  readonly reductions: readonly Reduction[];
  readonly paid: Decimal;
  readonly members: readonly Attribution[];
  /** They or an owner are paid although their foreign-person determination is not met. */
  readonly isForeign?: boolean;
}

/** How much of each limit has been used, by `year|limit|holder`. */
export type Usage = Map<string, Decimal>;

export function addUsage(usage: Usage, key: string, amount: Decimal): void {
  usage.set(key, usage.get(key)?.plus(amount) ?? amount);
}

export function addAllUsage(usage: Usage, more: Usage): Usage {
  more.forEach((amount, key) => addUsage(usage, key, amount));
  return usage;
}

/** What a producer, and each member beneath, was found eligible for in what has been paid. To the cent. */
export interface Kept {
  readonly amount: Decimal;
  readonly members: ReadonlyMap<string, Kept>;
}

const HALF_CENT = new Decimal("0.005");

export interface Setting {
  readonly program: Program;
  readonly year: number;
  readonly item: string;
  readonly directory: Directory;
  readonly figures: Figures;
  /** What earlier payments used. It is read only; this one's use is added to `using`. */
  readonly used: ReadonlyMap<string, Decimal>;
  readonly using: Usage;
  readonly kept?: Kept;
}

function testsOf({ program, figures }: Setting): readonly Determination[] {
  return figures.once(["determinations", program.id], () =>
    DETERMINATIONS.filter((name) => figures.get(eligibilityTests, determinationApplies, program.id, name).value.eq(1)),
  );
}

/** The reason of highest priority, if any. */
function ineligibility(
  party: Party,
  tests: readonly Determination[],
  isPayee: boolean,
  year: number,
): Omit<Reduction, "amount"> | undefined {
  const id = party.record.get(idType);
  if (isPayee && !party.type?.ids.includes(id)) {
    return {
      cause: "business_type",
      reason: `Business type ${party.record.get(businessType)} cannot be paid under ID type ${id}`,
    };
  }
  for (const cause of tests) {
    const { column, eligible } = DETERMINATION_TABLES[cause];
    const value = party.eligibility?.peek(column) ?? NOT_FILED;
    if (!eligible.includes(value))
      return { cause, reason: party.eligibility ? `${column.label}: ${value}` : `No ${year} eligibility on file` };
  }
  return undefined;
}

/** A limited partnership is one unless it is marked otherwise. The year's own entry comes before the producer's. */
function isPassThrough({ record, eligibility }: Party, { figures, year }: Pick<Setting, "figures" | "year">): boolean {
  const type = record.get(businessType);
  const marked =
    eligibility?.peek(passThrough) ?? record.peek(passThrough) ?? (type === LIMITED_PARTNERSHIP ? "Yes" : "No");
  return (
    marked === "Yes" &&
    PASS_THROUGH_TYPES.includes(type) &&
    Boolean(figures.maybe(attributionTerms, passThroughExempt, year)?.value.eq(1))
  );
}

export function hasOwnLimit(party: Party, setting: Pick<Setting, "figures" | "year">): boolean {
  return party.type?.form !== "joint operation" && !isPassThrough(party, setting);
}

function isDoubtedAsForeign({ eligibility }: Party, { program }: Setting): boolean {
  const { column, eligible } = DETERMINATION_TABLES.foreign_person;
  const value = program.terms.doubtsForeignPersons ? eligibility?.peek(column) : undefined;
  return value !== undefined && value !== NOT_FILED && !eligible.includes(value);
}

/** The determinations that a party's members must meet. */
function ownersTests(party: Party, setting: Setting): readonly Determination[] {
  const all = testsOf(setting);
  return party.type?.form === "joint operation" || setting.program.terms.ownersFaceAll
    ? all
    : all.filter((name) => name === "agi" || (name === "actively_engaged" && isPassThrough(party, setting)));
}

interface Level {
  readonly party: Party;
  /** Their row among the members of the level above. */
  readonly membership?: Row;
  readonly tier: number;
  readonly tests: readonly Determination[];
  /** Limits that a level above has already been held to, which a combined member must not use twice. */
  readonly holders: readonly string[];
  readonly kept?: Kept;
}

function attributeAt(level: Level, received: Decimal, setting: Setting, maintenance?: Decimal): Attribution {
  const { party, membership, tier, tests } = level;
  const { program, year, figures, directory } = setting;
  const reductions: Reduction[] = [];
  let amount = received;
  const limitTo = (most: Decimal, cause: Cause, reason: string): void => {
    if (!exceeds(amount, most)) return;
    const kept = Decimal.max(most, ZERO);
    reductions.push({ cause, reason, amount: amount.minus(kept) });
    amount = kept;
  };

  // A finding on AGI reaches back to what was paid, where no other determination does (Notice PL-256 2 E and 3 F).
  const failsAgi =
    level.kept &&
    party.eligibility?.isFilled(DETERMINATION_TABLES.agi.column) &&
    party.eligibility.peek(DETERMINATION_TABLES.agi.column) !== NOT_FILED &&
    ineligibility(
      party,
      tests.filter((one) => one === "agi"),
      false,
      year,
    );
  const ineligible = failsAgi || ineligibility(party, tests, tier === 1, year);
  const owned = party.type?.form !== "person" && party.members.length > 0;
  const paidFor = failsAgi ? ZERO : (level.kept?.amount ?? ZERO);
  if (ineligible && (paidFor.isZero() || amount.minus(paidFor).gt(HALF_CENT)))
    limitTo(paidFor, ineligible.cause, ineligible.reason);
  if (tier === TIERS && party.type?.form !== "person")
    limitTo(ZERO, "fourth_tier", "An entity at the fourth tier of ownership");
  if (maintenance) limitTo(amount.minus(maintenance), "maintenance", "Maintenance reduction");
  if (membership?.peek(substantiveChange) === "Not Met")
    limitTo(ZERO, "substantive_change", "Substantive change: Not Met");
  const lost = membership?.peek(contributionReduction);
  if (lost) limitTo(amount.minus(amount.times(lost)), "member_contribution", "Member contribution reduction");
  if (
    tests.includes("cash_rent_tenant") &&
    party.eligibility?.peek(DETERMINATION_TABLES.cash_rent_tenant.column) === PARTIALLY_ELIGIBLE
  ) {
    const factor = party.eligibility.peek(croplandFactor);
    if (!factor)
      throw new InputError(
        `Producer ${party.customer} is a partially eligible tenant with no cropland factor.`,
        "Enter it under Eligibility.",
      );
    limitTo(amount.times(factor), "cropland_factor", `Cropland factor of ${factor.toString()}`);
  }

  const limitName = program.terms.limit?.(setting.item);
  const limitKey =
    limitName && hasOwnLimit(party, setting) && !level.holders.includes(party.holder)
      ? `${year}|${limitName}|${party.holder}`
      : undefined;
  if (limitName && limitKey && !amount.isZero()) {
    const elsewhere = USED_ELSEWHERE[limitName] && party.eligibility?.peek(USED_ELSEWHERE[limitName]);
    let left = figures.final(paymentLimits, limitDollars, year, limitName);
    for (const used of [elsewhere, setting.used.get(limitKey), setting.using.get(limitKey)])
      if (used) left = left.minus(used);
    limitTo(left, "limit", `Payment limit (${limitName})`);
  }

  const holders = limitKey && owned ? [...level.holders, party.holder] : level.holders;
  const members = (owned && !amount.isZero() ? party.members : []).map((row) => {
    const member = directory.party(year, row.get(memberNumber));
    invariant(member, "a cleared payee's members are on file");
    const kept = level.kept?.members.get(member.customer);
    const below = { party: member, membership: row, tier: tier + 1, tests: ownersTests(party, setting), holders, kept };
    return attributeAt(below, amount.times(row.get(share)), setting);
  });
  const paid = members.length > 0 ? total(members.map((member) => member.paid)) : amount;
  if (limitKey && !paid.isZero()) addUsage(setting.using, limitKey, paid);
  return {
    customer: party.customer,
    name: party.name,
    businessType: party.record.get(businessType),
    share: membership?.get(share),
    received,
    reductions,
    paid,
    members,
    isForeign: !paid.isZero() && (isDoubtedAsForeign(party, setting) || members.some((member) => member.isForeign)),
  };
}

export function attribute(payee: Party, gross: Decimal, setting: Setting, maintenance?: Decimal): Attribution {
  return attributeAt(
    { party: payee, tier: 1, tests: testsOf(setting), holders: [], kept: setting.kept },
    gross,
    setting,
    maintenance,
  );
}

/** One tree for an amount that was attributed in several parts. */
export function combine(parts: readonly [Attribution, ...Attribution[]]): Attribution {
  if (parts.length === 1) return parts[0];
  const reductions = groupBy(
    parts.flatMap((part) => part.reductions),
    ({ reason }) => reason,
  ).values();
  return {
    ...parts[0],
    received: total(pluck(parts, "received")),
    paid: total(pluck(parts, "paid")),
    reductions: Array.from(reductions, (same) => ({ ...same[0], amount: total(pluck(same, "amount")) })),
    members: Array.from(
      groupBy(
        parts.flatMap((part) => part.members),
        ({ customer }) => customer,
      ).values(),
      combine,
    ),
  };
}

export function reductionsIn(tree: Attribution): Reduction[] {
  return [...tree.reductions, ...tree.members.flatMap(reductionsIn)];
}
