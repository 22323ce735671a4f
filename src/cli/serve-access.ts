// Who may reach the server, and how, from the options of `serve`.
import { isIP } from "node:net";
import { InputError } from "../core/values/problems.js";
import { quoted } from "../core/values/text.js";
import { CLOUDS, type CloudName } from "../files/clouds.js";
import { httpsOrigin } from "../files/manifest.js";
import type { Logs } from "../server/http/logs.js";
import { AGENCY_RATES, type Rates } from "../server/http/rates.js";
import { oidcSignIn, type OidcOptions } from "../server/http/oidc.js";
import type { ServerOptions } from "../server/server.js";
import type { SignIn } from "../server/platform/services.js";

export interface AccessOptions extends Partial<OidcOptions>, Rates {
  readonly host: string;
  readonly cloud: CloudName;
  readonly origin?: string;
  readonly trustProxy?: string;
  readonly tenant?: string;
  readonly frameAncestors?: string;
  readonly log?: Logs["level"];
}

function issuerOf({ tenant, issuer, cloud }: AccessOptions): string | undefined {
  if (tenant === undefined) return issuer;
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(tenant))
    throw new InputError(`${quoted(tenant)} is not a tenant ID.`, "Copy the Directory (tenant) ID from Entra.");
  return `${CLOUDS[cloud].login}/${tenant.toLowerCase()}/v2.0`;
}

/** Half a setting is an error, so that a slip never starts a server with demo users. */
function signInOf(options: AccessOptions): SignIn | undefined {
  const { clientId, audience, scope, placesClaim, customerClaim } = options;
  const issuer = issuerOf(options);
  if ([issuer, clientId, audience, scope, placesClaim, customerClaim].every((one) => one === undefined))
    return undefined;
  if (!issuer || !clientId || audience === "" || scope === "")
    throw new InputError(
      "Sign-in is only partly set up.",
      "Give --client-id with either --tenant or --issuer, and leave no setting empty.",
    );
  return oidcSignIn({ issuer, clientId, audience, scope, placesClaim, customerClaim });
}

function listed(text: string | undefined, isValid: (item: string) => boolean, what: string): string[] | undefined {
  const items = text?.split(",").map((item) => item.trim());
  const bad = items?.find((item) => !isValid(item));
  if (bad !== undefined) throw new InputError(`${quoted(bad)} is not ${what}.`, "Put commas between several.");
  return items;
}

export function accessOf(options: AccessOptions): Partial<ServerOptions> {
  const signIn = signInOf(options);
  const rates: Rates = signIn ? AGENCY_RATES : {};
  const isRange = (item: string): boolean => isIP(item.replace(/\/[1-9]\d{0,2}$/, "")) !== 0;
  const isSite = (item: string): boolean => /^https:\/\/(\*\.)?[\w.-]+(:\d+)?$/.test(item);
  return {
    signIn,
    host: options.host,
    cloud: options.cloud,
    origin: options.origin === undefined ? undefined : httpsOrigin(options.origin),
    trustProxy: listed(options.trustProxy, isRange, "an address or a range such as 10.1.0.0/24")?.join(),
    frameAncestors: listed(options.frameAncestors, isSite, "an origin such as https://*.example.gov"),
    userRate: options.userRate ?? rates.userRate,
    addressRate: options.addressRate ?? rates.addressRate,
    logs: { level: options.log ?? (signIn ? "info" : "error"), stream: process.stdout },
  };
}
