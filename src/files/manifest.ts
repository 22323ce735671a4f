import { InputError } from "../core/values/problems.js";
import { quoted } from "../core/values/text.js";
import { CLOUDS, type CloudName } from "./clouds.js";

/** These three are as in `manifest.xml`. */
export const DEFAULT_ORIGIN = "https://localhost:3000";
export const ADD_IN_ID = "7c1f5a52-3e0b-4d86-9a47-b2d6e8f10c39";
export const ADD_IN_VERSION = "1.0.0.0";

export function httpsOrigin(origin: string): string {
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.protocol !== "https:" || url.href !== `${url.origin}/` || !/^[\w.:[\]-]+$/.test(url.host)) {
    throw new InputError(
      `${quoted(origin)} is not an HTTPS origin, which Excel requires.`,
      "Give the scheme, host and port only, such as https://payments.example.gov.",
    );
  }
  return url.origin;
}

/** The manifest of an add-in served from `origin`. */
export function manifestFor(template: string, origin: string, cloud: CloudName = "public"): string {
  return template.replaceAll(DEFAULT_ORIGIN, httpsOrigin(origin)).replace(CLOUDS.public.login, CLOUDS[cloud].login);
}
