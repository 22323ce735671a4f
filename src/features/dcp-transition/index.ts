import type { Feature } from "../../server/platform/feature.js";
import { transitionOverpayments, transitionRuns } from "./rules/transition.js";

export const dcpTransitionFeature: Feature = {
  registers: [transitionOverpayments, transitionRuns],
  server: () => import("./server/index.js"),
};
