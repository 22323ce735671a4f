import { ApiError } from "../../api/client.js";

export interface Tokens {
  /** A token, renewed silently where need be; nothing where the user must be asked. */
  current(): Promise<string | undefined>;
  /** Has the user sign in. It opens a window, so it must follow a click. */
  ask(): Promise<void>;
  /** Drops every token, so that the next person at this computer must be asked. */
  forget(): Promise<void>;
}

export function providerUnreachable(): ApiError {
  return new ApiError(0, "The sign-in service cannot be reached.", "Check your connection, and try again.");
}
