import { z } from "zod";
import { ROLES } from "../../core/values/users.js";
import type { Route } from "./route.js";

const user = z.object({
  id: z.string(),
  name: z.string(),
  roles: z.array(z.enum(ROLES)).readonly(),
  places: z.array(z.string()).readonly(),
  customer: z.string().optional(),
});

const provider = z.object({
  authority: z.string(),
  clientId: z.string(),
  scope: z.string(),
  entra: z.boolean().describe("Whether it is Microsoft Entra, and not another OpenID Connect provider"),
});
export type Provider = z.infer<typeof provider>;

export const sessionRoutes = {
  "GET /sign-in": {
    summary: "How to sign in to this server",
    roles: "public",
    response: z.object({ demoUsers: z.array(user.extend({ token: z.string() })), provider: provider.optional() }),
  },
  "GET /me": { summary: "The signed-in user, with roles and places", roles: ROLES, response: user },
} as const satisfies Record<string, Route>;
