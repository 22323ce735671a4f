// Who may reach the server, and how, from the options of `serve`.
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { createSecureContext } from "node:tls";
import { InputError } from "../core/values/problems.js";
import { quoted } from "../core/values/text.js";
import { type CloudName, CLOUDS } from "../files/clouds.js";
import { httpsOrigin } from "../files/manifest.js";
import type { Logs } from "../server/http/logs.js";
import { type OidcOptions, oidcSignIn } from "../server/http/oidc.js";
import { AGENCY_RATES, type Rates } from "../server/http/rates.js";
import type { SignIn } from "../server/platform/services.js";
import type { ServerOptions } from "../server/server.js";
import { about } from "./terminal.js";

export interface AccessOptions extends Partial<OidcOptions>, Rates {
  readonly host: string;
  readonly cloud: CloudName;
  readonly origin?: string;
  readonly trustProxy?: string;
  readonly tenant?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly frameAncestors?: string;
  readonly log?: Logs["level"];
}

export function issuerOf({ tenant, issuer, cloud }: AccessOptions): string | undefined {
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

export async function tlsOf({ cert, key }: AccessOptions): Promise<ServerOptions["tls"]> {
  if (!cert && !key) return undefined;
  if (!cert || !key) throw new InputError("HTTPS needs a certificate and its key.", "Give both --cert and --key.");
  const tls = { cert: await about(cert, () => readFile(cert)), key: await about(key, () => readFile(key)) };
  try {
    createSecureContext(tls);
  } catch {
    throw new InputError(
      "The certificate and the key cannot be read, or do not belong together.",
      "Give --cert and --key as PEM files of the same pair, with no passphrase on the key.",
    );
  }
  return tls;
}
