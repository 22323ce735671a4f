// The Estimated Calculated Payment Report (2-ARCPLC 281), for any program: its fields are the calculation's own.
import { accountId, isRecordable, type Amount } from "../calculation/amounts.js";
import type { Calculation } from "../calculation/calculate.js";
import { distinctBy, groupBy } from "../values/collections.js";
import { formatDate, type IsoDate } from "../values/dates.js";
import { total } from "../values/decimal.js";
import { labelOf, operandsOf, shownValue, stepsOf, type Named } from "../calculation/explain.js";
import type { Figures } from "../tables/figures.js";
import { formatMoney } from "../values/money.js";
import { placeName } from "../tables/places.js";
import { isError } from "../values/problems.js";
import {
  approvalDate,
  croplandReported,
  itemLabel,
  manualReason,
  producerName,
  type Program,
} from "../calculation/program.js";
import { resultColumn, type SheetSpec } from "../tables/sheet.js";

type Line = [item: string, field: string, value: string, footnotes?: string];

function amountLines(program: Program, amount: Amount, figures: Figures): Line[] {
  const { item, term, gross, basis, estimate, row } = amount;
  const steps = stepsOf(term && basis === "calculated" ? [term] : []);
  const background =
    steps.length > 0 ? (program.background?.(row, figures) ?? []).filter((one) => one?.type === "figure") : [];
  const fields: Named[] = [
    ...background,
    ...steps.flatMap((step) => [...operandsOf(step).filter(({ type }) => type !== "step"), step]),
  ];
  const marks = (named: Named): string =>
    (program.footnotes ?? [])
      .flatMap(({ applies }, index) => (named.type === "step" && applies(named, named === term) ? [index + 1] : []))
      .join(", ");
  const label = {
    calculated: "Calculated payment",
    manual: `Manual amount: ${row.peek(manualReason)}`,
    zeroed: "Set to zero",
    deleted: "Deleted",
  }[basis];
  const last = steps.at(-1);
  return [
    ...distinctBy(
      fields.filter((one) => one !== last),
      (one) => `${labelOf(one)}|${one.type === "input" ? one.row : shownValue(one)}`,
    ).map((one): Line => [itemLabel(item), labelOf(one), shownValue(one), marks(one)]),
    [itemLabel(item), estimate ? `${label} (figures not final)` : label, formatMoney(gross), last && marks(last)],
  ];
}

function accountLines(program: Program, amounts: readonly [Amount, ...Amount[]], figures: Figures): Line[] {
  const [{ year, county, group }] = amounts;
  const reported = group.map((row) => row.peek(croplandReported)).find(Boolean);
  return [
    ["", "Program year", String(year)],
    ["", "County and State", placeName(county, figures)],
    ...(program.columns.includes(approvalDate)
      ? [["", "Approved contract", group.some((row) => row.isFilled(approvalDate)) ? "Y" : "N"] satisfies Line]
      : []),
    ...(program.columns.includes(croplandReported)
      ? [["", "Cropland reported", reported?.[0] ?? "Not given"] satisfies Line]
      : []),
    ...amounts.flatMap((amount) => amountLines(program, amount, figures)),
    ["", "Total calculated payment", formatMoney(total(amounts.map(({ gross }) => gross)))],
  ];
}

/** Needs a calculation made with `keepSteps`. */
export function estimateSheet(
  program: Program,
  { amounts, problems }: Calculation,
  figures: Figures,
  today: IsoDate,
): SheetSpec {
  const rows = [...groupBy(amounts.filter(isRecordable), accountId).values()].flatMap((own) => {
    const [{ unit, customer, row }] = own;
    return accountLines(program, own, figures).map(([item, field, value, marks]) => [
      unit,
      row.peek(producerName) ?? customer,
      item,
      field,
      value,
      marks ?? "",
    ]);
  });
  const used = (number: number): boolean => rows.some((row) => row[5]?.split(", ").includes(String(number)));
  const footnotes = (program.footnotes ?? []).flatMap(({ text }, index) =>
    used(index + 1) ? [["", "", `Footnote ${index + 1}`, text]] : [],
  );
  const paid = new Set(amounts.flatMap(({ group }) => group.map(({ number }) => number)));
  const missing = problems
    .filter((problem) => isError(problem) && !paid.has(problem.row))
    .map(({ row, message }) => ["", "", `Row ${row} left out`, message]);
  return {
    name: "Estimated payments",
    title: `Estimated Calculated Payment Report: ${program.name}`,
    note: `As of ${formatDate(today)}. Gross amounts, before eligibility, limits and sequestration.`,
    columns: [
      resultColumn(program.unit.label, 10),
      resultColumn("Producer", 26),
      resultColumn(program.item.label, 18),
      resultColumn("Field", 62),
      resultColumn("Value", 34),
      resultColumn("Footnote", 10),
    ],
    rows: [...rows, ...footnotes, ...missing],
  };
}
