// A producer's determinations and owners are their recording county's to read. Others see only what those take off a payment.
import type { PushOutcome, RegisterRecord } from "../../api/routes/registers.js";
import { placeName } from "../../core/tables/places.js";
import type { Register } from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import { pluck } from "../../core/values/collections.js";
import { Decimal, total } from "../../core/values/decimal.js";
import { covers, type User } from "../../core/values/users.js";
import type { Cause } from "../../payments/attribution.js";
import { partiesIn, type Determination, type Tree } from "../../payments/determination.js";
import { UNDETERMINED } from "../../payments/limit-order.js";
import type { AccountRow, PaymentRow } from "../platform/schema.js";
import type { Db } from "../platform/store.js";
import { determinationOf } from "./accounts.js";
import { linesIn, reasonFor } from "./payment-lines.js";
import { recordingCounties } from "./records.js";

/** Reductions that come from the program or the farm, and say nothing of the producer. */
const OPEN_CAUSES: readonly Cause[] = ["maintenance", "limit", "factor", "under_50_cents"];

/** The holds that the producer's own records cause all begin so. */
const PRODUCERS_HOLD = /^(Producer|Member|The members|The ownership)/;

function customersIn({
  hold = "",
  items,
}: Pick<Determination, "hold"> & { items: readonly { tree?: Tree }[] }): string[] {
  const named = PRODUCERS_HOLD.test(hold) ? (hold.match(/\d{9}/g) ?? []) : [];
  return [...named, ...items.flatMap(({ tree }) => partiesIn(tree).map(({ customer }) => customer))];
}

export class Reader {
  /** By customer: the recording county, for those who are recorded outside the user's places. */
  private constructor(private readonly elsewhere: ReadonlyMap<string, string>) {}

  static async of(
    db: Db,
    user: User,
    customers: readonly string[],
    settlements: readonly Parameters<typeof customersIn>[0][] = [],
  ): Promise<Reader> {
    const homes = covers(user, "")
      ? []
      : await recordingCounties(db, [...customers, ...settlements.flatMap(customersIn)]);
    return new Reader(
      new Map(homes.filter(({ place }) => !covers(user, place)).map(({ customer, place }) => [customer, place])),
    );
  }

  mayRead(customer: string): boolean {
    return !this.elsewhere.has(customer);
  }

  private tree(tree: Tree): Tree {
    const home = this.elsewhere.get(tree.customer);
    if (!home) return { ...tree, members: tree.members.map((member) => this.tree(member)) };
    const open = tree.reductions.filter(({ cause }) => OPEN_CAUSES.includes(cause));
    const closed = partiesIn(tree)
      .flatMap(({ reductions }) => reductions)
      .filter((one) => !open.includes(one));
    const reason = `Reduced by a record that ${placeName(home)} keeps`;
    const amount = total(closed.map((one) => new Decimal(one.amount))).toFixed(2);
    return {
      ...{ ...tree, customer: "", name: "A producer of another county", businessType: "", members: [] },
      reductions: closed.length > 0 ? [{ cause: "undisclosed", reason, amount }, ...open] : open,
    };
  }

  items<T extends { readonly tree?: Tree }>(items: readonly T[]): T[] {
    return items.map((item) => (item.tree ? { ...item, tree: this.tree(item.tree) } : item));
  }

  settlement<S extends Determination>(payee: string, settlement: S): S {
    const { hold, items } = settlement;
    // A member of another county's entity is that county's to know of.
    const about = customersIn({ hold, items: [] }).flatMap((customer) => [payee, customer]);
    const home = about.map((customer) => this.elsewhere.get(customer)).find(Boolean);
    return {
      ...settlement,
      items: this.items(items),
      hold: home ? `It is held because of a record that ${placeName(home)} keeps. Ask that office.` : hold,
    };
  }
}

type Stored = Pick<AccountRow, "customer"> & (Pick<AccountRow, "settlement"> | Pick<PaymentRow, "lines" | "reason">);

/** Accounts or payments as this user may read them. */
export async function shownTo<R extends Stored>(db: Db, user: User, rows: readonly R[]): Promise<readonly R[]> {
  if (covers(user, "")) return rows;
  const parsed = rows.map((row) => ("settlement" in row ? determinationOf(row) : { items: linesIn(row.lines) }));
  const reader = await Reader.of(db, user, pluck(rows, "customer"), parsed);
  return rows.map((row, index) => {
    if ([row.customer, ...customersIn(parsed[index] ?? UNDETERMINED)].every((customer) => reader.mayRead(customer)))
      return row;
    if ("settlement" in row)
      return { ...row, settlement: JSON.stringify(reader.settlement(row.customer, determinationOf(row))) };
    const lines = reader.items(linesIn(row.lines));
    return { ...row, lines: JSON.stringify(lines), reason: reasonFor(lines, { items: lines }) };
  });
}

/** A preview saves nothing and leaves no trace, so it must not serve to look up another county's producer. */
export async function previewShownTo(
  db: Db,
  user: User,
  register: Register,
  { changes, problems }: PushOutcome,
): Promise<PushOutcome> {
  const named = ({ values }: RegisterRecord): string[] =>
    [register.producer, register.related].flatMap((column) => values[column?.name ?? ""] ?? []);
  const reader = await Reader.of(
    db,
    user,
    changes.flatMap(({ after }) => (after ? named(after) : [])),
  );
  const typedOnly = (record: RegisterRecord): RegisterRecord => ({
    ...record,
    values: Row.of(register.columns, record.values).toValues(register.columns),
  });
  return {
    problems,
    changes: changes.map((one) =>
      one.after && one.change !== "unchanged" && !named(one.after).every((customer) => reader.mayRead(customer))
        ? { ...one, after: typedOnly(one.after) }
        : one,
    ),
  };
}
