import { Readable } from "node:stream";
import type { SheetCell, SheetSpec } from "../../core/tables/sheet.js";
import { dayOf, formatDate } from "../../core/values/dates.js";
import type { WorksheetPage } from "../../core/worksheets/page.js";
import { sheetToCsv } from "../../files/write-csv.js";
import { Refused } from "./refusals.js";
import type { Clock, Download } from "./services.js";

export interface Page<T> {
  readonly items: readonly T[];
  readonly next?: string;
}

export type Pager<T> = (after?: string) => Promise<Page<T>>;

/** Text a page at a time. The first is fetched at once, so that a refusal still gets its status. */
export async function streamed<T>(
  pageAfter: Pager<T>,
  write: (items: readonly T[], first: boolean) => string,
): Promise<Readable> {
  let page = await pageAfter();
  const opening = write(page.items, true);
  return Readable.from(
    (async function* (): AsyncGenerator<string> {
      yield opening;
      while (page.next !== undefined) {
        page = await pageAfter(page.next);
        yield write(page.items, false);
      }
    })(),
  );
}

const MOST_ROWS = { pdf: 20_000, xlsx: 100_000 } as const;

export async function gather<T>(pageAfter: Pager<T>, format: keyof typeof MOST_ROWS): Promise<T[]> {
  const items: T[] = [];
  for (let page: Page<T> | undefined; !page || page.next !== undefined;) {
    page = await pageAfter(page?.next);
    items.push(...page.items);
    if (items.length > MOST_ROWS[format]) {
      throw new Refused(
        413,
        `This has more than the ${MOST_ROWS[format].toLocaleString("en-US")} rows that a .${format} file may have.`,
        "Choose a county or a program, or download it as CSV.",
      );
    }
  }
  return items;
}

type Rows = readonly SheetCell[];

/** A table as CSV, which is streamed, or as a PDF or workbook, which is built whole. */
export async function download(
  name: string,
  format: "csv" | "pdf" | "xlsx",
  clock: Clock,
  sheet: Omit<SheetSpec, "rows">,
  pageAfter: Pager<Rows>,
): Promise<Download> {
  const today = dayOf(clock());
  const fileName = `${name}-${today}.${format}`;
  if (format === "csv") {
    const header = sheetToCsv({ ...sheet, rows: [] });
    return {
      fileName,
      type: "text/csv; charset=utf-8",
      content: await streamed(pageAfter, (rows, first) =>
        sheetToCsv({ ...sheet, rows }).slice(first ? 0 : header.length),
      ),
    };
  }
  const whole = { ...sheet, rows: await gather(pageAfter, format) };
  if (format === "pdf") {
    const { writePdf } = await import("../../files/write-pdf.js");
    return {
      fileName,
      type: "application/pdf",
      content: await writePdf(whole, `FSA Payments, ${formatDate(today)}. Not an official USDA document.`),
    };
  }
  const { writeWorkbook } = await import("../../files/write-workbook.js");
  return {
    fileName,
    type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    content: await writeWorkbook([whole]),
  };
}

export async function worksheetsDownload(
  name: string,
  title: string,
  pages: readonly WorksheetPage[],
  clock: Clock,
): Promise<Download> {
  const [{ writeWorksheetsPdf }, today] = [await import("../../files/worksheet-pdf.js"), dayOf(clock())];
  const content = await writeWorksheetsPdf(
    pages,
    title,
    `${title}, as of ${formatDate(today)}. Not an official USDA document.`,
  );
  return { fileName: `${name}-${today}.pdf`, type: "application/pdf", content };
}
