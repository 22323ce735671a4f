import type { ReactElement } from "react";
import type { ExplainedOperand, ExplainedStep } from "../../../core/calculation/explain.js";
import { LinkButton } from "./controls.js";
import { Facts, Fold, Line } from "./page.js";

interface Props {
  readonly steps: readonly ExplainedStep[];
  /** Gives an input's cell address, and goes to it. */
  readonly cells?: { address(operand: ExplainedOperand): string; jump(operand: ExplainedOperand): void };
}

function Operand({
  operand,
  cells,
}: {
  readonly operand: ExplainedOperand;
  readonly cells: Props["cells"];
}): ReactElement {
  const { label, value, source, status } = operand;
  return (
    <li>
      {label}: <strong>{value}</strong>{" "}
      {source && <span className="quiet">({status === "final" ? source : `${status}; ${source}`})</span>}
      {!source && cells && <LinkButton onClick={() => cells.jump(operand)}>Go to {cells.address(operand)}</LinkButton>}
    </li>
  );
}

/** Each step with its figure; opening one shows its working, rounding, rule and inputs. The last is open. */
export function Steps({ steps, cells }: Props): ReactElement {
  return (
    <ol className="steps">
      {steps.map((step, index) => (
        <li key={index}>
          <Fold title={<Line label={step.label}>{step.shown}</Line>} open={index === steps.length - 1}>
            <Facts
              facts={[
                ["Formula", step.formula],
                ["Working", step.working],
                ["Rounding", step.rounding],
                ["Rule", step.rule],
              ]}
            />
            {step.operands.length > 0 && (
              <ul className="operands">
                {step.operands.map((operand, at) => (
                  <Operand key={at} operand={operand} cells={cells} />
                ))}
              </ul>
            )}
          </Fold>
        </li>
      ))}
    </ol>
  );
}
