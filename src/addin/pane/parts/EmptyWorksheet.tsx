import { type ReactElement, useState } from "react";
import type { Program } from "../../../core/calculation/program.js";
import type { WorksheetLine } from "../../sheets/empty-worksheet.js";
import { Actions, Button, Select, TaskButton } from "./controls.js";
import { TextInput } from "./inputs.js";
import { useRuntime, useScope } from "./hooks.js";
import { Fold } from "./page.js";

/** Asks which farms and crops a worksheet is for, since its prices and its lines depend on them. */
export function EmptyWorksheet({ program }: { readonly program: Program }): ReactElement {
  const [runtime, scope] = [useRuntime(), useScope()];
  const items = program.periods ? [] : (program.item.kind.choices ?? []).map(String);
  const [lines, setLines] = useState<readonly WorksheetLine[]>([
    { unit: "", item: items[0] && program.sample[0]?.[program.item.name] },
  ]);
  const change = (at: number, to: Partial<WorksheetLine>): void =>
    setLines(lines.map((line, index) => (index === at ? { ...line, ...to } : line)));

  const insert = async (): Promise<void> => {
    const { workbook, library, live } = runtime;
    const { emptyWorksheet } = await import("../../sheets/empty-worksheet.js");
    await library.need([scope.state]);
    // Only a program that calculates a producer's farms together has more than one on a worksheet.
    const own = lines.map((line) => (program.wholeGroup ? line : { ...line, unit: lines[0]?.unit ?? "" }));
    await workbook.addSheet(emptyWorksheet(program, scope, own, library.figures.get(), workbook.hasFunctions()));
    await live.update();
    runtime.show("review");
  };

  return (
    <Fold title="An empty worksheet for one producer">
      {lines.map(({ unit, item }, at) => (
        <div key={at} className="pair">
          {at === 0 || program.wholeGroup ? (
            <TextInput
              label={`${program.unit.label}${at > 0 ? ` ${at + 1}` : ""}`}
              value={unit}
              onChange={(to) => change(at, { unit: to })}
            />
          ) : (
            <span />
          )}
          {item && (
            <Select
              label={`${program.item.label}${at > 0 ? ` ${at + 1}` : ""}`}
              value={item}
              options={items}
              onChange={(to) => change(at, { item: to })}
            />
          )}
        </div>
      ))}
      <Actions>
        <TaskButton
          doing="Inserting the worksheet"
          disabled={lines.some(({ unit }, at) => !unit.trim() && (at === 0 || program.wholeGroup))}
          task={insert}
        >
          Insert worksheet
        </TaskButton>
        {items.length > 1 && (
          <Button onClick={() => setLines([...lines, lines.at(-1) as WorksheetLine])}>Add a line</Button>
        )}
      </Actions>
    </Fold>
  );
}
