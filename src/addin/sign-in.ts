// Access tokens for any page of ours, inside Office or not. MSAL is fetched only where the server has a provider.
import { ApiError } from "../api/client.js";
import type { Provider } from "../api/routes/session.js";

export interface Tokens {
  /** A token, renewed silently where need be; nothing where the user must be asked. */
  current(): Promise<string | undefined>;
  /** Has the user sign in. It opens a window, so it must follow a click. */
  ask(): Promise<void>;
}

export function providerUnreachable(): ApiError {
  return new ApiError(0, "The sign-in service cannot be reached.", "Check your connection, and try again.");
}

export function tokensFrom(provider: Provider): Tokens {
  let loading: Promise<Tokens> | undefined;
  const load = (): Promise<Tokens> =>
    (loading ??= import("./sign-in-msal.js")
      .then(({ msalTokens }) => msalTokens(provider))
      .catch(() => {
        loading = undefined;
        throw providerUnreachable();
      }));
  return { current: async () => (await load()).current(), ask: async () => (await load()).ask() };
}
