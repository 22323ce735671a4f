import type { ReactElement } from "react";
import { range } from "../../../core/values/collections.js";
import type { SheetChart, SheetSpec } from "../../../core/tables/sheet.js";
import type { View } from "../../sheets/runtime.js";
import { Page } from "../parts/page.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [320, 230, 52, 14, 8, 36];

/** Each series has its own dashes as well as its own colour. */
const STROKES = [
  { stroke: "#1b4f72", strokeDasharray: undefined },
  { stroke: "#b35900", strokeDasharray: "7 3" },
  { stroke: "#2e7d32", strokeDasharray: "2 3" },
  { stroke: "#7b3294", strokeDasharray: "9 3 2 3" },
] as const;

/** A round step that reaches `most` in four. */
function gridStep(most: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(4, most) / 4));
  return unit * ([1, 2, 2.5, 5].find((multiple) => unit * multiple * 4 >= most) ?? 10);
}

function Chart({
  sheet: { rows: all, columns },
  chart,
}: {
  readonly sheet: SheetSpec;
  readonly chart: SheetChart;
}): ReactElement {
  const rows = all.slice(0, chart.rowCount);
  const step = gridStep(Math.max(...rows.flatMap((row) => chart.series.map((column) => Number(row[column])))));
  const x = (index: number): number => LEFT + (index * (WIDTH - LEFT - RIGHT)) / Math.max(1, rows.length - 1);
  const y = (value: number): number => HEIGHT - BOTTOM - (value / (4 * step)) * (HEIGHT - TOP - BOTTOM);
  const labelEvery = Math.ceil(rows.length / 6);
  return (
    <>
      <svg
        className="chart"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`${chart.title}. The figures are in the sheet.`}
      >
        {range(0, 4).map((line) => (
          <g key={line}>
            <line x1={LEFT} x2={WIDTH - RIGHT} y1={y(line * step)} y2={y(line * step)} />
            <text x={LEFT - 4} y={y(line * step) + 4} textAnchor="end">
              ${(line * step).toLocaleString("en-US", { notation: step >= 25_000 ? "compact" : "standard" })}
            </text>
          </g>
        ))}
        {rows.map(
          (row, index) =>
            index % labelEvery === 0 && (
              <text key={index} x={x(index)} y={HEIGHT - BOTTOM + 15} textAnchor="middle">
                {String(row[chart.categories])}
              </text>
            ),
        )}
        <text x={(LEFT + WIDTH) / 2} y={HEIGHT - 4} textAnchor="middle">
          {columns[chart.categories]?.header}
        </text>
        {chart.series.map((column, at) => (
          <polyline
            key={column}
            fill="none"
            strokeWidth={2}
            {...STROKES[at % STROKES.length]}
            points={rows.map((row, index) => `${x(index)},${y(Number(row[column]))}`).join(" ")}
          />
        ))}
      </svg>
      <ul className="legend">
        {chart.series.map((column, at) => (
          <li key={column}>
            <svg width={28} height={8} aria-hidden="true">
              <polyline points="0,4 28,4" strokeWidth={2} {...STROKES[at % STROKES.length]} />
            </svg>{" "}
            {columns[column]?.header}
          </li>
        ))}
      </ul>
    </>
  );
}

export function Study({ view: { study } }: { readonly view: View }): ReactElement {
  return (
    <Page title={study?.title ?? "Chart"}>
      {study?.chart && <Chart sheet={study} chart={study.chart} />}
      <p className="quiet">{study?.note} The figures are in the new sheet.</p>
    </Page>
  );
}
