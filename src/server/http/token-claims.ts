// Who a verified token says that its bearer is. Whatever is malformed or unknown grants nothing.
import { ROLES, STAFF, type Role, type User } from "../../core/values/users.js";

export interface ClaimNames {
  readonly placesClaim?: string;
  readonly customerClaim?: string;
}

const PLACE_ROLE = "place:";
const NATION = "nation";

/** A list of text, or one text with spaces or commas. Numbers do not count: they have lost their leading zeros. */
export function wordsOf(claim: unknown): string[] {
  return [claim].flat().flatMap((one) => (typeof one === "string" ? one.split(/[\s,]+/) : []));
}

function textOf(...claims: unknown[]): string | undefined {
  return claims.find((one): one is string => typeof one === "string" && /^\P{Cc}{1,255}$/u.test(one));
}

function placesOf(words: readonly string[]): string[] {
  if (words.includes(NATION)) return [""];
  const places = [...new Set(words.filter((word) => /^\d\d(\d{3})?$/.test(word)))];
  return places.filter((place) => place.length === 2 || !places.includes(place.slice(0, 2)));
}

export function userOfClaims(
  claims: Readonly<Record<string, unknown>>,
  { placesClaim = "places", customerClaim = "customer" }: ClaimNames = {},
): User | undefined {
  // Entra's `sub` changes with the app registration; its `oid` does not.
  const id = textOf(claims.oid, claims.sub);
  if (!id) return undefined;
  const granted = wordsOf(claims.roles);
  const placeRoles = granted.filter((word) => word.startsWith(PLACE_ROLE)).map((word) => word.slice(PLACE_ROLE.length));
  const places = placesOf(granted.includes("national") ? [NATION] : [...wordsOf(claims[placesClaim]), ...placeRoles]);
  const customer = /^\d{9}$/.exec(textOf(claims[customerClaim]) ?? "")?.[0];
  const usable = (role: Role): boolean => (STAFF.includes(role) ? places.length > 0 : customer !== undefined);
  const roles = ROLES.filter((role) => granted.includes(role) && usable(role));
  return {
    id,
    name: textOf(claims.name, claims.preferred_username) ?? id,
    roles,
    places: roles.some((role) => STAFF.includes(role)) ? places : [],
    ...(roles.includes("producer") && { customer }),
  };
}
