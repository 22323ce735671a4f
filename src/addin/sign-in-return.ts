// The page that the provider returns to. It passes the answer to whichever page asked.
import { broadcastResponseToMainFrame } from "@azure/msal-browser/redirect-bridge";

broadcastResponseToMainFrame().catch(() => {
  document.body.textContent = "Sign-in did not finish. Close this window and try again.";
});
