// What an account is owed or owes: its settlement against what has been signed (2-ARCPLC 266 E).
import { addCents, asCents, centsText, NO_CENTS, toCents, type Cents } from "../../core/values/money.js";
import { partiesIn, reasonsOf, type Amounts, type ItemNet, type Tree } from "../../payments/determination.js";

export const AMOUNT_NAMES = ["gross", "reduction", "sequestration", "net"] as const;

/** A crop's or period's part in a payment, with the attribution that it was issued under. */
export interface PaymentLine extends Amounts {
  readonly item: string;
  readonly tree?: Tree;
}

export function linesIn(json: string): PaymentLine[] {
  return JSON.parse(json) as PaymentLine[];
}

export function sumOf(lines: readonly Amounts[], name: keyof Amounts): Cents {
  return addCents(lines.map((line) => toCents(line[name])));
}

function combined(first: readonly PaymentLine[], second: readonly PaymentLine[], sign: 1 | -1): PaymentLine[] {
  const items = [...new Set([...first, ...second].map(({ item }) => item))];
  return items.flatMap((item) => {
    const [own, other] = [first, second].map((lines) => lines.filter((line) => line.item === item)) as [
      PaymentLine[],
      PaymentLine[],
    ];
    const [gross = NO_CENTS, reduction = NO_CENTS, sequestration = NO_CENTS, net = NO_CENTS] = AMOUNT_NAMES.map(
      (name) => asCents(sumOf(own, name) + sign * sumOf(other, name)),
    );
    if (gross === 0 && reduction === 0 && net === 0) return [];
    // A line's tree is of the whole item, so the later one stands for both.
    const { tree } = (sign === -1 ? own[0] : (other[0] ?? own[0])) ?? {};
    return [
      {
        item,
        gross: centsText(gross),
        reduction: centsText(reduction),
        sequestration: centsText(sequestration),
        net: centsText(net),
        tree,
      },
    ];
  });
}

/** What is determined, less what is signed. */
export function unpaidLines(items: readonly ItemNet[], signed: readonly PaymentLine[]): PaymentLine[] {
  if (signed.length > 0) return combined(items, signed, -1);
  return items.map(({ item, gross, reduction, sequestration, net, tree }) => ({
    item,
    gross,
    reduction,
    sequestration,
    net,
    tree,
  }));
}

export function withLines(signed: readonly PaymentLine[], lines: readonly PaymentLine[]): PaymentLine[] {
  return combined(signed, lines, 1);
}

export function sameAmounts(first: readonly PaymentLine[], second: readonly PaymentLine[]): boolean {
  const spelled = (lines: readonly PaymentLine[]): string =>
    lines
      .map((line) => [line.item, ...AMOUNT_NAMES.map((name) => line[name])].join())
      .sort()
      .join(";");
  return spelled(first) === spelled(second);
}

export function sameMembers(first: readonly PaymentLine[], second: readonly PaymentLine[]): boolean {
  const spelled = (lines: readonly PaymentLine[]): string =>
    lines
      .flatMap(({ item, tree }) =>
        partiesIn(tree)
          .slice(1)
          .map(({ customer, paid }) => [item, customer, paid].join()),
      )
      .sort()
      .join(";");
  return spelled(first) === spelled(second);
}

/** Why a payment is less than its gross, or why there is an overpayment. */
export function reasonFor(
  lines: readonly PaymentLine[],
  { items }: { readonly items: readonly Pick<ItemNet, "tree">[] },
): string {
  const lowered = sumOf(lines, "gross") < 0 ? ["The gross amount was lowered"] : [];
  return [...lowered, ...(sumOf(lines, "reduction") > 0 ? reasonsOf(items) : [])].join("; ");
}
