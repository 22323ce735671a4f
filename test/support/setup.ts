import fc from "fast-check";
import { cleanUp } from "./lifecycle.js";

// The same cases on every run; SEED=123 tries others, and a failure prints the seed that replays it.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20141) });

afterEach(cleanUp);

// Node's own modules throw errors from outside jest's sandbox, and the product must know them for errors here too.
const inherits = Function.prototype[Symbol.hasInstance];
Object.defineProperty(Error, Symbol.hasInstance, {
  value(value) {
    return inherits.call(this, value) || (this === Error && typeof value?.stack === "string");
  },
});
