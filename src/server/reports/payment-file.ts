import type { SelectQueryBuilder } from "kysely";
import { dayOf, type IsoDate } from "../../core/values/dates.js";
import type { Figures } from "../../core/tables/figures.js";
import { formatMoney, toDollars, type Cents } from "../../core/values/money.js";
import { inRowOrder, type Problem } from "../../core/values/problems.js";
import type { Row } from "../../core/tables/row.js";
import { pluck } from "../../core/values/collections.js";
import {
  FIELD,
  FIELDS,
  isPaymentFile,
  paymentLine,
  readPaymentFile,
  type Transaction,
} from "../../files/payment-file.js";
import { readGrids } from "../../files/read.js";
import { categoryCode, categoryCodes, commodityCode, commodityCodes } from "../../payments/figures.js";
import { programById } from "../../programs/catalog.js";
import { streamed } from "../platform/downloads.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { placesToList, Refused, requirePlaces } from "../platform/refusals.js";
import { matching } from "../ledger/queue.js";
import type { Handlers } from "../platform/services.js";
import type { Schema } from "../platform/schema.js";
import { afterId, overChunks, pageOf, withinPlaces, type Db } from "../platform/store.js";

interface Stored {
  readonly id: number;
  readonly county: string;
  readonly item: string;
  readonly cents: Cents;
  readonly date: string;
  readonly program: string;
  readonly year: number;
  readonly unit: string;
  readonly customer: string;
}

const LINES_A_PAGE = 5000;
const PROBLEMS_LISTED = 2000;

function transactions(db: Db): SelectQueryBuilder<Schema, "transactions" | "accounts", Stored> {
  return db
    .selectFrom("transactions")
    .innerJoin("accounts", "accounts.id", "transactions.account_id")
    .select(["transactions.id", "transactions.county", "item", "cents", "date", "program", "year", "unit", "customer"])
    .orderBy("transactions.id");
}

function transactionOf(
  { id, county, item, cents, date, program, year, unit, customer }: Stored,
  figures: Figures,
): Transaction {
  const { code, terms } = programById(program);
  const commodity = terms.commodityOf?.(item);
  return {
    ...{
      county,
      customer,
      year,
      unit,
      programCode: code,
      amount: toDollars(cents),
      date: date as IsoDate,
      sequence: id,
    },
    commodityCode:
      commodity && (figures.maybe(commodityCodes, commodityCode, commodity.name)?.value.toString() ?? commodity.code),
    categoryCode: figures.maybe(categoryCodes, categoryCode, program)?.value.toString(),
  };
}

/** A code that either side leaves blank is no difference: the product knows only some of them. */
function differences(row: Row, ours: Transaction): Problem[] {
  const [own] = readPaymentFile({ name: "", rows: [[paymentLine(ours)]] }).rows;
  return FIELDS.flatMap((field) => {
    const [theirs, recorded] = [row.peek(field), own?.peek(field)];
    if (theirs === undefined || recorded === undefined || row.key([field]) === own?.key([field])) return [];
    return [
      row
        .error(
          field,
          `The file has ${field.kind.show(theirs)}, and the ledger ${field.kind.show(recorded)}.`,
          "Find out which system changed the file, and export it again.",
        )
        .toProblem(),
    ];
  });
}

/** The ledger's transactions in the file's own counties, programs and span of dates, that the file lacks. */
async function omissions(db: Db, rows: readonly Row[]): Promise<Problem[]> {
  const dates = rows.map((row) => row.get(FIELD.date)).sort();
  const [listed, programs] = [
    new Set(rows.map((row) => Number(row.get(FIELD.sequence)))),
    new Set(rows.map((row) => row.key([FIELD.program, FIELD.year]))),
  ];
  const recorded = await overChunks(
    rows.map((row) => row.get(FIELD.state) + row.get(FIELD.county)),
    (counties) =>
      transactions(db)
        .where("transactions.county", "in", counties)
        .where("date", ">=", dates[0] ?? "")
        .where("date", "<=", dates.at(-1) ?? "")
        .execute(),
  );
  return recorded
    .filter(({ id, program, year }) => !listed.has(id) && programs.has(`${programById(program).code}|${year}|`))
    .map(({ id, customer, cents }) => ({
      severity: "error",
      message: `Transaction ${id}, ${formatMoney(toDollars(cents))} for customer ${customer}, is not in the file.`,
      remedy: "Export the file again.",
    }));
}

export const paymentFileHandlers = {
  async "GET /payment-file"({ query }, user, { store: { db }, clock }) {
    const places = placesToList(user, query.place);
    const figures = await figuresFor(db, [], []);
    const chosen = transactions(db)
      .where(withinPlaces("transactions.county", places))
      .where(matching({ ...query, places: [""] }))
      .where("date", ">=", query.from ?? "0000-00-00")
      .where("date", "<=", query.to ?? "9999-99-99");
    const pages = async (after?: string): Promise<{ items: Stored[]; next?: string }> => {
      const found = await chosen.where("transactions.id", ">", afterId(after)).limit(LINES_A_PAGE).execute();
      return pageOf(found, LINES_A_PAGE, found);
    };
    const content = await streamed(pages, (some) =>
      some.map((one) => `${paymentLine(transactionOf(one, figures))}\r\n`).join(""),
    );
    return { fileName: `standard-payment-file-${dayOf(clock())}.txt`, type: "text/plain; charset=utf-8", content };
  },

  async "POST /payment-file/reconciliation"({ body }, user, { store: { db } }) {
    const grid = (await readGrids(body, "payment file")).find(isPaymentFile);
    if (!grid)
      throw new Refused(
        422,
        "This is not a Standard Payment File.",
        "It has 76 characters a line, or 13 fields separated by tabs or commas.",
      );
    const { rows, problems } = readPaymentFile(grid);
    const lines = rows.length + new Set(pluck(problems, "row")).size;
    requirePlaces(
      user,
      rows.map((row) => row.get(FIELD.state) + row.get(FIELD.county)),
    );
    const visible = transactions(db).where(withinPlaces("transactions.county", user.places));
    const found = await overChunks(
      rows.map((row) => Number(row.get(FIELD.sequence))),
      (ids) => visible.where("transactions.id", "in", ids).execute(),
    );
    const [recorded, figures] = [new Map(found.map((one) => [one.id, one])), await figuresFor(db, [], [])];
    const seen = new Map<string, Row>();
    const matched = rows.filter((row) => {
      const sequence = row.get(FIELD.sequence);
      const [earlier, own] = [seen.get(sequence), recorded.get(Number(sequence))];
      seen.set(sequence, earlier ?? row);
      const faults = earlier
        ? [
            row
              .error(
                FIELD.sequence,
                `Line ${earlier.number} has the same sequence number.`,
                "Check that it was not paid twice.",
              )
              .toProblem(),
          ]
        : own
          ? differences(row, transactionOf(own, figures))
          : [
              row
                .error(
                  FIELD.sequence,
                  `The ledger has no transaction ${Number(sequence)}.`,
                  "Find out who made this payment.",
                )
                .toProblem(),
            ];
      problems.push(...faults);
      return faults.length === 0;
    });
    const all = [...inRowOrder(problems), ...(await omissions(db, rows))];
    return { lines, matched: matched.length, problems: all.slice(0, PROBLEMS_LISTED), problemCount: all.length };
  },
} satisfies Partial<Handlers>;
