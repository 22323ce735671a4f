import fc from "fast-check";
import { groupBy } from "../../src/core/values/collections.js";
import { column } from "../../src/core/tables/columns.js";
import { freeText, number } from "../../src/core/tables/kinds.js";
import { RowGroups } from "../../src/core/tables/row-groups.js";
import { Row } from "../../src/core/tables/row.js";

const COLUMNS = [column("a", "A", freeText(), ""), column("b", "B", number(), ""), column("c", "C", freeText(), "")];
const values = fc.record({
  a: fc.constantFrom("", "x", "x|"),
  b: fc.constantFrom("", "1", "1.0", "2"),
  c: fc.constantFrom("", "y", "|y"),
});
const keyOf = ({ a, b, c }) => JSON.stringify([a, b && Number(b), c]);

it("groups rows as their values do, in order, and finds the group of any row", () => {
  fc.assert(
    fc.property(fc.array(values, { maxLength: 40, size: "max" }), values, (all, other) => {
      const rows = all.map((one, at) => Row.of(COLUMNS, one, at));
      const groups = new RowGroups(rows, COLUMNS as any);
      const expected = groupBy(all.keys(), (at) => keyOf(all[at]));
      const numbers = (group) => group.map((row) => row.number);
      expect(groups.all.map(numbers)).toEqual([...expected.values()]);
      expect(numbers(groups.like(Row.of(COLUMNS, other)))).toEqual(expected.get(keyOf(other)) ?? []);
    }),
  );
});
