import { contractsOffice, PAPER, refusal, WHEAT } from "../farm-contracts/contracts-office.js";

const UNSIGNED = [
  [1, { share_percent: "60%" }],
  [2, { share_percent: "40%" }],
];
const REACH = {
  Initiated: (farm) => farm.push(UNSIGNED),
  Enrolled: (farm) => farm.enroll(),
  Approved: (farm) => farm.enroll().then(() => farm.act("approve")),
  Disapproved: (farm) => farm.enroll().then(() => farm.act("disapprove")),
  Cancelled: (farm) => farm.enroll().then(() => farm.act("cancel")),
};
/** Every step that is not listed is refused. Enrolling an unsigned contract is one of those. */
const ALLOWED = {
  Initiated: { sign: "Initiated", cancel: "Cancelled", edit: "Initiated" },
  Enrolled: { approve: "Approved", disapprove: "Disapproved", cancel: "Cancelled", edit: "Initiated" },
  Approved: { cancel: "Cancelled", edit: "Initiated" },
  Disapproved: { cancel: "Cancelled", reopen: "Initiated", edit: "Initiated" },
  Cancelled: { reopen: "Initiated" },
};

it("allows and refuses each step from each status, for the whole document", async () => {
  const office = await contractsOffice();
  for (const [status, allowed] of Object.entries(ALLOWED)) {
    let farm;
    for (const step of ["enroll", "sign", "approve", "disapprove", "cancel", "reopen", "edit"]) {
      if (!farm) await REACH[status]((farm = await office.farm()));
      const taken = step === "edit" ? farm.push([[1, { share_percent: "50%" }]]) : farm.act(step);
      if (allowed[step]) await taken;
      else expect(await refusal(taken), `${step} from ${status}`).toMatch(/^422/);
      expect(await farm.status(), `${step} from ${status}`).toBe(allowed[step] ?? status);
      if (allowed[step]) farm = undefined;
    }
  }
}, 120_000);

it("keeps signatures, dates and payments right through edits", async () => {
  const office = await contractsOffice();
  const farm = await office.farm();
  await farm.push(UNSIGNED);
  await farm.act("sign");
  for (const version of [1, null]) {
    const { changes } = await farm.push([[1, { share_percent: "60%", version }]]);
    expect(changes).toMatchObject([{ change: "unchanged", after: { version: 2, values: PAPER } }]);
  }
  expect(await refusal(farm.push([[2, { share_percent: "40%", ...PAPER, signature_type: "Electronic" }]]))).toContain(
    "Only the producer",
  );
  expect(await refusal(farm.act("sign", { customer: 2, inputs: { signature_date: "2030-01-01" } }))).toContain(
    "future",
  );
  expect(await farm.act("sign", { customer: 2 })).toMatchObject([{ status: "Enrolled" }, { status: "Enrolled" }]);
  expect(await refusal(farm.act("approve", { inputs: { decision_date: "2016-02-01" } }))).toContain(
    "before the enrollment",
  );
  await farm.act("approve");
  // 850 acres x 40 x 1.61 = 54,740.
  expect(await farm.gross()).toEqual([32844, 21896]);

  await farm.push([1, 2].map((customer) => [customer, { share_percent: "50%", ...PAPER }]));
  expect(await farm.column("signature_type")).toEqual([undefined, undefined]);
  expect(await farm.column("decision_date")).toEqual([undefined, undefined]);
  expect((await office.table("accounts")).map(({ gross }) => Number(gross))).toEqual([0, 0]);
  for (const customer of [1, 2]) await farm.act("sign", { customer });
  await farm.act("approve", { inputs: { decision_date: "2017-01-10" } });
  expect(await farm.column("original_approval_date")).toEqual(["2016-06-15", "2016-06-15"]);
  expect(await farm.gross()).toEqual([27370, 27370]);
  expect(await refusal(farm.push([1, 2].map((customer) => [customer, { action: "Delete" }])))).toContain(
    "stays on file",
  );

  const two = await office.farm([WHEAT, { ...WHEAT, crop: "Oats" }], { people: { 1: "OO" } });
  await two.push([
    [1, { share_percent: "100%", ...PAPER }],
    [1, { crop: "Oats", share_percent: "100%" }],
  ]);
  expect(await two.column("signature_type")).toEqual(["Paper", "Paper"]);
  expect(await two.status()).toBe("Enrolled");
});

it("lets another county enter and take signatures, and nothing more", async () => {
  const office = await contractsOffice();
  const [farm, other] = [await office.farm(), await office.farm()];
  await other.enroll();
  const visit = { user: "away", nationwide: true };
  const look = (route, query) =>
    office.as("away")(route, { params: { register: "contracts" }, query: { year: 2016, place: "28027", ...query } });
  expect(await refusal(look("GET /:register", {}))).toMatch(/^403/);
  expect(await look("GET /:register/drafts", { unit: "1" })).toMatchObject([
    { farm_number: "1" },
    { farm_number: "1" },
  ]);
  expect(await refusal(farm.push(UNSIGNED, "away"))).toMatch(/^403/);
  await farm.push(UNSIGNED, "away", { nationwide: true });
  expect((await look("GET /:register", { unit: "01" })).items).toHaveLength(2);
  for (const customer of [1, 2]) await farm.act("sign", { ...visit, customer });
  expect(await farm.status()).toBe("Initiated");
  for (const action of ["enroll", "cancel"]) expect(await refusal(farm.act(action, visit))).toMatch(/^403.*own county/);
  expect(await refusal(farm.push([[1, { action: "Delete" }]], "away", { nationwide: true }))).toMatch(/^403/);
  await farm.act("enroll", { user: "home" });
  expect(await refusal(farm.act("approve", visit))).toMatch(/^403/);
  await farm.act("approve", { user: "home" });
  expect(await refusal(farm.push([[1, { share_percent: "5%" }]], "away", { nationwide: true }))).toContain(
    "It is Approved",
  );
  expect((await office.as("home")("GET /notifications", { query: {} }))[0].text).toContain("another county by away");
});
