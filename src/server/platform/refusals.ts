import { placeName } from "../../core/tables/places.js";
import { InputError, type Problem } from "../../core/values/problems.js";
import { covers, visibleWithin, type User } from "../../core/values/users.js";

/** A request that is refused, with its HTTP status. Any other `InputError` is answered with 422. */
export class Refused extends InputError {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 409 | 413 | 422 | 429 | 503,
    message: string,
    remedy: string,
    readonly problems?: readonly Problem[],
  ) {
    super(message, remedy);
  }
}

export function outsidePlaces(place: string): Refused {
  return new Refused(
    403,
    `You have no access to ${placeName(place)}.`,
    "Choose one of your own counties, or ask your administrator.",
  );
}

export function requirePlaces(user: User, places: Iterable<string>): void {
  for (const place of places) if (!covers(user, place)) throw outsidePlaces(place);
}

/** The parts of a place that a list may show, of which there must be some. */
export function placesToList(user: User, place: string = ""): string[] {
  const visible = visibleWithin(user, place);
  if (visible.length === 0) throw outsidePlaces(place);
  return visible;
}

export function notFound(what: string): Refused {
  return new Refused(404, `There is no ${what}.`, "Check the number, or refresh the list.");
}

/** Not done yet, but kept until someone else approves it. */
export class Awaiting extends Refused {
  constructor(message: string, remedy: string) {
    super(409, message, remedy);
  }
}
