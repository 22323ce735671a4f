// Everything built from this file is made up: the county, the producers and their figures.
import type { Column } from "../tables/columns.js";
import type { RowValues } from "../tables/row.js";

/** A code that no real county has, so that no sample can be mistaken for a real record. */
export const SAMPLE_COUNTY = { state: "38", county: "998", name: "Sample County (made up)" } as const;

export const SAMPLE_PLACE: RowValues = { state_code: SAMPLE_COUNTY.state, county_code: SAMPLE_COUNTY.county };

/** Values for a record that belongs to a sample producer. */
export function ofSampleProducer(producer: number, values: RowValues): RowValues {
  return { ...values, customer_number: sampleProducer(producer).customer_number ?? "" };
}

export function sampleProducer(number: number | string): RowValues {
  return { customer_number: String(900_000_000 + Number(number)), producer_name: `Sample Producer ${number}` };
}

/** Rows from lines of values; the customer column holds a sample producer's short number, and `_` is a space. */
export function sampleRows(
  year: number,
  columns: readonly Column[],
  lines: readonly string[],
  shared: RowValues = {},
): RowValues[] {
  return lines.map((line) => {
    const cells = line.split(" ");
    const values = columns.map(({ name }, at) => [name, cells[at] ?? ""] as const).filter(([, value]) => value !== "-");
    const own = Object.fromEntries(values.map(([name, value]) => [name, value.replaceAll("_", " ")]));
    const place = { program_year: String(year), state_code: SAMPLE_COUNTY.state, county_code: SAMPLE_COUNTY.county };
    return { ...place, ...shared, ...own, ...sampleProducer(own.customer_number ?? 0) };
  });
}
