export const ROLES = ["county", "certifier", "signer", "reviewer", "state", "national", "producer"] as const;
export type Role = (typeof ROLES)[number];

/** The agency's own staff, all of whom may read what lies in their places. */
export const STAFF: readonly Role[] = ["county", "certifier", "signer", "reviewer", "state", "national"];

export interface User {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly Role[];
  /** Five-digit counties, two-digit States, or empty text for the nation. */
  readonly places: readonly string[];
  /** For the producer role: their own customer number. They have no places. */
  readonly customer?: string;
  /** Why the user has no roles. */
  readonly lacks?: "role" | "place" | "customer" | "both";
}

export function hasRole(user: User, roles: readonly Role[]): boolean {
  return user.roles.some((role) => roles.includes(role));
}

/** Whether all of a county, State or the nation lies within the user's places. */
export function covers(user: User, place: string): boolean {
  return user.places.some((own) => place.startsWith(own));
}

/** The parts of a place that the user may see. */
export function visibleWithin(user: User, place: string): string[] {
  return covers(user, place) ? [place] : user.places.filter((own) => own.startsWith(place));
}
