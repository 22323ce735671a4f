// Access tokens for any page of ours, inside Office or not. MSAL is fetched only where the server has a provider.
import type { Provider } from "../../api/routes/session.js";
import { providerUnreachable, type Tokens } from "./tokens.js";

export function tokensFrom(provider: Provider): Tokens {
  let loading: Promise<Tokens> | undefined;
  const load = (): Promise<Tokens> =>
    (loading ??= import("./sign-in-msal.js")
      .then(({ msalTokens }) => msalTokens(provider))
      .catch(() => {
        loading = undefined;
        throw providerUnreachable();
      }));
  return {
    current: async () => (await load()).current(),
    ask: async () => (await load()).ask(),
    forget: async () => (await load()).forget(),
  };
}
