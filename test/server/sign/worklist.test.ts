import { allPages } from "../../../src/api/client.js";
import { number } from "../../payments/records.js";
import { batchFor, confirm, refusalOf } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { openWorklist, wheat } from "./office.js";

describeStores("what the worklist shows", (start) => {
  it("finds cautions that the client never showed, and keeps them with the entry", async () => {
    const office = await openWorklist(start);
    const rows = [wheat(1, 1, { share_percent: "0.5" }), wheat(2, 1, { share_percent: "0.5" }), wheat(3, 2)];
    const { problems } = await office.county("POST /batches/preview", { body: batchFor("plc", rows) });
    // Half of $17,243.10 is $8,622, and half a percent is $86.
    expect(problems.map(({ row, column, caution }) => [row, column, caution.stake])).toEqual([
      [1, "share_percent", "8536.00"],
      [2, "share_percent", "8536.00"],
    ]);
    expect(problems[0].caution.fix.map(({ row, value }) => `${row} ${value}`)).toEqual(["1 50%", "2 50%"]);

    await office.record(rows.toReversed());
    const listed = await office.listFor("certifier", "to-certify");
    expect(listed.map(({ name, unusual }) => [name, unusual])).toEqual([
      ["Producer 2", true],
      ["Producer 1", true],
      ["Producer 3", false],
    ]);
    expect(listed[0]).toMatchObject({ enteredBy: ["demo-county"], cautions: [{ subject: "Share", stake: "8536.00" }] });
    expect(listed[0].cautions[0].reason).toBeUndefined();
    const trace = await office.county("GET /entries/:id/calculation", {
      params: { id: listed[0].calculations[0].entry },
    });
    expect(trace.cautions).toEqual(listed[0].cautions);
  });

  it("compares with last year's row and the name on file, and records a reason that is given later", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1, { program_year: "2015", original_approval_date: "2015-09-01" })]);
    const row = wheat(1, 1, { base_acres: "3000", producer_name: "Somebody Else" });
    await office.record([row]);
    const cautions = async () => (await office.listFor("certifier", "to-certify"))[0].cautions;
    // 3,000 acres give $172,431, and 300 give $17,243.
    expect((await cautions()).map(({ message }) => message)).toEqual([
      "The row says Somebody Else, but customer 000000001 is Producer 1, who would be paid. $172,431 is at stake.",
      "It is 3,000, but last year it was 300. $155,188 is at stake.",
    ]);
    expect((await office.record([{ ...row, caution_reason: "Base acres: farms combined" }])).recorded).toBe(1);
    expect((await cautions()).map(({ reason }) => reason)).toEqual([undefined, "farms combined"]);
    expect((await office.record([row])).recorded).toBe(0);
  });

  it("shows a manual amount beside the calculated one, and another payee", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1), wheat(2, 2), wheat(3, 3, { stated_amount: "29999", manual_reason: "Appeal" })]);
    const payee = { payee_type: "Assignment", payee_name: "Sample Bank", assigned_amount: "900" };
    await office.save("payees", [{ program_year: "2016", customer_number: number(2), ...payee }]);
    const listed = await office.listFor("certifier", "to-certify");
    expect(listed.map(({ unit, unusual }) => [unit, unusual])).toEqual([
      ["2", true],
      ["3", true],
      ["1", false],
    ]);
    expect(listed[0].paidTo.map(({ to }) => to)).toContain("Sample Bank");
    expect(listed[1].manual).toEqual([{ item: "Wheat", gross: "29999.00", calculated: "17243.00", reason: "Appeal" }]);
    for (const limit of [1, 2, 3]) {
      const paged = await allPages((after) =>
        office.county("GET /payments", { query: { status: "to-certify", limit, after } }),
      );
      expect(paged.map(({ unit }) => unit)).toEqual(["2", "3", "1"]);
    }
  });

  it("says what changed since a payment was certified or signed", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1)]);
    await office.certify();
    expect(await office.listFor("signer", "to-sign")).toMatchObject([{ unusual: false, changes: [] }]);
    await office.record([wheat(1, 1, { base_acres: "900" })]);
    // 900 x 85% x 42 x $1.61 is $51,729.30.
    expect((await office.listFor("certifier", "to-certify"))[0]).toMatchObject({
      unusual: true,
      changes: [
        "certifier certified $16,070 on 05/01/2017, and that payment was cancelled.",
        "Wheat changed from $17,243, R-000002 (Base acres: 300 to 900). It is now $51,729. By demo-county on 05/01/2017.",
      ],
    });
    await office.pay();
    await office.record([
      wheat(1, 1, { base_acres: "900" }),
      wheat(1, 1, { crop: "Corn", base_acres: "100", plc_yield: "130" }),
    ]);
    expect(await office.listFor("certifier", "to-certify")).toMatchObject([{ unusual: false, changes: [] }]);
  });

  it("says beforehand who would be refused", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1)]);
    await office.certify();
    expect((await office.listFor("certifier", "to-sign"))[0].barred).toBe(
      "You certified it, so someone else must sign it.",
    );
    expect((await office.listFor("signer", "to-sign"))[0].barred).toBeUndefined();
  });

  it("keeps the reported amount that a calculated one replaced", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1, { stated_amount: "17243", replaced_amounts: "Stated amount: $17,423" })]);
    expect((await office.history(1))[0]).toBe("Wheat recorded, R-000001; the report stated $17,423");
  });
});

describeStores("returning a payment", (start) => {
  const returned = async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1)]);
    await office.certify();
    const outcome = await office.call("signer", "POST /payments/return", {
      body: { ids: [1], note: "Check the acres." },
    });
    expect(outcome).toEqual({ done: [1], refused: [] });
    return office;
  };
  const NOTE = "Returned by signer on 05/01/2017: Check the acres.";

  it("stops it, tells whoever confirmed it, and pays once after a correction", async () => {
    const office = await returned();
    expect(await office.statuses()).toEqual([NOTE]);
    expect(await office.call("demo-county", "GET /returns", { query: {} })).toMatchObject([
      { status: NOTE, mine: true },
    ]);
    expect(await office.call("home", "GET /returns", { query: {} })).toMatchObject([{ mine: false }]);
    expect(await office.call("away", "GET /returns", { query: {} })).toEqual([]);
    expect((await office.step("sign", [1], "signer")).done).toEqual([]);

    // Neither sending the same row again nor adding a crop answers the note.
    await office.record([wheat(1, 1)]);
    await office.run();
    await office.record([wheat(1, 1, { crop: "Corn", base_acres: "100", plc_yield: "130" })]);
    expect(await office.statuses()).toEqual([NOTE]);

    await office.record([wheat(1, 1, { base_acres: "200" }), wheat(1, 1, { crop: "Corn", action: "Set to zero" })]);
    const [again] = await office.listFor("certifier", "to-certify");
    expect(again.unusual).toBe(true);
    expect(again.changes).toContain("Returned: Check the acres. By signer on 05/01/2017.");
    await office.pay();
    // 200 acres give $11,495, less $782.
    expect(await office.amounts("signed")).toEqual(["10713.00"]);
    expect(await office.call("demo-county", "GET /returns", { query: {} })).toEqual([]);
  });

  it("goes back to be certified with an answer, once", async () => {
    const office = await returned();
    const request = { params: { id: 1 }, body: { note: "They match the farm record" } };
    expect((await refusalOf(office.call("away", "POST /accounts/:id/answer", request))).status).toBe(403);
    await office.call("demo-county", "POST /accounts/:id/answer", request);
    expect((await refusalOf(office.call("demo-county", "POST /accounts/:id/answer", request))).status).toBe(409);
    const [again] = await office.listFor("certifier", "to-certify");
    expect(again.changes.at(-1)).toBe("Answered: They match the farm record. By demo-county on 05/01/2017.");
    await office.pay();
    expect(await office.amounts("signed")).toEqual(["16070.00"]);
    const late = await office.call("signer", "POST /payments/return", { body: { ids: [again.id], note: "Too late" } });
    expect(late.refused).toEqual([{ id: again.id, reason: "Its status is already: Signed." }]);
  });

  it("is either signed or returned when both are tried at once", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1)]);
    await office.certify();
    const outcomes = await Promise.all([
      office.call("certifier", "POST /payments/return", { body: { ids: [1], note: "Wait" } }),
      office.step("sign", [1], "signer"),
    ]);
    expect(outcomes.flatMap(({ done }) => done)).toEqual([1]);
  });

  it("refuses a blank note, and one with a tax ID", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1)]);
    for (const note of ["  ", "See 123-45-6789"])
      expect(
        (await refusalOf(office.call("signer", "POST /payments/return", { body: { ids: [1], note } }))).status,
      ).toBe(422);
    expect(await office.amounts("to-certify")).toEqual(["16070.00"]);
  });
});

describeStores("correcting an approval date", (start) => {
  const correct = (office, date, user = "state") =>
    office.call(user, "POST /accounts/:id/approval-date", {
      params: { id: 1 },
      body: { date, reason: "Year mistyped" },
    });

  it("pays only the difference in sequestration, and takes it back if the date is changed again", async () => {
    const office = await openWorklist(start);
    office.setDate("2020-05-01");
    await office.record([wheat(1, 1, { program_year: "2016", original_approval_date: "2019-06-15" })]);
    // Fiscal 2019 takes 6.2% and fiscal 2016 takes 6.8%: 0.6% of $17,243.
    expect((await office.listFor("certifier", "to-certify"))[0].cautions).toMatchObject([{ stake: "103.46" }]);

    expect((await refusalOf(correct(office, "2016-06-15", "demo-county"))).status).toBe(403);
    expect((await refusalOf(correct(office, "2021-06-15"))).message).toBe("06/15/2021 is in the future.");
    await correct(office, "2017-06-15");
    expect((await refusalOf(correct(office, "2017-06-15"))).message).toBe("The date is already 06/15/2017.");
    await office.pay();
    // Fiscal 2017 takes 6.9%, or $1,190.
    expect(await office.amounts("signed")).toEqual(["16053.00"]);

    await correct(office, "2016-06-15");
    expect(await office.listFor("certifier", "to-certify")).toMatchObject([
      {
        ...{ amount: "17.00", unusual: true, cautions: [] },
        changes: ["Approval date corrected from 06/15/2017 to 06/15/2016: Year mistyped. By state on 05/01/2020."],
      },
    ]);
    await office.pay();
    await correct(office, "2017-06-15");
    expect(await office.amounts("pending")).toEqual(["-17.00"]);
  });

  it("gives sheets the corrected date, and refuses the old one", async () => {
    const office = await openWorklist(start);
    const row = wheat(1, 1, { original_approval_date: "2014-06-15" });
    await office.record([row]);
    await correct(office, "2016-06-15");
    const [{ values }] = await office.county("GET /recorded-rows", {
      query: { program: "plc", year: 2016, county: "28027" },
    });
    expect(values.original_approval_date).toBe("2016-06-15");
    expect((await office.record([values])).recorded).toBe(0);
    const refusal = await refusalOf(confirm(office.county, batchFor("plc", [{ ...row, base_acres: "310" }])));
    expect(refusal.problems[0].remedy).toContain("Enter 06/15/2016.");
  });
});
