import type { Feature } from "../../server/platform/feature.js";
import { applications } from "./rules/register.js";

export const applicationsFeature: Feature = {
  registers: [applications],
  server: () => import("./server/index.js"),
};
