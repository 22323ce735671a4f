import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from "jose";
import { InputError } from "../../core/values/problems.js";
import { quoted } from "../../core/values/text.js";
import { CLOUDS } from "../../files/clouds.js";
import { userOfClaims, wordsOf, type ClaimNames } from "./token-claims.js";
import { isLoopback } from "./origin.js";
import { Refused } from "../platform/refusals.js";
import type { SignIn } from "../platform/services.js";

export interface OidcOptions extends ClaimNames {
  readonly issuer: string;
  readonly clientId: string;
  /** The client ID unless stated. */
  readonly audience?: string;
  readonly scope?: string;
}

const ALGORITHMS = ["RS256", "PS256", "ES256"];
const CLOCK_SKEW_SECONDS = 60;
const TIMEOUT_MS = 5000;

function isSecure(address: string): boolean {
  const url = URL.parse(address);
  return url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url.hostname));
}

async function discoverKeys(issuer: string): Promise<JWTVerifyGetKey> {
  const response = await fetch(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`, {
    redirect: "error",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw Object.assign(new Error("No discovery document"), { code: `DISCOVERY_${response.status}` });
  const { issuer: stated, jwks_uri: keys = "" } = (await response.json()) as { issuer?: string; jwks_uri?: string };
  if (stated !== issuer || !isSecure(keys))
    throw Object.assign(new Error("Another issuer's discovery document"), { code: "DISCOVERY_MISMATCH" });
  return createRemoteJWKSet(new URL(keys), { timeoutDuration: TIMEOUT_MS });
}

/** The issuer's keys, found on first use so that the server starts while the issuer is down. */
function keysOf(issuer: string): JWTVerifyGetKey {
  let keys: Promise<JWTVerifyGetKey> | undefined;
  return async (header, token) => {
    keys ??= discoverKeys(issuer).catch((error: unknown) => {
      keys = undefined;
      throw error;
    });
    try {
      return await (
        await keys
      )(header, token);
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys) throw cause;
      // Not the user's fault: a 401 would send everyone to sign in again.
      throw Object.assign(new Refused(503, "The sign-in service cannot be reached.", "Try again shortly."), { cause });
    }
  };
}

/** Accepts the access tokens of one OpenID Connect issuer. */
export function oidcSignIn(options: OidcOptions): SignIn {
  const { issuer, clientId, audience = clientId, scope = `api://${clientId}/access_as_user` } = options;
  if (!isSecure(issuer))
    throw new InputError(`The issuer ${quoted(issuer)} is not an HTTPS address.`, "Copy it from your provider.");
  const entra = Object.values(CLOUDS).some(({ login }) => issuer.startsWith(`${login}/`));
  const keys = keysOf(issuer);
  const checks = {
    issuer,
    audience,
    algorithms: ALGORITHMS,
    requiredClaims: ["exp"],
    clockTolerance: CLOCK_SKEW_SECONDS,
  };
  // Entra writes only the last part of a scope into its tokens.
  const scopeNames = [scope, scope.slice(scope.lastIndexOf("/") + 1)];
  return {
    offer: {
      demoUsers: [],
      provider: { authority: entra ? issuer.replace(/\/v2\.0$/, "") : issuer, clientId, scope, entra },
    },
    async userOf(token) {
      try {
        const { payload } = await jwtVerify(token, keys, checks);
        // An ID token can have the same issuer and audience, but it has no scope.
        const allowed = wordsOf(payload.scp ?? payload.scope).some((name) => scopeNames.includes(name));
        return allowed ? userOfClaims(payload, options) : undefined;
      } catch (error) {
        if (error instanceof errors.JOSEError) return undefined;
        throw error;
      }
    },
  };
}
