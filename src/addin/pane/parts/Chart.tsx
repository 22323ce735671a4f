import type { ReactElement } from "react";
import { cellText, type Grid, isBlank } from "../../../core/tables/grid.js";
import type { SheetChart } from "../../../core/tables/sheet.js";
import { groupBy, range } from "../../../core/values/collections.js";

export interface Series {
  readonly name: string;
  readonly values: readonly number[];
}

export interface ChartProps {
  readonly title: string;
  readonly type: SheetChart["type"];
  readonly axis: string;
  readonly categories: readonly string[];
  readonly series: readonly Series[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [320, 230, 52, 14, 8, 36];
const MOST_BARS = 15;
/** Each line has its own dashes as well as its own colour. */
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3"];

function strokeOf(at: number): { stroke: string; strokeDasharray?: string } {
  return { stroke: `var(--series-${at % DASHES.length})`, strokeDasharray: DASHES[at % DASHES.length] };
}

/** A round step that reaches `most` in four. */
function gridStep(most: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(4, most) / 4));
  return unit * ([1, 2, 2.5, 5].find((multiple) => unit * multiple * 4 >= most) ?? 10);
}

function roughly(dollars: number): string {
  return `$${dollars.toLocaleString("en-US", { notation: dollars >= 100_000 ? "compact" : "standard", maximumFractionDigits: dollars >= 1_000_000 ? 1 : 0 })}`;
}

function Lines({ title, axis, categories, series }: ChartProps): ReactElement {
  const step = gridStep(Math.max(...series.flatMap(({ values }) => values)));
  const x = (index: number): number => LEFT + (index * (WIDTH - LEFT - RIGHT)) / Math.max(1, categories.length - 1);
  const y = (value: number): number => HEIGHT - BOTTOM - (value / (4 * step)) * (HEIGHT - TOP - BOTTOM);
  const labelEvery = Math.ceil(categories.length / 6);
  return (
    <svg
      className="chart"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${title}. The figures are in the sheet.`}
    >
      {range(0, 4).map((line) => (
        <g key={line}>
          <line x1={LEFT} x2={WIDTH - RIGHT} y1={y(line * step)} y2={y(line * step)} />
          <text x={LEFT - 4} y={y(line * step) + 4} textAnchor="end">
            {roughly(line * step)}
          </text>
        </g>
      ))}
      {categories.map(
        (text, index) =>
          index % labelEvery === 0 && (
            <text key={index} x={x(index)} y={HEIGHT - BOTTOM + 15} textAnchor="middle">
              {text}
            </text>
          ),
      )}
      <text x={(LEFT + WIDTH) / 2} y={HEIGHT - 4} textAnchor="middle">
        {axis}
      </text>
      {series.map(({ name, values }, at) => (
        <polyline
          key={name}
          fill="none"
          strokeWidth={2}
          {...strokeOf(at)}
          points={values.map((value, index) => `${x(index)},${y(value)}`).join(" ")}
        />
      ))}
    </svg>
  );
}

/** Rows of one name share a bar, and the longest bars come first. */
function Bars({ title, categories, series }: ChartProps): ReactElement {
  const add = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
  const all = Array.from(
    groupBy([...categories.keys()], (index) => categories[index] ?? ""),
    ([name, indexes]) => {
      const parts = series.map(({ values }) => Math.max(0, add(indexes.map((index) => values[index] ?? 0))));
      return { name, parts, sum: add(parts) };
    },
  ).sort((a, b) => b.sum - a.sum);
  const [bars, left, pitch] = [all.slice(0, MOST_BARS), 100, 20];
  const scale = (WIDTH - left - 52) / Math.max(1, bars[0]?.sum ?? 0);
  return (
    <>
      <svg className="chart" viewBox={`0 0 ${WIDTH} ${bars.length * pitch + 4}`} role="img" aria-label={title}>
        {bars.map(({ name, parts, sum }, index) => (
          <g key={name} transform={`translate(${left} ${index * pitch + 2})`}>
            <text x={-4} y={11} textAnchor="end">
              {name.length > 15 ? `${name.slice(0, 14)}…` : name}
            </text>
            {parts.map((part, at) => (
              <rect
                key={at}
                x={add(parts.slice(0, at)) * scale}
                width={part * scale}
                height={14}
                fill={strokeOf(at).stroke}
                stroke="var(--paper)"
              />
            ))}
            <text x={sum * scale + 4} y={11}>
              {roughly(sum)}
            </text>
          </g>
        ))}
      </svg>
      {all.length > bars.length && (
        <p className="quiet">
          The chart shows the largest {bars.length} of {all.length}.
        </p>
      )}
    </>
  );
}

export function Chart(props: ChartProps): ReactElement {
  const isLine = props.type === "line";
  return (
    <>
      {isLine ? <Lines {...props} /> : <Bars {...props} />}
      <ul className="legend">
        {props.series.map(({ name }, at) => (
          <li key={name}>
            <svg width={isLine ? 28 : 10} height={10} aria-hidden="true">
              {isLine ? (
                <polyline points="0,5 28,5" strokeWidth={2} {...strokeOf(at)} />
              ) : (
                <rect width={10} height={10} fill={strokeOf(at).stroke} />
              )}
            </svg>{" "}
            {name}
          </li>
        ))}
      </ul>
    </>
  );
}

/** A sheet's chart, from its header row and the rows under it. */
export function chartProps(
  { title, type, categories, series, rowCount }: SheetChart,
  [headers = [], ...all]: Grid["rows"],
): ChartProps {
  const rows = all.slice(0, rowCount).filter((cells) => !isBlank(cells[categories]));
  return {
    ...{ title, type, axis: cellText(headers[categories]) },
    categories: rows.map((cells) => cellText(cells[categories])),
    series: series.map((column) => ({
      name: cellText(headers[column]),
      values: rows.map((cells) => Number(cells[column]) || 0),
    })),
  };
}
