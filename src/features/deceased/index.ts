import type { Feature } from "../../server/platform/feature.js";
import { deceasedReviews } from "./rules/register.js";

export const deceasedFeature: Feature = {
  registers: [deceasedReviews],
  server: () => import("./server/index.js"),
};
