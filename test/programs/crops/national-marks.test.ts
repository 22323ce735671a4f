import { file, read } from "./tables.js";

const HEADER = [
  ...["Commodity", "Unit", "2016 Reference Price", "Projected (P) or Final (F) 2016/17 MYA Price", ""],
  ...["2016 National Loan Rate", "2016 Effective Price", "2016 PLC Payment Rate"],
];

it.each([
  ["P", "projected"],
  ["F", "final"],
])("gives the flag %s to the MYA price alone, on whichever side of it the flag stands", async (flag, status) => {
  const row = ["Wheat", "Bushel", "5.5", "3.89", flag, "2.94", "3.89", "1.61"];
  for (const lines of [
    [HEADER, row],
    [HEADER.toReversed(), row.toReversed()],
  ]) {
    const { rows } = await read(file("2016 PLC PAYMENT RATES (MADE UP)", ...lines.map((cells) => cells.join("|"))));
    const statusOf = (name) => rows.find(({ values }) => name in values).status;
    expect([statusOf("mya_price"), statusOf("loan_rate")]).toEqual([status, "final"]);
  }
});
