// A made-up farm, dairy operation and application. None is signed, so nothing is paid or awaited.
import type { Register } from "../../core/register.js";
import { Row, type RowValues } from "../../core/row.js";
import { applications } from "../../payments/agreements/applications/register.js";
import { contracts } from "../../payments/agreements/contracts/contracts.js";
import { farmProducers, farms } from "../../payments/agreements/contracts/farm-registers.js";
import { dairyOperations } from "../../payments/agreements/dairy/operations.js";
import { fscsc } from "../../programs/fscsc/index.js";
import { SAMPLE_COUNTY, sampleProducer } from "../../programs/sample.js";

const NUMBER = "9001";
const PLACE = { state_code: SAMPLE_COUNTY.state, county_code: SAMPLE_COUNTY.county };
const FARM = { program_year: "2016", ...PLACE, farm_number: NUMBER };
const WHEAT = { crop: "Wheat", base_acres: "200", plc_yield: "40", election: "PLC", cropland_reported: "Yes" };
const CONTRACT = { ...FARM, form: "CCC-861", crop: "Wheat" };
const HISTORY = { first_year: "2016", history_method: "Carried over", stated_history_lb: "2400000" };

function of(producer: number, values: RowValues): RowValues {
  return { ...values, customer_number: sampleProducer(producer).customer_number ?? "" };
}

const APPLICATION = of(6, { ...fscsc.sample[0], program: fscsc.name, application_number: NUMBER });

export const SAMPLE_AGREEMENTS: readonly [Register, RowValues[]][] = [
  [farms, [{ ...FARM, tract_number: NUMBER, ...WHEAT }]],
  [farmProducers, [of(1, { ...FARM, producer_type: "Operator" }), of(2, { ...FARM, producer_type: "Owner" })]],
  [contracts, [of(1, { ...CONTRACT, share_percent: "75%" }), of(2, { ...CONTRACT, share_percent: "25%" })]],
  [
    dairyOperations,
    [of(3, { operation_number: NUMBER, ...PLACE, farm_number: NUMBER, tract_number: NUMBER, ...HISTORY })],
  ],
  [applications, [Row.of(applications.columns, APPLICATION).toValues(applications.columns)]],
];
