import { text } from "node:stream/consumers";
import { decodeJwt, type JWTPayload } from "jose";
import { placeName } from "../../core/tables/places.js";
import { InputError } from "../../core/values/problems.js";
import { listOf, plural } from "../../core/values/text.js";
import { discoverKeys } from "../../server/http/signing-keys.js";
import { noAccess } from "../../server/http/token-claims.js";
import { accessOf, issuerOf } from "../serve-access.js";
import { type Checks, codeOf, type DoctorOptions } from "./check.js";

const NO_SIGN_IN = { skipped: "No sign-in is set, so the server has demo users and answers this machine only." };

function claimsIn(token: string): JWTPayload {
  try {
    return decodeJwt(token);
  } catch {
    throw new InputError("That is not a whole access token.", "Copy all of it: three parts with full stops between.");
  }
}

/** Why the server would refuse a token. Its claims are not verified here, and serve only to explain. */
function refusalOf({ iss, aud, exp = 0, scp, scope }: JWTPayload, options: DoctorOptions): InputError {
  const audience = options.audience ?? options.clientId ?? "";
  if (iss?.includes("sts.windows.net"))
    return new InputError(
      "It is a version 1 token.",
      "Set requestedAccessTokenVersion to 2 in the registration's manifest.",
    );
  if (iss !== issuerOf(options))
    return new InputError("Another provider or tenant issued it.", "Check --tenant or --issuer, and --cloud.");
  if (![aud].flat().includes(audience))
    return new InputError("It is for another application.", "Check --client-id and --audience.");
  if (exp * 1000 < Date.now()) return new InputError("It has expired.", "Sign in again, and paste the new token.");
  if (!scp && !scope) return new InputError("It has no scope, so it may be an ID token.", "Paste the access token.");
  return new InputError(
    "It lacks the server's scope, or no key of the provider signed it.",
    "Check --scope, and the scope under Expose an API.",
  );
}

export function signInChecks(options: DoctorOptions): Checks {
  return {
    async Provider() {
      const issuer = accessOf(options).signIn && issuerOf(options);
      if (!issuer) return NO_SIGN_IN;
      try {
        const keys = await discoverKeys(issuer);
        await keys.reload();
        return `${issuer} answers, with ${plural(keys.jwks()?.keys.length ?? 0, "signing key")}.`;
      } catch (error) {
        throw new InputError(
          `The provider's keys cannot be read (${codeOf(error)}).`,
          `Check --tenant or --issuer, and that this machine can reach ${new URL(issuer).host}.`,
        );
      }
    },
    async Token() {
      const { signIn } = accessOf(options);
      if (!signIn) return NO_SIGN_IN;
      if (!options.token) return { skipped: "Give --token to see a user's roles and places." };
      const token = (options.token === "-" ? await text(process.stdin) : options.token).trim().replace(/^Bearer /i, "");
      const claims = claimsIn(token);
      const user = await signIn.userOf(token);
      if (!user) throw refusalOf(claims, options);
      if (user.roles.length === 0)
        throw new InputError(
          noAccess(user).message,
          "Assign the app role, or send the claim, that the administration page names.",
        );
      const places = user.places.map((place) => placeName(place));
      return `${user.name} is ${listOf(user.roles, "and")}${places.length > 0 ? ` in ${listOf(places, "and")}` : ""}.`;
    },
  };
}
