import type { ReactElement } from "react";
import { Decimal, formatPercent, total } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { itemLabel } from "../../../core/calculation/program.js";
import { BUSINESS_TYPES } from "../../../payments/registers/producers.js";
import type { Amounts, ItemNet, Determination, Tree } from "../../../payments/determination.js";
import { Flag, Fold, Line } from "./page.js";

export function sumOf(items: readonly Amounts[], name: keyof Amounts): Decimal {
  return total(items.map((item) => new Decimal(item[name])));
}

function Ownership({ tree: { reductions, members } }: { readonly tree: Tree }): ReactElement {
  return (
    <ul className="tree">
      {reductions.map(({ reason, amount }) => (
        <li key={reason}>
          <Line label={reason}>−{formatMoney(amount)}</Line>
        </li>
      ))}
      {members.map((member) => (
        <li key={member.customer}>
          <Line
            label={
              <>
                {member.name || member.customer}{" "}
                <span className="quiet">
                  {[
                    formatPercent(new Decimal(member.share ?? 1)),
                    BUSINESS_TYPES[member.businessType]?.name.toLowerCase(),
                  ]
                    .filter(Boolean)
                    .join(", ")}
                </span>
              </>
            }
          >
            {formatMoney(member.received)}
          </Line>
          {member.reductions.length + member.members.length > 0 && <Ownership tree={member} />}
        </li>
      ))}
    </ul>
  );
}

function Item({
  item: { item, gross, reduction, sequestration, net, rate, fiscalYear, tree },
}: {
  readonly item: ItemNet;
}): ReactElement {
  return (
    <div className="net">
      <Line label={`${itemLabel(item)}, gross`}>{formatMoney(gross)}</Line>
      {tree && <Ownership tree={tree} />}
      {Number(reduction) !== 0 && <Line label="Reductions in all">−{formatMoney(reduction)}</Line>}
      {fiscalYear && (
        <Line label={`Sequestration, ${formatPercent(new Decimal(rate))} for fiscal ${fiscalYear}`}>
          −{formatMoney(sequestration)}
        </Line>
      )}
      <strong>
        <Line label="Net">{formatMoney(net)}</Line>
      </strong>
    </div>
  );
}

interface Props {
  readonly settlement: Determination;
  readonly label: string;
  readonly signed?: string;
  readonly open?: boolean;
}

/** A net amount, which opens to why it is less than the gross, down the ownership tree. */
export function NetFold({ settlement: { hold, items }, label, signed = "0", open }: Props): ReactElement {
  if (hold) return <Flag title="Held.">{hold}</Flag>;
  const net = sumOf(items, "net");
  const doubts = [...new Set(items.flatMap(({ caution }) => caution ?? []))];
  const balance = net.minus(signed);
  return (
    <Fold open={open || doubts.length > 0} title={<Line label={label}>{formatMoney(net)}</Line>}>
      {doubts.map((text) => (
        <Flag key={text} title="Caution.">
          {text}
        </Flag>
      ))}
      {items.map((item) => (
        <Item key={item.item} item={item} />
      ))}
      {Number(signed) !== 0 && (
        <div className="net">
          <Line label="Already signed">{formatMoney(signed)}</Line>
          <Line label={balance.isNegative() ? "Overpayment" : "Still to pay"}>{formatMoney(balance.abs())}</Line>
        </div>
      )}
    </Fold>
  );
}
