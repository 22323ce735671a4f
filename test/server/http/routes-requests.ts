// Makes requests from the OpenAPI document, all of them aimed at one county's data.
import { attempt, InputError } from "../../../src/core/values/problems.js";
import { allColumns } from "../../../src/core/tables/register.js";
import { Row } from "../../../src/core/tables/row.js";
import { number } from "../../payments/records.js";
import { batchFor } from "../../support/server.js";
import { amount, HOME } from "../office.js";

export const COUNTY = HOME.state_code + HOME.county_code;
const BATCH = batchFor("plc", [amount(1, 1, 4321)]);

/** What a parameter, property or column of this name is given. Add to it where a new route cannot be exercised. */
const NAMED = {
  ...BATCH,
  ...HOME,
  ...{ county: COUNTY, place: COUNTY, state: HOME.state_code, year: 2016, program_year: "2016" },
  ...{ customer: number(1), unit: "1", ids: [1, 2, 3, 4, 5], fileName: "figures.csv" },
  ...{ table: "prices", key: "2016", receipt: "R-000001" },
};
const GUESSES = ["1", number(1), "2016", "2016-06-15", "100%", "Yes", "Wheat", "Text", COUNTY];
const AIMING = ["place", "county", "state", "customer"];

/** A register's row in which every cell can be read. It need not meet the register's rules. */
export function rowFor(register) {
  const cells = register.columns.map((column) => {
    const tries = [NAMED[column.name], ...(column.kind.choices ?? []).map(column.kind.write), ...GUESSES];
    const reads = (text) => {
      const row = attempt(() => Row.of([column], { [column.name]: text }));
      return !(row instanceof InputError) && row.problems.length === 0;
    };
    return [column.name, tries.find((text) => typeof text === "string" && reads(text))];
  });
  return Row.of(allColumns(register), Object.fromEntries(cells.filter(([, text]) => text)));
}

function valueFor(schema, name, known) {
  if (schema.enum) return schema.enum[0];
  if (schema.const !== undefined) return schema.const;
  // The same name may stand for lists of different things.
  if (name in known && (schema.items?.required ?? []).every((own) => own in known[name][0])) return known[name];
  const [alternative] = schema.anyOf ?? schema.oneOf ?? [];
  if (alternative) return valueFor(alternative, name, known);
  if (schema.type === "object")
    return Object.fromEntries(
      (schema.required ?? []).map((own) => [own, valueFor(schema.properties[own], own, known)]),
    );
  if (schema.type === "array") return [valueFor(schema.items, "", known)];
  if (schema.type === "string") return GUESSES.find((text) => new RegExp(schema.pattern ?? "").test(text));
  return schema.type === "boolean" ? true : Math.max(1, schema.minimum ?? 1);
}

/** One request for each combination of listed choices, both naming the county and leaving it to the server. */
export function requestsFor({ method, path, parameters = [], requestBody }, { listed = {}, ...own }) {
  const known = { ...NAMED, ...own };
  const choices = parameters
    .filter((one) => one.required && one.in !== "header")
    .reduce(
      (sets, one) =>
        sets.flatMap((set) =>
          (one.schema.enum ?? listed[one.name] ?? [valueFor(one.schema, one.name, known)]).map((value) => ({
            ...set,
            [one.name]: value,
          })),
        ),
      [{}],
    );
  const aims = parameters
    .filter(({ required }) => !required)
    .flatMap(({ name }) =>
      (AIMING.includes(name) ? [known[name]] : (listed[name] ?? [])).map((value) => ({ [name]: value })),
    );
  const schema = requestBody?.content["application/json"]?.schema;
  const body = schema ? JSON.stringify(valueFor(schema, "", known)) : method === "GET" ? undefined : known.file;
  const type = schema ? "application/json" : "application/octet-stream";
  return choices.flatMap((chosen) =>
    [{}, ...aims].map((aim) => {
      const query = new URLSearchParams(
        Object.entries({ ...chosen, ...aim }).filter(([name]) => !path.includes(`{${name}}`)),
      );
      const url = `${path.replace(/\{(\w+)\}/g, (_, name) => chosen[name])}?${query}`;
      return { method, url, body, headers: body === undefined ? {} : { "content-type": type } };
    }),
  );
}
