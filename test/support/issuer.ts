import { OAuth2Server } from "oauth2-mock-server";
import { oidcSignIn } from "../../src/server/http/oidc.js";
import { afterTest } from "./lifecycle.js";

export const CLIENT_ID = "payments-test";

/** A real OpenID Connect provider on loopback, for the length of one test. `tls` is the paths of a key and a certificate. */
export async function testIssuer(...tls) {
  const provider = new OAuth2Server(...tls);
  await provider.issuer.keys.generate("RS256");
  await provider.start(0, "127.0.0.1");
  const { port } = provider.address();
  const url = `${tls.length > 0 ? "https" : "http"}://127.0.0.1:${port}`;
  provider.issuer.url = url;
  afterTest(async () => void (provider.listening && (await provider.stop())));
  return {
    provider,
    url,
    signIn: (options = {}) => oidcSignIn({ issuer: url, clientId: CLIENT_ID, ...options }),
    token: (claims = {}, kid = undefined) =>
      provider.issuer.buildToken({
        kid,
        scopesOrTransform: (_, payload) =>
          Object.assign(payload, { sub: "clerk", aud: CLIENT_ID, scp: "access_as_user" }, claims),
      }),
    async restart() {
      await provider.start(port, "127.0.0.1");
      provider.issuer.url = url;
    },
  };
}
