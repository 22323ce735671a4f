import { column, type Column } from "../../core/tables/columns.js";
import { textKind } from "../../core/tables/kinds.js";
import { countyCode, stateCode } from "../../core/tables/places.js";
import { InputError } from "../../core/values/problems.js";
import type { Register } from "../../core/tables/register.js";
import { quoted } from "../../core/values/text.js";

/** One bare address, with nothing that a mail header could read as a name, a list or a new line. */
export function isMailAddress(text: string): boolean {
  return text.length <= 254 && /^[\w.'+-]+@[a-z\d-]+(\.[a-z\d-]+)+$/i.test(text);
}

export const mailAddress: Column<string> = column(
  "email_address",
  "E-mail address",
  textKind((text) => {
    if (!isMailAddress(text))
      throw new InputError(`${quoted(text)} is not an e-mail address.`, "Enter one address a row, with no name.");
    return text.toLowerCase();
  }),
  "An address that the county's notifications are sent to. Enter one row for each address.",
  { need: "key", aliases: ["email", "e-mail"], width: 40 },
);

export const countyAddresses: Register = {
  id: "county-addresses",
  title: "County e-mail addresses",
  summary: "Who gets a county's notifications by e-mail, where the server is set up to send it.",
  family: "Office",
  columns: [stateCode, countyCode, mailAddress],
  key: [stateCode, countyCode, mailAddress],
  headline: [],
  editors: ["county", "state"],
};
