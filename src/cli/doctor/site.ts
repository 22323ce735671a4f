import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { connect } from "node:tls";
import { dayOf, formatDate } from "../../core/values/dates.js";
import { InputError } from "../../core/values/problems.js";
import { httpsOrigin } from "../../files/manifest.js";
import { checkExposure } from "../../server/http/origin.js";
import { transportOf } from "../../server/notifications/mail.js";
import { manifestText } from "../manifest.js";
import { accessOf, tlsOf } from "../serve-access.js";
import { mailOf } from "../serve-mail.js";
import { about } from "../terminal.js";
import { type Checks, codeOf, type DoctorOptions } from "./check.js";

const TIMEOUT_MS = 10_000;
const RENEW_MS = 30 * 86_400_000;
const NO_ORIGIN = { skipped: "No --origin is set." };

const hostOf = (origin: string): string => new URL(origin).hostname.replace(/^\[|\]$/g, "");

function certificateAt(origin: string): Promise<X509Certificate | undefined> {
  const [host, port] = [hostOf(origin), Number(new URL(origin).port || 443)];
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port, servername: isIP(host) ? undefined : host, timeout: TIMEOUT_MS }, () => {
      resolve(socket.getPeerX509Certificate());
      socket.destroy();
    });
    const fail = (error: unknown): void =>
      reject(
        new InputError(
          `${origin} shows no certificate that this machine trusts (${codeOf(error)}).`,
          "Install the whole chain there. For a private authority, name its certificate in NODE_EXTRA_CA_CERTS.",
        ),
      );
    socket
      .on("error", fail)
      .on("timeout", () => socket.destroy(Object.assign(new Error("Timed out"), { code: "ETIMEDOUT" })));
  });
}

export function siteChecks(options: DoctorOptions): Checks {
  return {
    async Origin() {
      const access = accessOf(options);
      checkExposure({ ...access, tls: await tlsOf(options) }, !access.signIn);
      if (!access.origin) return NO_ORIGIN;
      for (const path of ["/readyz", "/taskpane.html"]) {
        const { status } = await fetch(access.origin + path, {
          redirect: "manual",
          signal: AbortSignal.timeout(TIMEOUT_MS),
        }).catch((error: unknown) => {
          throw new InputError(
            `${access.origin} does not answer (${codeOf(error)}).`,
            "Start the server, and check the host name and any proxy.",
          );
        });
        const remedy =
          status === 403
            ? "Have the proxy pass on Host and X-Forwarded-Proto, and name its address in --trust-proxy."
            : "Check that the server is running, and that the proxy sends every path to it.";
        if (status !== 200) throw new InputError(`${access.origin}${path} answers with status ${status}.`, remedy);
      }
      return `${access.origin} is ready, and serves the pane.`;
    },
    async Certificate() {
      if (!options.origin) return NO_ORIGIN;
      const [host, tls] = [hostOf(httpsOrigin(options.origin)), await tlsOf(options)];
      const certificate = tls ? new X509Certificate(tls.cert) : await certificateAt(options.origin);
      if (!certificate || !(isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host)))
        throw new InputError(`The certificate is not for ${host}.`, "Get one for that name, or correct --origin.");
      const end = new Date(certificate.validTo);
      const sentence = `The certificate for ${host} ends on ${formatDate(dayOf(end))}.`;
      if (end.getTime() < Date.now() + RENEW_MS) throw new InputError(sentence, "Renew it now.");
      return sentence;
    },
    async Manifest() {
      const { manifest: file, origin, cloud } = options;
      if (!file || !origin) return { skipped: "Give --manifest and --origin to check the deployed manifest." };
      const spaced = (xml: string): string => xml.replace(/\s+/g, " ").trim();
      if (spaced(await about(file, () => readFile(file, "utf8"))) !== spaced(await manifestText(origin, cloud)))
        throw new InputError(
          `${file} is not this release's manifest for this origin and cloud.`,
          "Write it again with fsa-pay manifest, and upload it in the Microsoft 365 admin center.",
        );
      return `${file} is this release's manifest for ${origin}.`;
    },
    async Mail() {
      const mail = mailOf(options, process.env.FSA_PAY_SMTP_PASSWORD);
      if (!mail) return { skipped: "No mail server is set, so notifications show on Home only." };
      await (await transportOf(mail)).verify().catch((error: unknown) => {
        throw codeOf(error) === "EAUTH"
          ? new InputError(
              "The mail server did not accept the user and password.",
              "Check --smtp-user and FSA_PAY_SMTP_PASSWORD.",
            )
          : new InputError(
              `No safe connection to the mail server can be made (${codeOf(error)}).`,
              "Check --smtp-host and --smtp-port. With a password it must offer TLS; name a private authority with --smtp-ca.",
            );
      });
      return `${mail.host} accepts a connection${mail.auth ? " and the password" : ""}. No message was sent.`;
    },
  };
}
