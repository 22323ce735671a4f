import fc from "fast-check";
import { cleanUp } from "./lifecycle.js";

// The same cases on every run; SEED=123 tries others, and a failure prints the seed that replays it.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20141) });

afterEach(cleanUp);
