import { describeStores } from "../../support/stores.js";
import { amount, openOffice } from "../office.js";

describeStores("search", (start) => {
  it("ignores case and accents, and takes wildcards as themselves", async () => {
    const office = await openOffice(start);
    await office.enrol([7, 8], { 7: { producer_name: "PEÑA FARMS" }, 8: { producer_name: "A*[B] (50%)" } });
    await office.record([amount(7, 7, 100), amount(8, 8, 100)]);
    const found = async (search) => [
      (await office.county("GET /:register", { params: { register: "producers" }, query: { search } })).items.map(
        ({ values }) => values.producer_name,
      ),
      (await office.county("GET /accounts", { query: { search } })).items.map(({ name }) => name),
    ];
    for (const search of ["peña", "pena", "PENA", "pen\u0303a"])
      expect(await found(search)).toEqual([["PEÑA FARMS"], ["PEÑA FARMS"]]);
    expect(await found("a*[b] (50%)")).toEqual([["A*[B] (50%)"], ["A*[B] (50%)"]]);
    for (const search of ["p*a", "pe.a", "pe?a", "pe_a", "\\"]) expect(await found(search)).toEqual([[], []]);
  });
});
