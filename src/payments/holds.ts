// What must be on file before anything can be said about a payment. A hold pays nothing, and takes nothing back.
import { formatPercent, total } from "../core/values/decimal.js";
import { InputError } from "../core/values/problems.js";
import { share } from "../core/calculation/program.js";
import type { Directory, Party } from "./directory.js";
import { memberNumber } from "./registers/ownership.js";
import { dateOfDeath, deathReviewed } from "./registers/producers.js";

/** The payee is the first. */
export const TIERS = 4;

export function loopError(loop: readonly string[]): InputError {
  return new InputError(
    `The ownership goes in a circle: ${loop.join(" is owned by ")}.`,
    "Correct the members and shares.",
  );
}

function checkParty(directory: Directory, year: number, customer: string, tier: number): Party {
  const party = directory.party(year, customer);
  const who = `${tier === 1 ? "Producer" : "Member"} ${customer}`;
  if (!party) throw new InputError(`${who} is not on file.`, "Add them to Producers.");
  if (party.record.isFilled(dateOfDeath) && party.record.peek(deathReviewed) !== "Yes") {
    throw new InputError(
      `${who} is listed as deceased.`,
      "Record any FSA-325 claimants, and complete the deceased reviews.",
    );
  }
  const form = party.type?.form;
  if (form === "person" || tier === TIERS || (party.members.length === 0 && (form === "body" || !form))) return party;
  const sum = total(party.members.map((member) => member.get(share)));
  if (party.members.length === 0)
    throw new InputError(`${who} has no members on file for ${year}.`, "Add them to Members and shares.");
  if (!sum.eq(1))
    throw new InputError(`The members' shares of ${customer} total ${formatPercent(sum)}.`, "Make them total 100%.");
  for (const member of party.members) checkParty(directory, year, member.get(memberNumber), tier + 1);
  return party;
}

/** The payee, once everyone down to the fourth tier is known. Throws the reason for holding the payment. */
export function clearedPayee(directory: Directory, year: number, customer: string): Party {
  const loop = directory.party(year, customer)?.members.length !== 0 && directory.loopFrom(year, customer);
  if (loop) throw loopError(loop);
  return checkParty(directory, year, customer, 1);
}
