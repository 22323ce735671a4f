import { z } from "zod";
import { CAUSES } from "../../payments/attribution.js";
import type { Tree } from "../../payments/determination.js";
import { money } from "./route.js";

const tree: z.ZodType<Tree> = z
  .object({
    customer: z.string(),
    name: z.string(),
    businessType: z.string(),
    share: z.string().optional(),
    received: money,
    paid: money,
    reductions: z.array(z.object({ cause: z.enum(CAUSES), reason: z.string(), amount: money })),
    get members(): z.ZodArray<z.ZodType<Tree>> {
      return z.array(tree);
    },
  })
  .meta({ id: "Attribution" });

export const netAmounts = z.object({ gross: money, reduction: money, sequestration: money, net: money });

export const determination = z.object({
  hold: z.string().optional(),
  items: z.array(
    netAmounts.extend({
      item: z.string(),
      rate: z.string(),
      fiscalYear: z.number().optional(),
      tree: tree.optional(),
      caution: z.string().optional(),
    }),
  ),
});
