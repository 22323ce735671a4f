// The real MSAL against a real provider over HTTPS, under the server's content policy.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { createLocalJWKSet, jwtVerify } from "jose";
import { CLOUDS } from "../../../src/files/clouds.js";
import { userOfClaims } from "../../../src/server/http/token-claims.js";
import { describeBrowser, launchBrowser } from "../../support/browser.js";
import { scratchFolder } from "../../support/calculation.js";
import { testIssuer } from "../../support/issuer.js";
import { afterTest, eventually } from "../../support/lifecycle.js";
import { testServer } from "../../support/server.js";
import { paneOf } from "./driver.js";

/** Stands in for an Excel without nested app authentication: its dialog is a window, and its workbook is empty. */
const OFFICE = `
  var channel = new BroadcastChannel("dialog");
  var Office = {
    HostType: { Excel: "Excel" }, StartupBehavior: {}, EventType: { DialogMessageReceived: "message" },
    onReady: async () => ({ host: "Excel" }), actions: { associate() {} }, addin: { setStartupBehavior() {} },
    context: {
      requirements: { isSetSupported: () => false },
      ui: {
        messageParent: (message) => channel.postMessage(message),
        displayDialogAsync(url, _, opened) {
          const dialog = open(url);
          const addEventHandler = (type, on) => channel.addEventListener(type, ({ data, origin }) => on({ message: data, origin }));
          opened({ value: { addEventHandler, close: () => dialog.close() } });
        },
      },
    },
  };
  history.replaceState = history.pushState = null;
  var CustomFunctions = { associate() {} };
  var Excel = { run: () => Promise.reject(new Error("No workbook")) };`;

async function setUp() {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(scratchFolder(), name));
  const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1".split(" ");
  execFileSync("openssl", [...request, "-keyout", key, "-out", cert], { stdio: "ignore" });
  const { provider, signIn } = await testIssuer(key, cert);
  const state = { roles: ["county", "place:27111"], grants: [], refusing: false };
  provider.service.on("beforeTokenSigning", ({ payload }) =>
    Object.assign(payload, { name: "County clerk", preferred_username: "clerk", roles: state.roles }),
  );
  provider.service.on("beforeResponse", (response, { body }) => {
    state.grants.push(body.grant_type);
    if (state.refusing) Object.assign(response, { statusCode: 400, body: { error: "interaction_required" } });
  });
  // This process does not trust the certificate, so it is handed the keys. The server's own tests fetch them.
  const keys = createLocalJWKSet({ keys: provider.issuer.keys.toJSON() });
  const userOf = async (token) => userOfClaims((await jwtVerify(token, keys)).payload);
  const { url } = await testServer({ signIn: { ...signIn({ scope: "payments" }), userOf } });

  const browser = await launchBrowser();
  afterTest(() => browser.close());
  const context = await browser.newContext({ ignoreHTTPSErrors: true, viewport: { width: 1440, height: 860 } });
  await context.route(CLOUDS.public.officeJs, (route) =>
    route.fulfill({ contentType: "text/javascript", body: OFFICE }),
  );
  const violations = [];
  context.on("console", (line) => /Content.Security.Policy/i.test(line.text()) && violations.push(line.text()));
  context.setDefaultTimeout(60_000);
  return { url, state, violations, context, ...paneOf(await context.newPage()) };
}

describeBrowser("signing in", () => {
  it("in the workbench, uses a popup, renews silently, and asks again when it must", async () => {
    const { url, state, violations, page, ...pane } = await setUp();
    const later = (hours) => page.clock.setSystemTime(Date.now() + hours * 3600_000);
    await page.goto(url);
    await pane.see("Sign in to confirm");
    await pane.audit();
    await pane.shoot("signed-out");
    state.roles = ["county"];
    await pane.click("Sign in");
    await pane.see("County clerk has a role but no county or State");
    state.roles = ["county", "place:27111"];
    await pane.click("Sign in");
    await pane.see("Signed in as County clerk");
    await pane.audit();
    await pane.shoot("signed-in");
    await pane.click("Sign out");
    await pane.see("Not signed in");
    await page.reload();
    await pane.see("Sign in to confirm");
    await pane.click("Sign in");
    await pane.see("Signed in as County clerk");

    await later(2);
    await pane.click("Worklist");
    await eventually(() => state.grants.at(-1), { timeout: 30_000 }).toBe("refresh_token");
    state.refusing = true;
    await later(4);
    await pane.click("Home");
    await pane.see("Sign in to confirm");
    await pane.see("Not signed in");
    expect(violations).toEqual([]);
  }, 240_000);

  it("in an Excel without nested app authentication, uses the dialog", async () => {
    const { url, violations, context, page, ...pane } = await setUp();
    await page.goto(`${url}/taskpane.html`);
    await page.getByRole("button", { name: "Sign in" }).click();
    await pane.see("Signed in as County clerk");
    await eventually(() => context.pages().length).toBe(1);
    expect(violations).toEqual([]);
  });
});
