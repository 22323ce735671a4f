import { resolve } from "node:path";
import { CLI } from "../../support/calculation.js";
import { testServer } from "../../support/server.js";
import { fixtureJson } from "./files.js";
import { breaches, surfaceOf } from "./surface.js";

it("offers all that release 1 offered, and requires nothing more", async () => {
  const { url } = await testServer({ samples: false });
  const [released, today] = [fixtureJson("surface.json.gz"), await surfaceOf(resolve("."), url, CLI)];
  const found = Object.keys(released).flatMap((list) =>
    breaches(released[list], today[list]).map((breach) => `${list}, ${breach}`),
  );
  expect(found).toEqual([]);
});

it("counts what is gone or newly required as a breach, but not what is added", () => {
  const released = { old: { has: ["body", "body.a", "body.b"], needs: ["body.a"] } };
  const added = { has: [...released.old.has, "body.c", "body.c.d"], needs: ["body.c.d"] };
  expect(breaches(released, { old: added, new: added })).toEqual([]);
  expect(breaches(released, {})).toEqual(["old is gone"]);
  expect(breaches(released, { old: { has: ["body", "body.b"], needs: ["body.b", "--flag"] } })).toEqual([
    "old: body.a is gone",
    "old: body.b is now required",
    "old: --flag is now required",
  ]);
});
