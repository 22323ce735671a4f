import fc from "fast-check";
import { Decimal, ZERO } from "../../../src/core/values/decimal.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { allColumns } from "../../../src/core/tables/register.js";
import { Row } from "../../../src/core/tables/row.js";
import { billsOf, partOf } from "../../../src/features/dairy-contracts/rules/bills.js";
import { dairyChanges } from "../../../src/features/dairy-contracts/rules/changes.js";
import { dairyContracts } from "../../../src/features/dairy-contracts/rules/contracts.js";
import { dairyRemittances } from "../../../src/features/dairy-contracts/rules/remittances.js";
import { dissolution } from "../../../src/programs/mpp/dissolution.js";

const figures = new Figures([]);
const dollars = (cents) => new Decimal(cents).div(100);
const cents = fc.integer({ min: 1, max: 3_000_000 });
const facts = fc.record({
  pounds: fc.integer({ min: 1000, max: 9e6 }),
  month: fc.integer({ min: 1, max: 12 }),
  paid: cents,
});

function dissolved(year, { pounds, month, paid }, more = {}, deducted = ZERO) {
  const ended = `${year}-${String(month).padStart(2, "0")}-15`;
  const row = (register, values) => Row.of(allColumns(register), { program_year: String(year), ...values });
  const terms = { production_history_lb: String(pounds), coverage_percent: "90%", coverage_level: "7.50", ...more };
  const contract = { status: "Approved", rows: [row(dairyContracts, terms)] };
  const remittance = {
    remittance_type: "Money order",
    received_date: `${year}-01-02`,
    applied_amount: dollars(paid).toFixed(2),
  };
  const file = {
    ...{ histories: [], mergers: [], contracts: [contract] },
    changes: [row(dairyChanges, { change: "Dissolution", effective_date: ended, coverage_continues: "No" })],
    remittances: [row(dairyRemittances, remittance)],
  };
  return { ended, bills: billsOf(figures, file, contract, { fee: ZERO, premium: deducted, supplemental: ZERO }) };
}

it("settles a dissolved MPP-Dairy contract as FSA.MPP.REFUND and FSA.MPP.BALANCE do", () => {
  fc.assert(
    fc.property(fc.constantFrom(2016, 2018), facts, (year, given) => {
      const { ended, bills } = dissolved(year, given, { fee_waived: "Yes" });
      const [premium, paid] = [bills.lines.premium.due, dollars(given.paid)].map((one) => ({
        type: "input",
        value: one,
      }));
      const { refund, balance } = dissolution(year, ended, premium, paid);
      expect([bills.refund, partOf(bills, "balance")].join()).toBe([refund.value, balance.value].join());
    }),
  );
});

it("accounts for every cent received, deducted or sent to receivables", () => {
  fc.assert(
    fc.property(facts, cents, cents, cents, (given, credit, deducted, sent) => {
      const more = { mpp_credit: dollars(credit).toFixed(2), sent_to_receivables: dollars(sent).toFixed(2) };
      const { bills } = dissolved(2023, given, more, dollars(deducted));
      const money = partOf(bills, "paid").plus(partOf(bills, "deducted")).plus(bills.refund);
      expect(money.eq(dollars(given.paid + deducted))).toBe(true);
      expect(partOf(bills, "receivable").plus(bills.overbilled).eq(dollars(sent))).toBe(true);
      expect(partOf(bills, "credited").plus(bills.creditLeft).eq(dollars(credit))).toBe(true);
      expect(
        Object.values(bills.lines)
          .flatMap(Object.values)
          .filter((one) => one.lt(0)),
      ).toEqual([]);
    }),
  );
});
