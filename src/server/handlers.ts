import { batchHandlers } from "./batches/handlers.js";
import { figureHandlers } from "./figures/handlers.js";
import type { Handlers } from "./services.js";

export const HANDLERS: Handlers = {
  "GET /sign-in": (_, __, { signIn }) => Promise.resolve(signIn.offer),
  "GET /me": (_, user) => Promise.resolve(user),
  ...batchHandlers,
  ...figureHandlers,
};
