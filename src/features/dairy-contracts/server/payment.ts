// An approved dairy contract as rows of its programs: one for each producer and covered period.
import { Decimal, total } from "../../../core/values/decimal.js";
import type { Figures } from "../../../core/tables/figures.js";
import { programYear } from "../../../core/tables/places.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { cautionReason, customerNumber, producerName, type Program, share } from "../../../core/calculation/program.js";
import { joinRemarks } from "../../../core/tables/remarks.js";
import { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { type Bills, CHARGES } from "../rules/bills.js";
import { isMpp, reviewOf } from "../rules/contracts.js";
import { historyFor, payeesIn } from "../rules/coverage.js";
import { follows, tractFaults } from "../rules/tracts.js";
import { producers } from "../../../payments/registers/producers.js";
import { period } from "../../../programs/dairy/columns.js";
import { dmcMargin, electionOf } from "../../../programs/dmc/calculation.js";
import { collectionOf } from "../../../programs/dmc/collection.js";
import { billsPaid, marketings2019, tier2Level } from "../../../programs/dmc/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import { periodMargin } from "../../../programs/mpp/calculation.js";
import { mpp } from "../../../programs/mpp/index.js";
import { findRows } from "../../../server/ledger/records.js";
import type { Db } from "../../../server/platform/store.js";
import type { Document, ProgramRows } from "../../agreements/server/source.js";
import { booksOf } from "./books.js";

/** A DMC row's bills are a whole year's, so all that is settled other than by deduction is given as paid on them. */
function dmcRow(figures: Figures, contract: Row, { lines }: Bills, charge: "premium" | "supplemental"): Row {
  const row = new Row(undefined, contract);
  const whole = collectionOf(figures, row);
  const billed = total(CHARGES.slice(0, CHARGES.indexOf(charge) + 1).map((name) => whole[name].billed));
  const open = lines[charge].balance.plus(lines[charge].deducted);
  row.set(billsPaid, Decimal.max(0, billed.minus(open)));
  row.set(tier2Level, electionOf(figures, row).levels[1].value);
  return row;
}

function programsOf(figures: Figures, contract: Row, bills: Bills): [Program, Row][] {
  if (isMpp(contract)) return [[mpp, contract]];
  const base: [Program, Row] = [dmc, dmcRow(figures, contract, bills, "premium")];
  const year = Number(contract.get(programYear));
  return contract.isFilled(marketings2019) && year <= supplementalDmc.years[1]
    ? [base, [supplementalDmc, dmcRow(figures, contract, bills, "supplemental")]]
    : [base];
}

export async function programRows(db: Db, document: Document): Promise<ProgramRows[]> {
  const { rows } = document;
  const [contract] = rows;
  const review = reviewOf(rows);
  if (review)
    throw new InputError(
      `Review required: ${review}`,
      "Nothing more is paid until the contract is re-checked or cancelled.",
    );
  const books = await booksOf(db, [contract]);
  const { figures } = books;
  const [file, year] = [books.fileOf(contract), Number(contract.get(programYear))];
  const [tenure, neighbours] = [books.tenureOf(contract), books.neighboursOf(contract)];
  const [clash] = tractFaults(tenure, neighbours);
  if (clash) throw clash;
  const covered = tenure.periods;
  const marginOf = isMpp(contract) ? periodMargin : dmcMargin;
  const missing = covered.filter((one) => attempt(() => marginOf(figures, year, one)) instanceof InputError);
  const payees = covered
    .filter((one) => !missing.includes(one))
    .flatMap((one) => payeesIn(file, rows, one).map(([customer, part]) => ({ one, customer, part })));
  const onFile = await findRows(db, producers, "producer", new Set(pluck(payees, "customer")));
  const names = new Map(onFile.map((row) => [row.get(customerNumber), row.get(producerName)]));
  const reason = joinRemarks(historyFor(file, year)?.rows.map((row) => row.peek(cautionReason)) ?? []);
  return programsOf(figures, contract, books.billsOf(document)).map(([program, terms]) => ({
    program,
    rows: payees.map(({ one, customer, part }) => {
      const row = new Row(undefined, terms);
      row.set(period, one);
      row.set(customerNumber, customer);
      row.set(producerName, names.get(customer));
      row.set(share, part);
      row.set(cautionReason, reason);
      return row.toValues([...program.columns, cautionReason]);
    }),
    follows: neighbours.some((other) => follows(tenure, other)),
    toCome: missing.length > 0 ? `Period ${missing.join(", ")} will be paid when its margin is loaded.` : undefined,
  }));
}
