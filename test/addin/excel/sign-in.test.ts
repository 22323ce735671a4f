import { msalTokens } from "../../../src/addin/state/sign-in-msal.js";
import { setGlobal } from "../../support/lifecycle.js";

const nested = {
  getActiveAccount: () => null,
  setActiveAccount() {},
  ssoSilent: jest.fn(),
  acquireTokenPopup: jest.fn(),
};
jest.mock("@azure/msal-browser", () => ({
  ...jest.requireActual("@azure/msal-browser"),
  createNestablePublicClientApplication: async () => nested,
}));

const scopes = ["api://made-up/access_as_user"];
const granted = (accessToken) => ({ accessToken, expiresOn: new Date(Date.now() + 3_600_000), account: {} });

/** An Excel with nested app authentication and no dialog to fall back on. */
function inExcel() {
  setGlobal("location", { origin: "https://pay.example.gov" });
  setGlobal("Office", {
    context: { ui: {}, requirements: { isSetSupported: (name) => name === "NestedAppAuth" } },
    auth: { getAuthContext: async () => ({ userPrincipalName: "clerk@example.gov" }) },
  });
  return msalTokens({ authority: "https://login.example.gov/t", clientId: "made-up", entra: true, scope: scopes[0] });
}

it("signs in silently as Office's own user", async () => {
  nested.ssoSilent.mockResolvedValueOnce(granted("silent"));
  expect(await (await inExcel()).current()).toBe("silent");
  expect(nested.ssoSilent).toHaveBeenCalledWith({ scopes, loginHint: "clerk@example.gov" });
});

it("asks through Office when silent sign-in is refused", async () => {
  nested.ssoSilent.mockRejectedValueOnce(new Error("consent is needed"));
  nested.acquireTokenPopup.mockResolvedValueOnce(granted("asked"));
  const tokens = await inExcel();
  expect(await tokens.current()).toBeUndefined();
  await tokens.ask();
  expect(await tokens.current()).toBe("asked");
});
