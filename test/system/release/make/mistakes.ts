// Faults that release 1 let through. Case N has the producers, farms and tracts from N01 up.
import { number } from "../../../payments/records.js";
import { assignment, AWAY, BARLEY_PRICE, HOME, manual, SAMPLE, TODAY, typedDebt, wheat, who } from "./office.js";

const dmc = (customer, operation, tract, more = {}) => ({
  ...{ program_year: "2023", ...HOME, operation_number: String(operation), tract_number: String(tract) },
  ...{ ...who(customer), share_percent: "100%", production_history_lb: "3500000" },
  ...{ coverage_percent: "95%", coverage_level: "9.50", ...more },
});

const CASES: [string, (office) => Promise<unknown>][] = [
  [
    "A figure load brought back a row that had been replaced",
    async (office) => {
      await office.enrol([101, 102]);
      const { receipt: seen } = await office.record("plc", [wheat(101, 101), wheat(102, 102)]);
      await office.record("plc", [wheat(101, 101, { irrigated_percent: "0%", seen })]);
      await office.pay([101, 102]);
      await office.loadFigures("barley.csv", BARLEY_PRICE);
    },
  ],
  [
    "One dairy operation was confirmed again under another tract, and in another county",
    async (office) => {
      await office.enrol([201], "2023");
      await office.record("dmc", [dmc(201, 201, 201)]);
      await office.pay([201]);
      await office.record("dmc", [dmc(201, 201, 202)]);
      await office.step("certify", [201]);
      await office.record("dmc", [dmc(201, 201, 201, AWAY)]);
    },
  ],
  [
    "A manual amount with no share was added to a crop that was paid in full",
    async (office) => {
      await office.enrol([301, 302]);
      await office.record("plc", [wheat(301, 301)]);
      await office.pay([301]);
      await office.record("plc", [manual(302, 301, 17_243)]);
    },
  ],
  [
    "Pilot ARC-CO was recorded on a PLC crop, and ARC-IC on a PLC farm",
    async (office) => {
      await office.enrol([401, 402]);
      await office.record("plc", [wheat(401, 401), wheat(402, 402)]);
      await office.pay([401, 402]);
      await office.record("pilot-arc-co", [manual(401, 401, 5000, { share_percent: "100%" })]);
      await office.record("arc-ic", [manual(402, 402, 5000, { share_percent: "100%", crop: "Corn" })]);
    },
  ],
  [
    "One dairy has two operation numbers, each with an approved contract",
    async (office) => {
      await office.enrol([501], "2023");
      await office.dairy(501, 501, 501, 501, 3_500_000);
      await office.pay([501]);
      await office.dairy(501, 502, 501, 502, 3_500_000);
    },
  ],
  [
    "The limit was signed again under the right farm while the wrong farm's overpayment was pending",
    async (office) => {
      await office.enrol([601]);
      const { receipt: seen } = await office.record("plc", [manual(601, 601, 125_000)]);
      await office.pay([601]);
      await office.record("plc", [manual(601, 601, 125_000, { action: "Set to zero", seen })]);
      await office.record("plc", [manual(601, 602, 125_000)]);
      await office.pay([601]);
    },
  ],
  [
    "Assignments were added after certifying",
    async (office) => {
      await office.enrol([701, 702]);
      await office.record("plc", [wheat(701, 701), wheat(702, 702)]);
      await office.step("certify", [701, 702]);
      await office.save("payees", [assignment(701, 10_000), assignment(702, 10_000)]);
      await office.step("sign", [701]);
    },
  ],
  [
    "The sheet's name is not the name on file",
    async (office) => {
      await office.enrol([801]);
      await office.record("plc", [wheat(801, 801, { producer_name: "Somebody Else" })]);
      await office.pay([801]);
    },
  ],
  [
    "The user county-signer both entered and signed a payment",
    async (office) => {
      await office.enrol([901]);
      await office.record("plc", [wheat(901, 901)], "county-signer");
      await office.step("certify", [901]);
      await office.step("sign", [901], "county-signer");
    },
  ],
  [
    "A typed receivable of $5,000 was offset with no letter",
    async (office) => {
      await office.enrol([1001]);
      await office.save("receivables", [typedDebt(1001, 5000, TODAY)]);
      await office.record("plc", [wheat(1001, 1001)]);
      await office.pay([1001]);
    },
  ],
  [
    "The user home combined their producer with one in another State",
    async (office) => {
      await office.enrol([1101]);
      await office.enrol([1102], "2016", AWAY);
      await office.record("plc", [manual(1101, 1101, 125_000)], "home");
      await office.record("plc", [manual(1102, 1102, 100_000, AWAY)], "away");
      await office.pay([1101, 1102]);
      const combined = { program_year: "2016", customer_number: number(1101), combined_with: number(1102) };
      await office.save("combinations", [combined], "home");
    },
  ],
  [
    "A dairy history was cancelled as entered in error, and its contract's payment stayed",
    async (office) => {
      await office.enrol([1201], "2023");
      await office.dairy(1201, 1201, 1201, 1201, 2_400_000);
      await office.step("certify", [1201]);
      await office.act("dairy-operations", { operation_number: 1201 }, "cancel", { cancel_reason: "Entered in Error" });
    },
  ],
  [
    "Sheets pay strangers on the farms of 1303 and 1304, whose contracts were disapproved, and a dairy with no contract",
    async (office) => {
      await office.enrol([1301, 1302, 1303, 1304]);
      for (const farm of [1301, 1302]) {
        await office.contract(farm + 2, farm, "PLC");
        await office.decide(farm, "disapprove");
        await office.record("plc", [wheat(farm, farm)]);
      }
      await office.pay([1301]);
      await office.enrol([1305], "2023");
      await office.history(1305, 1305, 1305, 1305, 3_500_000);
      await office.record("dmc", [dmc(1305, 1305, 1305)]);
    },
  ],
  [
    "An ARC-CO contract was cancelled, and a Pilot ARC-CO amount on it stayed",
    async (office) => {
      await office.enrol([1401], "2016", SAMPLE);
      await office.contract(1401, 1401, "ARC-CO", SAMPLE);
      await office.decide(1401, "approve");
      await office.record("pilot-arc-co", [manual(1401, 1401, 5000, { ...SAMPLE, share_percent: "100%" })]);
      await office.act("contracts", { farm_number: 1401 }, "cancel", { cancel_reason: "Entered in Error" });
    },
  ],
];

export async function fillMistakes(office) {
  await office.allot([...["plc", "arc-co", "pilot-arc-co", "arc-ic"].map((id) => [id, "2016"]), ["dmc", "2023"]]);
  for (const [, make] of CASES) await make(office);
}
