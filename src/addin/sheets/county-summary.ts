import type { Figures } from "../../core/tables/figures.js";
import type { CountyTotals } from "../../api/routes/worksheets.js";
import { type Cell, cellText, isBlank } from "../../core/tables/grid.js";
import { countyName, placeName } from "../../core/tables/places.js";
import { moneyFormat, resultColumn, type SheetSpec } from "../../core/tables/sheet.js";
import { InputError } from "../../core/values/problems.js";
import { listOf, plural } from "../../core/values/text.js";
import { programById } from "../../programs/catalog.js";
import { positionsOf } from "./layout.js";
import type { Runtime } from "./runtime.js";

// A year's money by county and program, as a table that a PivotTable can read.

export const SUMMARY_AMOUNTS = {
  confirmed: "Confirmed",
  questioned: "Questioned",
  held: "Held",
  toCertify: "To certify",
  toSign: "To sign",
  signed: "Signed",
  overpaid: "Overpaid",
} as const;
export type SummaryAmount = keyof typeof SUMMARY_AMOUNTS;
export const SUMMARY_NAMES = Object.keys(SUMMARY_AMOUNTS) as SummaryAmount[];
/** These do not overlap, so a chart can stack them. */
export const STACKED: readonly SummaryAmount[] = ["signed", "toSign", "toCertify", "held"];
const KEYS = ["County code", "Program"];

export function countySummarySheet(
  totals: readonly CountyTotals[],
  year: number,
  place: string,
  figures: Figures,
): SheetSpec {
  const title = `${year} payments by county, ${placeName(place, figures)}`;
  const leading = [
    resultColumn("Year", 7),
    resultColumn("State", 14),
    resultColumn("County code", 9, "@"),
    resultColumn("County", 18),
    resultColumn("Program", 16),
    resultColumn("Payments", 11),
  ];
  return {
    name: "Summary by county",
    tableName: "Summary",
    title,
    note: "Confirmed, Questioned and Held are gross amounts, and the others are net. To update them, choose Refresh in the pane.",
    columns: [...leading, ...Object.values(SUMMARY_AMOUNTS).map((header) => resultColumn(header, 14, moneyFormat(2)))],
    rows: totals.map((one) => [
      ...[
        year,
        placeName(one.county.slice(0, 2)),
        one.county,
        countyName(one.county, figures) ?? one.county,
        programById(one.program).name,
        one.payments,
      ],
      ...SUMMARY_NAMES.map((name) => Number(one[name])),
    ]),
    chart: {
      title,
      type: "column",
      categories: 3,
      series: STACKED.map((name) => leading.length + SUMMARY_NAMES.indexOf(name)),
    },
  };
}

/** Rows are matched by county and program, so that the user's order and own columns stay as they are. */
export async function refreshCountySummary(
  { workbook, session, library }: Runtime,
  sheetId: string,
  query: { year: number; place: string },
): Promise<string> {
  const { columns, rows } = countySummarySheet(
    await session.api("GET /summary/counties", { query }),
    query.year,
    query.place,
    library.figures.get(),
  );
  const [grid, headers] = [await workbook.read(sheetId), columns.map(({ header }) => header)];
  const top = grid.rows.findIndex((cells) => KEYS.every((key) => cells.includes(key)));
  if (top < 0)
    throw new InputError(
      `The headers ${listOf(KEYS, "and")} are no longer in the sheet.`,
      "Type them again, or make a new summary under Reports.",
    );
  const positions = positionsOf(grid, top, headers);
  const stale = new Map<string, number>();
  grid.rows.forEach((cells, row) => {
    const [county = "", program] = KEYS.map((key) => cellText(cells[positions.get(key) ?? 0]));
    if (row > top && /^\d{5}$/.test(county)) stale.set([county, program].join(), row);
  });
  const first = Math.max(top, ...stale.values()) + 1;
  let free = first;
  const writes = rows.flatMap((cells) => {
    const key = KEYS.map((one) => cells[headers.indexOf(one)]).join();
    const row = stale.get(key) ?? free++;
    stale.delete(key);
    return Array.from(positions, ([header, column]) => ({
      row,
      column,
      value: cells[headers.indexOf(header)] as Cell,
    }));
  });
  if (grid.rows.slice(first, free).some((cells) => !cells.every(isBlank)))
    throw new InputError(
      `The table needs ${plural(free - first, "more row")}, and something is typed under it.`,
      "Move that further down, then refresh again.",
      { row: first + 1 },
    );
  await workbook.write(sheetId, writes, [...stale.values()]);
  return `The summary is up to date, with ${plural(rows.length, "row")}.`;
}
