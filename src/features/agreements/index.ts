import type { Feature } from "../../server/platform/feature.js";
import { enrollmentPeriods } from "./rules/periods.js";

export const agreementsFeature: Feature = { tables: [enrollmentPeriods], server: () => import("./server/index.js") };
