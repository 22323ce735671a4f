// Office's own account where it offers nested app authentication, its dialog where it does not, and a popup elsewhere.
import {
  AuthError,
  createNestablePublicClientApplication,
  createStandardPublicClientApplication,
  ProtocolMode,
  type AuthenticationResult,
  type Configuration,
} from "@azure/msal-browser";
import type { Provider } from "../../api/routes/session.js";
import { InputError } from "../../core/values/problems.js";
import { providerUnreachable, type Tokens } from "./tokens.js";

interface Grant {
  readonly token: string;
  readonly expires: number;
  readonly username: string;
}

/** What the dialog's page sends to the pane. */
export type DialogMessage = Grant | { readonly failure: string };

const RENEW_BEFORE_MS = 60_000;
const NETWORK_FAILURE = /network|request_failed|endpoints_resolution|temporarily_unavailable/;

export function configurationOf({ authority, clientId, entra }: Provider): Configuration {
  return {
    auth: {
      clientId,
      authority,
      knownAuthorities: entra ? [] : [new URL(authority).host],
      redirectUri: `${location.origin}/signed-in.html`,
    },
    // Gone when the page is closed, since county computers are shared.
    cache: { cacheLocation: "sessionStorage" },
    system: { protocolMode: entra ? ProtocolMode.AAD : ProtocolMode.OIDC },
  };
}

export function grantOf({ accessToken, expiresOn, account }: AuthenticationResult): Grant {
  return { token: accessToken, expires: expiresOn?.getTime() ?? 0, username: account.username };
}

export function codeOf(error: unknown): string {
  return error instanceof AuthError ? error.errorCode : "unknown";
}

function unfinished(code: string): InputError {
  return new InputError(
    `Sign-in did not finish (${code}).`,
    "Allow this page to open a window, and try again. If it keeps failing, give your administrator that code.",
  );
}

function askInDialog(): Promise<Grant> {
  return new Promise((resolve, reject) => {
    const page = `${location.origin}/sign-in-dialog.html`;
    Office.context.ui.displayDialogAsync(page, { height: 60, width: 30 }, ({ error, value: dialog }) => {
      if (error) return reject(unfinished(`dialog ${error.code}`));
      dialog.addEventHandler(Office.EventType.DialogEventReceived, () => reject(unfinished("dialog closed")));
      dialog.addEventHandler(Office.EventType.DialogMessageReceived, (event) => {
        // Office versions without DialogOrigin 1.1 state no origin, and pass on only our own pages' messages.
        if (!("message" in event) || (event.origin && event.origin !== location.origin)) return;
        dialog.close();
        const message = JSON.parse(event.message) as DialogMessage;
        if ("failure" in message) reject(unfinished(message.failure));
        else resolve(message);
      });
    });
  });
}

/** Excel on the web signs in silently only when told whose account to use. */
async function officeUsername(): Promise<string | undefined> {
  try {
    return (await Office.auth.getAuthContext()).userPrincipalName;
  } catch {
    return undefined;
  }
}

export async function msalTokens(provider: Provider): Promise<Tokens> {
  const inOffice = typeof Office !== "undefined" && Office.context?.ui !== undefined;
  const nested = inOffice && provider.entra && Office.context.requirements.isSetSupported("NestedAppAuth", "1.1");
  const create = nested ? createNestablePublicClientApplication : createStandardPublicClientApplication;
  const msal = await create(configurationOf(provider));
  const scopes = [provider.scope];
  let loginHint = nested ? await officeUsername() : undefined;
  let grant: Grant | undefined;
  let renewing: Promise<void> | undefined;
  let mustAsk = false;

  const keep = (result: AuthenticationResult): void => {
    msal.setActiveAccount(result.account);
    grant = grantOf(result);
  };
  const renew = async (): Promise<void> => {
    const account = msal.getActiveAccount();
    try {
      if (account) keep(await msal.acquireTokenSilent({ scopes, account }));
      else if (nested || loginHint) keep(await msal.ssoSilent({ scopes, loginHint }));
      else mustAsk = true;
    } catch (error) {
      if (NETWORK_FAILURE.test(codeOf(error))) throw providerUnreachable();
      mustAsk = true;
    }
  };
  return {
    async current() {
      if (!mustAsk && (grant?.expires ?? 0) - Date.now() < RENEW_BEFORE_MS)
        await (renewing ??= renew().finally(() => (renewing = undefined)));
      return mustAsk ? undefined : grant?.token;
    },
    async ask() {
      if (inOffice && !nested) {
        grant = await askInDialog();
        loginHint = grant.username;
        // The dialog has its own storage, and may have signed in someone else.
        msal.setActiveAccount(null);
      } else {
        const request = nested ? { scopes } : { scopes, prompt: "select_account", overrideInteractionInProgress: true };
        keep(
          await msal.acquireTokenPopup(request).catch((error: unknown) => Promise.reject(unfinished(codeOf(error)))),
        );
      }
      mustAsk = false;
    },
    async forget() {
      mustAsk = true;
      // A renewal that is under way would store its tokens afterwards.
      await renewing?.catch(() => undefined);
      grant = undefined;
      msal.setActiveAccount(null);
      // With nested authentication the account is Office's, and there is no cache of ours to clear.
      if (!nested) await msal.clearCache();
    },
  };
}
