// Who a verified token says that its bearer is. Whatever is malformed or unknown grants nothing.
import { type Role, ROLES, STAFF, type User } from "../../core/values/users.js";
import { Refused } from "../platform/refusals.js";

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

/** Entra sends a directory extension under `extn.` and its name, as a list. */
function claimNamed(claims: Readonly<Record<string, unknown>>, name: string): unknown[] {
  return [claims[name] ?? claims[`extn.${name}`]].flat();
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
  const places = placesOf(
    granted.includes("national") ? [NATION] : [...wordsOf(claimNamed(claims, placesClaim)), ...placeRoles],
  );
  const numbers = claimNamed(claims, customerClaim);
  const customer = numbers.length === 1 ? /^\d{9}$/.exec(textOf(...numbers) ?? "")?.[0] : undefined;
  const usable = (role: Role): boolean => (STAFF.includes(role) ? places.length > 0 : customer !== undefined);
  const roles = ROLES.filter((role) => granted.includes(role) && usable(role));
  const lacks = STAFF.some((role) => granted.includes(role))
    ? "place"
    : granted.includes("producer")
      ? "customer"
      : places.length > 0
        ? "role"
        : "both";
  return {
    ...(roles.length === 0 && { lacks }),
    id,
    name: textOf(claims.name, claims.preferred_username) ?? id,
    roles,
    places: roles.some((role) => STAFF.includes(role)) ? places : [],
    ...(roles.includes("producer") && { customer }),
  };
}

const LACKING = {
  role: ["has a county or State but no role", "a role, such as county or certifier"],
  place: ["has a role but no county or State", "a place, such as your county's five-digit FSA code"],
  customer: ["is a producer with no customer number", "your nine-digit customer number"],
  both: ["has no role, and no county or State", "both"],
} as const;

/** Why a user who has signed in can do nothing. */
export function noAccess({ name, lacks = "both" }: User): Refused {
  const [fault, remedy] = LACKING[lacks];
  return new Refused(
    403,
    `${name} ${fault}.`,
    `Ask your administrator to give your account ${remedy}, and then sign in again.`,
  );
}
