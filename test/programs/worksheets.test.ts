import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { emptyWorksheet } from "../../src/addin/sheets/empty-worksheet.js";
import { contextOf } from "../../src/core/calculation/context.js";
import { carriedOver } from "../../src/core/calculation/next-year.js";
import { inputColumns } from "../../src/core/calculation/program.js";
import { Figures } from "../../src/core/tables/figures.js";
import { columnIndex } from "../../src/core/tables/grid.js";
import { Row } from "../../src/core/tables/row.js";
import { total } from "../../src/core/values/decimal.js";
import { worksheetPage } from "../../src/core/worksheets/page.js";
import { worksheetsOf } from "../../src/core/worksheets/worksheet.js";
import { worksheetSheet } from "../../src/files/worksheet-cells.js";
import { writeWorksheetsPdf } from "../../src/files/worksheet-pdf.js";
import { writeWorkbook } from "../../src/files/write-workbook.js";
import { programById, PROGRAMS } from "../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { whatIf } from "../../src/programs/crops/what-if.js";
import { calculated, scratchFile } from "../support/calculation.js";
import { describeLibreOffice, recalculated } from "../support/libreoffice.js";
import { TWO_FARMS } from "./two-farms.js";

const figures = new Figures(SAMPLE_FIGURES);
const worksheets = (id, rows) => worksheetsOf(programById(id), calculated(id, rows), figures);
const linesOf = ({ tables, notes }) => [
  ...tables.flatMap(({ headers, rows }) => [
    headers.filter(Boolean).join(" | "),
    ...rows.map(({ cells }) =>
      cells
        .map(({ text, note }) => (note ? `${text} (${note})` : text))
        .filter(Boolean)
        .join(" | "),
    ),
  ]),
  ...notes,
];
const lines = (id, rows) => worksheets(id, rows).flatMap((one) => linesOf(worksheetPage(one)));

it("lays out the two-farm ARC-IC case, with its years, floor, and dropped values", () => {
  const [page, ...others] = worksheets("arc-ic", TWO_FARMS).map(worksheetPage);
  expect([page.amount, others]).toEqual(["$19,166", []]);
  expect(page.subject).toMatch(
    /^Sample Producer 1 \(900000001\) · Cass, North Dakota.* · farms 2417 and 3088 · approved 09.28.2016$/,
  );
  expect(linesOf(page)).toEqual(
    expect.arrayContaining([
      "T-yield | Floor | 2011 | 2012 | 2013 | 2014 | 2015 | Olympic average",
      "2417 Corn: yield, bu an acre | 148 | 103.6 | 150 | 96 (uses 103.6) | 160 | 152 | 158",
      "= revenue, $ an acre | 933.00 (high) | 713.80 | 713.60 | 562.40 (low) | 584.60 | 670.67",
      "= revenue, $ an acre | 412.50 | 518.40 (high) | 403.00 | 353.50 | 304.30 (low) | 389.67",
      "= revenue, $ an acre | 362.00 | 404.04 (high) | 322.89 | 329.45 | 291.50 (low) | 338.11",
      "Total | 610.00 | 316,726.70 | 243,399.00",
      "2417 Corn | 310.50 | 65% | 201.825 | 100% | 47.52 | 9,591",
      "Total | 19,166",
    ]),
  );
});

it("keeps the fields of 2-ARCPLC 281 E, with footnotes where the rate is zero", () => {
  const row = { ...programById("arc-co").sample[0], base_acres: "100", cropland_reported: "Yes" };
  const rows = [row, { ...row, crop: "Soybeans" }];
  const text = lines("arc-co", rows).join("\n");
  expect(worksheets("arc-co", rows)[0].subject).toMatch(/approved 06.15.2016 · cropland reported: Yes/);
  // 535.52 less 150 x 3.36 is 31.52, on 85 acres.
  for (const field of [
    /MYA price \(2016 Corn\) \| 3.36/,
    /Loan rate \(2016 Corn\) \| 1.95/,
    /Maximum rate.* \| 62.27/,
    /Shortfall.* \| 31.52 \| 0.00/,
    /payment acres \| 85/,
    /Payment, \$ \| 2,679 \| 0/,
    /Footnote 1, Soybeans: Actual crop revenue is not below/,
    /Footnote 2, Soybeans: At least one figure/,
  ])
    expect(text).toMatch(field);
  expect(lines("plc", [{ ...row, crop: "Soybeans" }]).join()).toMatch(/Footnote 1, Soybeans: The effective price/);
});

it("shows the pilot's two yields side by side, and a dairy's periods", () => {
  expect(lines("pilot-arc-co", programById("pilot-arc-co").sample.slice(0, 1))).toEqual(
    expect.arrayContaining(["Corn, ordinary | Corn, alternate", "Actual yield, bu or lb an acre | 150 | 138"]),
  );
  expect(lines("mpp", programById("mpp").sample.slice(0, 1))).toContainEqual(
    expect.stringMatching(/^Period \| Margin.* \| Coverage level.*Covered pounds.*Payment/),
  );
});

it("carries keys, shares and base into the next year, and moves the yields along", () => {
  const next = (id, rows, year) => {
    const columns = inputColumns(programById(id));
    return carriedOver(
      programById(id),
      rows.map((one) => Row.of(columns, one)),
      year,
    ).map((row) => row.toValues(columns));
  };
  const { planted_acres, production, original_approval_date, yield_5, ...kept } = TWO_FARMS[0];
  expect(next("arc-ic", [TWO_FARMS[0], { ...TWO_FARMS[1], action: "Set to zero" }], 2017)).toEqual([
    { ...kept, program_year: "2017", yield_1: "96", yield_2: "160", yield_3: "152", yield_4: yield_5 },
  ]);
  // 2018 and 2019 have the same benchmark years, 2013 to 2017.
  expect(next("arc-ic", [TWO_FARMS[0]], 2019)[0]).toMatchObject({ yield_1: "150", yield_5: "158" });
  const dairy = programById("mpp").sample[0];
  const [only, ...others] = next(
    "mpp",
    [
      { ...dairy, period: "01", stated_amount: "5" },
      { ...dairy, period: "02" },
    ],
    2017,
  );
  expect([only.production_history_lb, only.coverage_level, only.stated_amount, only.operation_number, others]).toEqual([
    undefined,
    undefined,
    undefined,
    "11",
    [],
  ]);
});

describeLibreOffice("worksheets on paper and without the add-in", () => {
  const pagesIn = (bytes, name) => {
    if (process.env.SCREENSHOTS) writeFileSync(join(process.env.SCREENSHOTS, `${name}.pdf`), bytes);
    return Number(
      /Pages: +(\d+)/.exec(spawnSync("pdfinfo", [scratchFile("page.pdf", bytes)], { encoding: "utf8" }).stdout)[1],
    );
  };
  const cellsOf = (sheet) => sheet.rows.flatMap((cells) => cells ?? []).filter(Boolean);
  const textOf = (book) => Object.values(book)[0].flat().filter(Boolean);

  it("take one page for each sample payment of every program, and for the two-farm case", async () => {
    for (const [id, rows, name = id] of [
      ...PROGRAMS.map(({ id, sample }) => [id, sample]),
      ["arc-ic", TWO_FARMS, "two-farms"],
    ]) {
      const pages = worksheets(id, rows).map(worksheetPage);
      expect(pagesIn(await writeWorksheetsPdf(pages, name, ""), name), name).toBe(pages.length);
    }
  });

  it("follow a changed input, and then say that they differ from the add-in", async () => {
    const sheets = [0, 1].map(() => worksheetSheet(worksheets("arc-ic", TWO_FARMS)[0]));
    cellsOf(sheets[1]).find(({ value }) => value === 44_250).value = 45_250;
    const files = await Promise.all(sheets.map((sheet) => writeWorkbook([sheet])));
    if (process.env.SCREENSHOTS) writeFileSync(join(process.env.SCREENSHOTS, "two-farms.xlsx"), files[0]);
    const [same, changed] = (await recalculated(files)).map(textOf);
    expect(same).toEqual(expect.arrayContaining([19_166, "uses 103.6", "high", "low", expect.stringMatching(/^✓/)]));
    // 246,759 / 610 = 404.52, so the rate is 42.01: 8,479 + 6,007 + 2,458.
    expect(changed).toEqual(
      expect.arrayContaining([
        42.01,
        16_944,
        expect.stringMatching(/^✕ Differs.*\$19,166/),
        expect.stringMatching(/446.53 − 404.52/),
      ]),
    );
  });

  it("can be started empty for every program, and filled in with its sample", async () => {
    const made = PROGRAMS.map((program) => {
      const [values] = program.sample;
      const scope = { year: Number(values.program_year), state: values.state_code, county: values.county_code };
      const line = { unit: values[program.unit.name], item: program.periods ? undefined : values[program.item.name] };
      const sheet = emptyWorksheet(program, scope, [line], figures, false);
      const row = Row.of(inputColumns(program), values);
      for (const column of inputColumns(program)) {
        const repeat = sheet.rows[3][sheet.rows[2].findLastIndex((cell) => cell?.value === column.label)];
        const [, letter, number] = /ISBLANK\(([A-Z])(\d+)/.exec(repeat.formula) ?? [];
        if (!letter) continue;
        const cell = sheet.rows[number - 1][columnIndex(letter)];
        expect(cell.value, `${program.id} ${column.name}`).toBeNull();
        if (column.kind.type !== "date") cell.value = row.toCell(column);
      }
      return {
        program,
        sheet,
        gross: total(calculated(program.id, [values]).amounts.map(({ gross }) => gross)).toNumber(),
      };
    });
    const books = await recalculated(await Promise.all(made.map(({ sheet }) => writeWorkbook([sheet]))), 0);
    expect(
      books.map((book, at) => [made[at].program.id, Math.round(Object.values(book)[0][0][7] * 100) / 100]),
    ).toEqual(made.map(({ program, gross }) => [program.id, gross]));
  });

  it("include a what-if table that follows its inputs", async () => {
    const program = programById("arc-co");
    const {
      amounts: [{ row, group }],
    } = calculated("arc-co", [{ ...program.sample[0], base_acres: "100", plc_yield: "100" }]);
    const sheets = [0, 1].map(() => whatIf.build(row, contextOf(program, group, figures)));
    sheets[1].rows.find(([label]) => /^PLC yield/.test(label))[1] = 200;
    sheets[1].rows.find(([label]) => /^County yield 3/.test(label))[1] = 1.1;
    const at70 = (await recalculated(await Promise.all(sheets.map((sheet) => writeWorkbook([sheet]))))).map((book) =>
      book["What if"].find((cells) => cells[3] === "70%").slice(4),
    );
    // At 70% of $4.79: PLC 8,500 x 0.347; ARC-CO at the cap of 62.27, and at 120% yield 535.52 - 523.07 = 12.45.
    // At 110% yield the shortfall is 535.52 - 479.48 = 56.04.
    expect(at70).toEqual([
      [3.353, 2950, 5293, 5293, 1058],
      [3.353, 5899, 5293, 5293, 4763],
    ]);
  });
});
