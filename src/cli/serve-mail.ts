import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../core/values/problems.js";
import { quoted } from "../core/values/text.js";
import { isMailAddress } from "../payments/registers/county-addresses.js";
import type { MailOptions } from "../server/notifications/mail.js";

export interface MailSettings {
  readonly smtpHost?: string;
  readonly smtpPort?: number;
  readonly smtpUser?: string;
  readonly smtpCa?: string;
  readonly mailFrom?: string;
}

const SUBMISSION_PORT = 587;

/** Half a setting is an error, so that a slip never drops mail in silence. The password is no option, which others could read. */
export function mailOf(
  { smtpHost: host, smtpPort: port, smtpUser: user, smtpCa: authority, mailFrom: from }: MailSettings,
  pass: string | undefined,
): MailOptions | undefined {
  if (!host && !port && !user && !from && !pass) return undefined;
  if (!host || !from || !user !== !pass)
    throw new InputError(
      "E-mail is only partly set up.",
      "Give --smtp-host with --mail-from, and any --smtp-user with FSA_PAY_SMTP_PASSWORD.",
    );
  if (!isMailAddress(from))
    throw new InputError(`${quoted(from)} is not an e-mail address.`, "Give --mail-from one address, with no name.");
  if (authority && !existsSync(authority))
    throw new InputError("The file that --smtp-ca names does not exist.", "Check its path.");
  const tls = authority ? { ca: readFileSync(authority, "utf8") } : undefined;
  return { host, port: port ?? SUBMISSION_PORT, from, auth: user && pass ? { user, pass } : undefined, tls };
}
