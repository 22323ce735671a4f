import type { Claim, Claimant } from "../../core/calculation/claims.js";
import { cropOf } from "./crops.js";

/** ARC-IC is elected for a whole farm, and ARC-CO or PLC for each crop's base (7 U.S.C. 9015(b)). */
export function electionClaims(election: "ARC-CO" | "PLC" | "ARC-IC"): (amount: Claimant) => Claim[] {
  return ({ county, unit, item }) => {
    const farm = { right: ["farm", county, unit], what: "This farm" };
    if (election === "ARC-IC") return [{ ...farm, holder: election }];
    const crop = cropOf(item);
    return [
      { right: ["base", county, unit, crop], holder: election, what: `${crop} on this farm` },
      { ...farm, holder: "ARC-CO and PLC" },
    ];
  };
}
