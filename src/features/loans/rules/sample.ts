import type { RowValues } from "../../../core/tables/row.js";
import { SAMPLE_COUNTY, sampleProducer } from "../../../core/calculation/sample.js";

/** A made-up application, for a demonstration server. */
export const SAMPLE_LOAN: RowValues = {
  state_code: SAMPLE_COUNTY.state,
  county_code: SAMPLE_COUNTY.county,
  fiscal_year: "2016",
  loan_number: "1",
  customer_number: sampleProducer(1).customer_number ?? "",
  date_received: "2016-03-01",
  facility: "Grain bin (made up)",
  net_cost: "60000",
  requested_amount: "51000",
  term_years: "7",
};
