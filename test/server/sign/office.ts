import { number } from "../../payments/records.js";
import { HOME, openOffice } from "../office.js";

/** 300 x 85% x 42 x $1.61 is $17,243 gross, and $16,070 after 6.8%. */
export const wheat = (customer, farm, more = {}) => ({
  ...{ program_year: "2016", ...HOME, farm_number: String(farm), customer_number: number(customer) },
  ...{ producer_name: `Producer ${customer}`, share_percent: "100%", crop: "Wheat", base_acres: "300" },
  ...{ plc_yield: "42", original_approval_date: "2016-06-15", ...more },
});

export async function openWorklist(start) {
  const office = await openOffice(start);
  const call = async (user, route, request) => {
    const answer = await office.as(user)(route, request);
    await office.worker.drain();
    return answer;
  };
  return {
    ...{ ...office, call },
    listFor: async (user, status, query = {}) =>
      (await call(user, "GET /payments", { query: { status, ...query } })).items,
    history: async (id) =>
      (await office.county("GET /accounts/:id", { params: { id } })).history.map(({ text }) => text),
  };
}
