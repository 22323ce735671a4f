import { ROUTES } from "../../../src/api/contract.js";
import { number } from "../../payments/records.js";
import { HOME } from "../../server/office.js";
import { refusalOf } from "../../support/server.js";
import { DECIDED, HOGS, params, useApplications } from "../applications/applications-office.js";

const office = useApplications();

async function waiting(values: object = HOGS) {
  const one = office.application();
  await one.enter(values);
  const api = office.as(`p${one.customer}`);
  const all = () => api("GET /producer/agreements");
  const sign = ({ register, document, version }) =>
    api("POST /producer/signatures", { body: { register, document, version } });
  return { ...one, api, all, sign, own: (await all())[0] };
}

describe("a producer who signs in", () => {
  it("sees what they sign for, and nothing of the committee's", async () => {
    const { own, all, api, customer } = await waiting({ ...HOGS, coc_head: "777" });
    expect(await all()).toHaveLength(1);
    expect(own.summary.rows).toContainEqual(["All", "Head", "1,200"]);
    expect(JSON.stringify(own.summary)).not.toMatch(/777|COC/);
    const pdf = await api("GET /producer/document.pdf", { query: { register: own.register, document: own.document } });
    expect((await pdf.text()).slice(0, 5)).toBe("%PDF-");
    expect(own.summary.title).toContain(`2020, application number ${customer}, SMHPP`);
  });

  it("signs electronically as of today, once, and the county is told", async () => {
    const one = await waiting();
    const signed = await one.sign(one.own);
    expect(signed.signable).toBe(false);
    expect(await one.state()).toMatchObject({
      status: "Enrolled",
      signature_type: "Electronic",
      signature_date: "2022-05-02",
    });
    expect((await refusalOf(one.sign(one.own))).status).toBe(409);
    expect((await refusalOf(one.sign(signed))).status).toBe(422);
    expect(await office.as("home")("GET /notifications", { query: {} })).toMatchObject([
      { register: "applications", text: expect.stringContaining(`signed online by Producer ${one.customer}.`) },
    ]);

    // 2-PDAP 20 D
    const cancel = () => one.act("cancel", { cancel_reason: "Entered in error" });
    expect((await refusalOf(cancel())).problems[0].message).toContain("the committee must act");
    expect((await refusalOf(one.change({ action: "Delete" }))).problems[0].message).toContain("the committee must act");
    await one.act("approve", DECIDED);
    await cancel();
  });

  it("cannot sign what has changed since they read it, is unanswered or is cancelled", async () => {
    const one = await waiting();
    await one.change({ citizenship: undefined });
    expect((await refusalOf(one.sign(one.own))).status).toBe(409);
    expect((await refusalOf(one.sign((await one.all())[0]))).message).toBe("It is not ready to be signed.");
    await one.act("cancel", { cancel_reason: "Entered in error" });
    expect((await refusalOf(one.sign((await one.all())[0]))).message).toBe("It is not waiting for your signature.");
    expect(await one.state()).not.toHaveProperty("signature_date");
  });

  it("can neither see nor sign another's, nor tell that it exists", async () => {
    const [one, other] = [await waiting(), await waiting()];
    const { register, document } = other.own;
    expect((await one.all()).map((own) => own.document)).toEqual([one.own.document]);
    const absent = await refusalOf(one.sign({ ...other.own, document: "none" }));
    for (const refusal of [
      await refusalOf(one.sign(other.own)),
      await refusalOf(one.api("GET /producer/document.pdf", { query: { register, document } })),
    ])
      expect([refusal.status, refusal.message]).toEqual([404, absent.message]);
    expect((await other.state()).status).toBe("Initiated");
  });

  it("sees and signs only their own rows of a contract that they share", async () => {
    const farm = { program_year: "2016", ...HOME, farm_number: "12" };
    const people = (own) => own.map((values, at) => ({ ...farm, customer_number: number(101 + at), ...values }));
    const wheat = { crop: "Wheat", base_acres: "1000", plc_yield: "40", election: "PLC", cropland_reported: "Yes" };
    await office.save("farms", [{ ...farm, tract_number: "1", ...wheat }]);
    await office.save("farm-producers", people([{ producer_type: "OP" }, { producer_type: "OW" }]));
    await office.save(
      "contracts",
      people(["62.5%", "37.5%"].map((share_percent) => ({ share_percent, form: "CCC-861", crop: "Wheat" }))),
    );

    const [[first], [second]] = await Promise.all(
      ["p101", "p102"].map((who) => office.as(who)("GET /producer/agreements")),
    );
    expect(JSON.stringify(first.summary)).toContain("62.5%");
    expect(first.summary.rows).toContainEqual(["Program elected", "Wheat", "PLC"]);
    expect(JSON.stringify(first.summary)).not.toMatch(new RegExp(`37.5|${number(102)}|Producer 102`));
    const stored = async () =>
      (await office.county("GET /:register", { params: { register: "contracts" }, query: {} })).items.map(
        ({ status, values }) => [status, values.signature_type],
      );
    expect((await refusalOf(office.as("p101")("POST /producer/signatures", { body: second }))).status).toBe(409);
    await office.as("p101")("POST /producer/signatures", { body: first });
    expect(await stored()).toEqual([
      ["Initiated", "Electronic"],
      ["Initiated", undefined],
    ]);
    await office.as("p102")("POST /producer/signatures", { body: second });
    expect(await stored()).toEqual([
      ["Enrolled", "Electronic"],
      ["Enrolled", "Electronic"],
    ]);
  });

  it("signs a dairy history and contract, and their signature passes to no one else", async () => {
    const site = { operation_number: "7", ...HOME, tract_number: "7", customer_number: number(103) };
    const history = { ...site, first_year: "2019", farm_number: "7", history_method: "Carried over" };
    const stored = async (register) =>
      (await office.county("GET /:register", { params: { register }, query: {} })).items[0];
    const sign = async (who, register) => {
      const body = (await office.as(who)("GET /producer/agreements")).find((own) => own.register === register);
      return office.as(who)("POST /producer/signatures", { body });
    };
    await office.save("dairy-operations", [{ ...history, stated_history_lb: "2400000", customer_number: number(104) }]);
    await sign("p104", "dairy-operations");
    const rows = [{ row: 1, version: (await stored("dairy-operations")).version, values: history }];
    await office.county("POST /:register", {
      params: { register: "dairy-operations" },
      body: { rows, columns: Object.keys(history) },
    });
    expect((await stored("dairy-operations")).values).not.toHaveProperty("signature_type");
    await sign("p103", "dairy-operations");
    await office.county("POST /:register/actions", {
      params: { register: "dairy-operations" },
      body: { action: "approve", inputs: DECIDED, records: [await stored("dairy-operations")] },
    });

    const terms = { program_year: "2022", share_percent: "100", coverage_percent: "95", coverage_level: "9.50" };
    await office.save("dairy-contracts", [{ ...site, ...terms }]);
    expect(JSON.stringify((await sign("p103", "dairy-contracts")).summary.rows)).toMatch(/95%.*9\.5/);
    const { status, values } = await stored("dairy-contracts");
    expect([status, values.signature_type, Number(values.billed)]).toEqual(["Enrolled", "Electronic", 100]);
  });

  it("reaches no staff route, and staff cannot sign as a producer", async () => {
    const { api, own } = await waiting();
    for (const route of Object.keys(ROUTES).filter((one) => !/ \/(producer\/|me$|sign-in$)/.test(one))) {
      const request = { params: { ...params, id: 1, report: "any" } };
      expect((await refusalOf(api(route, request))).status, route).toBe(403);
    }
    expect((await refusalOf(office.county("POST /producer/signatures", { body: own }))).status).toBe(403);
  });
});
