import { amount, openOffice } from "../server/office.js";
import { refusalOf } from "../support/server.js";
import { describeStores } from "../support/stores.js";

describeStores("a server with no features", (start) => {
  it("pays a batch, and knows nothing of their records", async () => {
    const office = await openOffice((options) => start({ ...options, features: [] }));
    await office.record([amount(1, 1, 1000)]);
    await office.pay();
    // $1,000 less 6.8% sequestration.
    expect(await office.amounts("signed")).toEqual(["932.00"]);
    const listing = office.county("GET /:register", { params: { register: "receivables" }, query: {} });
    expect((await refusalOf(listing)).status).toBe(404);
  });
});
