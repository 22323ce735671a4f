import { errors, jwtVerify, type JWTVerifyGetKey } from "jose";
import { InputError } from "../../core/values/problems.js";
import { quoted } from "../../core/values/text.js";
import { CLOUDS } from "../../files/clouds.js";
import { Refused } from "../platform/refusals.js";
import type { SignIn } from "../platform/services.js";
import { isSecure, isUnknownKey, signingKeys } from "./signing-keys.js";
import { type ClaimNames, userOfClaims, wordsOf } from "./token-claims.js";

export interface OidcOptions extends ClaimNames {
  readonly issuer: string;
  readonly clientId: string;
  /** The client ID unless stated. */
  readonly audience?: string;
  readonly scope?: string;
}

const ALGORITHMS = ["RS256", "PS256", "ES256"];
const CLOCK_SKEW_SECONDS = 60;

function keysOf(issuer: string, clientId: string): JWTVerifyGetKey {
  const keys = signingKeys(issuer, clientId);
  return async (header, token) => {
    try {
      return await keys(header, token);
    } catch (cause) {
      if (isUnknownKey(cause)) throw cause;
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
  const keys = keysOf(issuer, clientId);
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
