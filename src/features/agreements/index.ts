import type { Feature } from "../../server/platform/feature.js";

export const agreementsFeature: Feature = {
  server: () => import("./server/index.js"),
};
