// The page in Office's dialog: it goes to the provider, comes back, and hands the pane a token.
import { createStandardPublicClientApplication } from "@azure/msal-browser";
import { createClient } from "../api/client.js";
import { codeOf, configurationOf, grantOf, type DialogMessage } from "./state/sign-in-msal.js";

function tellPane(message: DialogMessage): void {
  Office.context.ui.messageParent(JSON.stringify(message), { targetOrigin: location.origin });
}

async function signIn(): Promise<void> {
  const { provider } = await createClient({ origin: "", token: () => undefined })("GET /sign-in");
  if (!provider) return tellPane({ failure: "no provider" });
  const msal = await createStandardPublicClientApplication(configurationOf(provider));
  const result = await msal.handleRedirectPromise();
  if (result) tellPane(grantOf(result));
  else await msal.acquireTokenRedirect({ scopes: [provider.scope], prompt: "select_account" });
}

void Office.onReady()
  .then(signIn)
  .catch((error: unknown) => tellPane({ failure: codeOf(error) }));
