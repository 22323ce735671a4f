import { queueNightly } from "../../../src/server/ledger/queue.js";
import { enqueue } from "../../../src/server/platform/work.js";
import { CORPORATION, member, number, PARTNERSHIP } from "../../payments/records.js";
import { sharedLines } from "../../support/calculation.js";
import { batchFor, refusalOf } from "../../support/server.js";
import { describeShared } from "../../support/shared.js";
import { describeStores } from "../../support/stores.js";
import { amount, AWAY, HOME, openOffice } from "../office.js";

const UNFILED = { ad_1026: "Not Filed" };

async function overnight(office, date) {
  office.setDate(date);
  await queueNightly(office.services.store, office.clock);
  await office.worker.drain();
}

function sharedRows(name) {
  const [header, ...lines] = sharedLines(`cases/net.${name}.csv`).map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((column, index) => [column, cells[index]])));
}

describeStores("the payment run", (start) => {
  describeShared("the worked case of 40 payments", () =>
    it("matches, and running again changes nothing", async () => {
      const office = await openOffice(start, { bare: true });
      const people = sharedRows("producers");
      await office.save(
        "producers",
        people.map(({ customer_number, business_type, id_type }) =>
          office.producer(customer_number, { business_type, id_type }),
        ),
      );
      const determinations = people.map((one) => Object.entries(one).filter(([name]) => !/_type|_name/.test(name)));
      await office.save("eligibility", determinations.map(Object.fromEntries));
      await office.save(
        "members",
        sharedRows("members").map((one) => ({ ...one, share_percent: `${one.share_percent}%` })),
      );
      for (const program of ["plc", "arc-ic"]) await office.allot(9_000_000, { program });
      office.setDate("2017-11-01");
      const recorded = { plc: [], "arc-ic": [] };
      for (const { program, customer_number, unit_number, gross_payment, item, original_approval_date } of sharedRows(
        "gross",
      )) {
        // An ARC-IC batch has all of its producer's farms.
        const others =
          program === "plc" ? [] : recorded[program].filter((one) => one.customer_number === customer_number);
        const row = amount(customer_number, unit_number, gross_payment, { crop: item, original_approval_date });
        recorded[program].push(row);
        await office.record([...others, row], program);
      }
      await office.pay();
      expect((await office.report("history-summary")).map((row) => row.slice(6, 10))).toEqual(
        sharedRows("expected").map((one) =>
          [one.gross_payment, one.reduction, one.sequestration, one.net_payment].map((dollars) => `${dollars}.00`),
        ),
      );
      const before = await office.snapshot();
      await office.run();
      expect(await office.snapshot()).toEqual(before);
    }),
  );

  it("follows every row of 2-ARCPLC 266 E", async () => {
    const office = await openOffice(start);
    // Each starts as $10,000, which is $9,320 net.
    const cases = [
      ["signed", 15_000, "To certify: $4,660 net", ["signed 932000", "to-certify 466000"]],
      ["signed", 5000, "Overpaid: $4,660", ["signed 932000", "pending -466000"]],
      ["signed", 0, "Overpaid: $9,320", ["signed 932000", "pending -932000"]],
      ["certified", 5000, "To certify: $4,660 net", ["cancelled 932000", "to-certify 466000"]],
      ["certified", 0, "Computed to zero", ["cancelled 932000"]],
      ["issued", 5000, "To certify: $4,660 net", ["cancelled 932000", "to-certify 466000"]],
      ["issued", 0, "Computed to zero", ["cancelled 932000"]],
      ["barred", 5000, "Not payable: AD-1026: Not Filed", []],
      ["barred", 0, "Computed to zero", []],
    ];
    await office.determine(2, UNFILED);
    const rows = (dollars) =>
      cases.map(([stage, now], index) => amount(stage === "barred" ? 2 : 1, index + 1, dollars ?? now));
    await office.record(rows(10_000));
    const ids = (await office.payments("to-certify")).map(({ id }) => id);
    await office.step("certify", ids.slice(0, 5), "certifier");
    await office.step("sign", ids.slice(0, 3), "signer");
    await office.record(rows());
    expect(await office.statuses()).toEqual(cases.map((one) => one[2]));
    const payments = await office.table("payments");
    const historyOf = (_, index) =>
      payments.filter((one) => one.account_id === index + 1).map(({ status, cents }) => `${status} ${cents}`);
    expect(cases.map(historyOf)).toEqual(cases.map((one) => one[3]));
    expect((await office.step("sign", [ids[3]], "signer")).refused[0].reason).toMatch(/cancelled/);
  });

  it("gives a correction, or a producer who becomes eligible, only what is left of the limit", async () => {
    const office = await openOffice(start);
    await office.save("combinations", [{ program_year: "2016", customer_number: number(2), combined_with: number(1) }]);
    await office.determine(2, UNFILED);
    await office.record([amount(2, 1, 50_000), amount(1, 2, 20_000)]);
    await office.record([amount(1, 3, 100_000, AWAY)], "plc");
    await office.pay();
    const raised = [amount(1, 2, 60_000)];
    const { expected } = await office.county("POST /batches/preview", { body: batchFor("plc", raised) });
    expect(expected).toMatchObject([
      { signed: "18640.00", settlement: { items: [{ reduction: "35000.00", net: "23300.00" }] } },
    ]);
    await office.record(raised);
    await office.determine(2, {});
    expect(await office.statuses()).toEqual([
      "Not payable: Payment limit (ARC/PLC)",
      "To certify: $4,660 net",
      "Signed: $93,200 net",
    ]);
  });

  it("keeps the order of a sheet's rows for producers who are combined later", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 1000), amount(2, 2, 1000)]);
    await office.record([amount(2, 2, 100_000), amount(1, 1, 100_000)]);
    await office.save("combinations", [{ program_year: "2016", customer_number: number(2), combined_with: number(1) }]);
    // Producer 2 was raised first, which leaves $25,000 of the $125,000. Each loses 6.8%.
    expect(await office.statuses()).toEqual(["To certify: $23,300 net", "To certify: $93,200 net"]);
  });

  it("shares one limit along a chain of combinations, in whatever order they were entered", async () => {
    const office = await openOffice(start);
    await office.save("producers", [office.producer(4)]);
    await office.determine(4, {});
    const tie = ([one, other]) => ({
      program_year: "2016",
      customer_number: number(one),
      combined_with: number(other),
    });
    await office.save(
      "combinations",
      [
        [2, 1],
        [4, 3],
        [3, 2],
      ].map(tie),
    );
    await office.record([amount(4, 1, 100_000), amount(1, 2, 100_000)]);
    expect(await office.statuses()).toEqual(["To certify: $93,200 net", "To certify: $23,300 net"]);
  });

  it("keeps a held payment's part of the limit, even once its producer is combined", async () => {
    const office = await openOffice(start);
    await office.record([amount(2, 1, 100_000)]);
    await office.pay();
    await office.save("producers", [office.producer(2, { date_of_death: "2017-04-01" })]);
    await office.save("combinations", [{ program_year: "2016", customer_number: number(2), combined_with: number(1) }]);
    await office.record([amount(1, 2, 100_000)]);
    expect(await office.statuses()).toEqual([expect.stringMatching(/^Held.*deceased/), "To certify: $23,300 net"]);
  });

  it("keeps a held payment's part of a former member's limit, in a run that has them both", async () => {
    const office = await openOffice(start);
    await office.enrol([9], { 9: PARTNERSHIP });
    await office.save("members", [member(9, 1, 50), member(9, 2, 50)]);
    await office.record([amount(9, 1, 200_000)]);
    await office.record([amount(1, 2, 100_000)]);
    await office.pay();
    await office.save("producers", [office.producer(2, { date_of_death: "2017-04-01" })]);
    await office.save("members", [member(9, 1, 50, { action: "Delete" }), member(9, 3, 50)]);
    // Producer 1 was paid $100,000 through the partnership, which leaves $25,000 less 6.8%.
    expect(await office.statuses()).toEqual([expect.stringMatching(/^Held.*deceased/), "Signed: $23,300 net"]);
  });

  it("reissues an unsigned payment whose members change", async () => {
    const office = await openOffice(start);
    await office.enrol([9], { 9: PARTNERSHIP });
    await office.save("members", [member(9, 1, 50), member(9, 2, 50)]);
    await office.record([amount(9, 1, 10_000)]);
    await office.certify();
    await office.save("members", [member(9, 1, 25), member(9, 2, 75)]);
    expect([await office.amounts("cancelled"), await office.amounts("to-certify")]).toEqual([["9320.00"], ["9320.00"]]);
  });

  it("waits for funds, and takes them when they are returned or allotted", async () => {
    const office = await openOffice(start);
    await office.allot(10_000);
    await office.record([amount(1, 1, 10_000), amount(2, 2, 5000), amount(3, 3, 500)]);
    expect(await office.amounts("to-certify")).toEqual(["9320.00", "466.00"]);
    expect((await refusalOf(office.allot(9000))).problems[0].message).toMatch(/\$9,786 has been issued/);
    await office.record([amount(1, 1, 5000)]);
    expect(await office.amounts("to-certify")).toEqual(["466.00", "4660.00", "4660.00"]);
    await office.record([amount(3, 4, 1000)]);
    await office.allot(10_718);
    expect((await office.statuses())[3]).toBe("To certify: $932 net");
  });

  it("controls 2015 MPP funds by county", async () => {
    const office = await openOffice(start, { bare: true });
    await office.enrol([1], {}, "2015");
    const fund = { program: "mpp", program_year: "2015" };
    expect((await refusalOf(office.allot(5000, fund))).status).toBe(422);
    await office.allot(5000, { ...fund, ...HOME });
    const milk = {
      program_year: "2015",
      tract_number: "1",
      customer_number: number(1),
      stated_02: "1000",
      manual_reason: "By hand",
    };
    await office.record(
      [
        { ...milk, ...HOME, operation_number: "1" },
        { ...milk, ...AWAY, operation_number: "2" },
      ],
      "mpp",
    );
    expect(await office.statuses()).toEqual(["To certify: $927 net", "Waiting for funds: $927 net"]);
    const drafts = await office.national("GET /:register/drafts", { params: { register: "allotments" }, query: {} });
    expect(drafts).toEqual([{ ...fund, ...AWAY }]);
  });

  it("moves an overpayment to receivables after 20 workdays or when sent, unless corrected or held", async () => {
    const office = await openOffice(start);
    await office.enrol([4]);
    await office.record([1, 2, 3, 4].map((one) => amount(one, one, 1000 * one)));
    await office.pay();
    for (const one of [1, 2, 3, 4]) await office.determine(one, UNFILED);
    const pending = await office.payments("pending");
    // Memorial Day is May 29.
    expect(pending[0]).toMatchObject({ amount: "-932.00", due: "2017-05-30", reason: "AD-1026: Not Filed" });
    await office.determine(3, {});
    await office.save("producers", [office.producer(4, { date_of_death: "2017-04-01" })]);
    expect(await office.step("send", [pending[1].id, pending[3].id], "signer")).toEqual({
      done: [pending[1].id],
      refused: [{ id: pending[3].id, reason: expect.stringMatching(/on hold.*deceased/) }],
    });
    await overnight(office, "2017-05-29");
    expect(await office.amounts("receivable")).toEqual(["-1864.00"]);
    await overnight(office, "2017-05-30");
    expect(await office.amounts("receivable")).toEqual(["-932.00", "-1864.00"]);
    expect(await office.amounts("pending")).toEqual(["-3728.00"]);
  });

  it("shows nothing as signed once the whole of a payment has gone to receivables overnight", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 10_000), amount(1, 2, 10_000)]);
    await office.pay();
    await office.record([amount(1, 1, 0), amount(1, 2, 5000)]);
    await overnight(office, "2017-07-01");
    expect(await office.statuses()).toEqual(["Computed to zero", "Signed: $4,660 net"]);
  });

  it("needs two people, each in their own county, and adds interest when late", async () => {
    const office = await openOffice(start);
    await office.record([amount(1, 1, 100_000)]);
    const [{ id, due }] = await office.payments("to-certify");
    expect((await office.step("sign", [id], "signer")).refused).toHaveLength(1);
    for (const who of ["away", "signer"]) expect((await refusalOf(office.step("certify", [id], who))).status).toBe(403);
    await office.certify();
    expect((await office.step("sign", [id], "certifier")).refused[0].reason).toMatch(/someone else/);
    office.setDate("2017-06-15");
    const twice = await Promise.all([1, 2].map(() => office.step("sign", [id], "signer")));
    expect(twice.flatMap(({ done }) => done)).toEqual([id]);
    office.setDate("2018-01-01");
    // 93,200 x 2.5% x 15 / 360.
    expect([due, (await office.payments("signed"))[0].interest]).toEqual(["2017-05-31", "97.08"]);
  });

  it("pays assignees up to their amount, then joint payees or claimants", async () => {
    const office = await openOffice(start);
    const payee = (customer, payee_type, payee_name, more) => ({
      program_year: "2016",
      customer_number: number(customer),
      payee_type,
      payee_name,
      ...more,
    });
    await office.save("payees", [
      payee(1, "Assignment", "Bank", { assigned_amount: "1000" }),
      payee(1, "Joint payee", "Co-op"),
      payee(2, "FSA-325 claimant", "Heir A", { share_percent: "25%" }),
      payee(2, "FSA-325 claimant", "Heir B", { share_percent: "75%" }),
    ]);
    await office.save("producers", [office.producer(2, { date_of_death: "2017-04-01" })]);
    await office.record([amount(1, 1, 1000), amount(2, 2, 1000)]);
    await office.pay();
    await office.record([amount(1, 3, 1000)]);
    await office.reviewDeaths();
    await office.pay();
    expect(
      (await office.payments("signed")).map(({ customer, paidTo }) => [
        Number(customer),
        ...paidTo.map((part) => `${part.to} ${part.amount}`),
      ]),
    ).toEqual([
      [1, "Bank 932.00"],
      [1, "Bank 68.00", "Producer 1 and Co-op 864.00"],
      [2, "Heir A 233.00", "Heir B 699.00"],
    ]);
  });

  it("holds what is not on file, and pays it once it is, less maintenance", async () => {
    const office = await openOffice(start);
    await office.enrol([9], { 9: CORPORATION });
    await office.record([amount(7, 1, 1500), amount(9, 2, 1000), amount(1, 3, 1000)]);
    expect((await office.statuses()).join()).toMatch(/^Held: .*not on file.*,Held: .*no members.*,To certify/);
    await office.enrol([7]);
    await office.save("members", [member(9, 7, 100)]);
    const reduction = {
      program: "plc",
      program_year: "2016",
      ...HOME,
      farm_number: "1",
      customer_number: number(7),
      crop: "Wheat",
    };
    await office.save("maintenance-reductions", [{ ...reduction, maintenance_reduction: "500" }]);
    expect(await office.statuses()).toEqual(Array(3).fill("To certify: $932 net"));
  });

  it.each(["amounts", "settlement"])(
    "sets aside a producer with damaged %s, and takes them up again",
    async (column) => {
      const office = await openOffice(start);
      await office.record([1, 2, 3].map((one) => amount(one, one, 1000)));
      await office.certify();
      const [ids, [, sound]] = [(await office.payments("to-sign")).map(({ id }) => id), await office.table("accounts")];
      const write = (text) =>
        office.services.store.db
          .updateTable("accounts")
          .set({ [column]: text })
          .where("id", "=", sound.id)
          .execute();
      await write("{");
      await office.run();
      expect(await office.table("work")).toMatchObject([{ kind: "run tonight", subject: number(2) }]);
      expect(await office.step("sign", ids, "signer")).toEqual({
        done: [ids[0], ids[2]],
        refused: [{ id: ids[1], reason: expect.stringMatching(/process failed/) }],
      });
      await write(sound[column]);
      await overnight(office, "2017-05-02");
      expect((await office.sign()).done).toEqual([ids[1]]);
    },
  );

  it("puts off a county's recalculation that fails until the night, and carries on", async () => {
    const office = await openOffice(start);
    const { db } = office.services.store;
    await office.record([amount(1, 1, 1000)]);
    const [{ amounts }] = await office.table("accounts");
    await db.updateTable("accounts").set({ amounts: "{" }).execute();
    await enqueue(db, "recalculate", [{ year: 2016, subject: "28027 plc" }]);
    await office.record([amount(2, 2, 2000, AWAY)]);
    expect((await office.table("payments")).map(({ cents }) => cents)).toEqual([93_200, 186_400]);
    expect(await office.table("work")).toMatchObject([{ kind: "recalculate tonight" }]);
    await db.updateTable("accounts").set({ amounts }).where("id", "=", 1).execute();
    await overnight(office, "2017-05-02");
    expect(await office.table("work")).toEqual([]);
  });
});
