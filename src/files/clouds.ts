export const CLOUD_NAMES = ["public", "gcc", "gcc-high", "dod", "china"] as const;
export type CloudName = (typeof CLOUD_NAMES)[number];

export interface Cloud {
  readonly officeJs: string;
  /** Where Microsoft Entra signs users in. */
  readonly login: string;
}

const LIBRARY = "appsforoffice/lib/1/hosted/office.js";
const WORLDWIDE = "https://login.microsoftonline.com";
const US_GOVERNMENT = "https://login.microsoftonline.us";

/** From Microsoft's "Guidance for deploying Office Add-ins on government clouds" and "National clouds". */
export const CLOUDS: Readonly<Record<CloudName, Cloud>> = {
  public: { officeJs: "https://appsforoffice.microsoft.com/lib/1/hosted/office.js", login: WORLDWIDE },
  gcc: { officeJs: `https://appsforoffice.gcc.cdn.office.net/${LIBRARY}`, login: WORLDWIDE },
  "gcc-high": { officeJs: `https://appsforoffice.gcch.cdn.office.net/${LIBRARY}`, login: US_GOVERNMENT },
  dod: { officeJs: `https://appsforoffice.dod.cdn.office.net/${LIBRARY}`, login: US_GOVERNMENT },
  china: {
    officeJs: `https://appsforoffice.cdn.partner.office365.cn/${LIBRARY}`,
    login: "https://login.partner.microsoftonline.cn",
  },
};
