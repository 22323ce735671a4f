import { once } from "node:events";
import { createServer } from "node:http";
import fc from "fast-check";
import { decodeJwt, exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { accessOf } from "../../../src/cli/serve-access.js";
import { oidcSignIn } from "../../../src/server/http/oidc.js";
import { afterTest } from "../../support/lifecycle.js";
import { noAccess, userOfClaims } from "../../../src/server/http/token-claims.js";
import { checkExposure } from "../../../src/server/http/origin.js";
import { testIssuer } from "../../support/issuer.js";
import { refusalOf, testServer } from "../../support/server.js";

const CLERK = { name: "County clerk", roles: ["county", "place:27111"] };

describe("signing in", () => {
  it("takes the user from a valid token only, and has no demo users or samples", async () => {
    const issuer = await testIssuer();
    const { as } = await testServer({ signIn: issuer.signIn() });
    const good = await issuer.token(CLERK);
    expect(await as(good)("GET /me")).toEqual({
      id: "clerk",
      name: "County clerk",
      roles: ["county"],
      places: ["27111"],
    });
    expect((await as(undefined)("GET /sign-in")).demoUsers).toEqual([]);
    const national = as(await issuer.token({ roles: ["national"] }));
    expect((await national("GET /:register", { params: { register: "producers" }, query: {} })).items).toEqual([]);

    const [claims, { kid }] = [decodeJwt(good), issuer.provider.issuer.keys.get()];
    const { privateKey } = await generateKeyPair("RS256");
    const changed = [
      { iss: "https://other.example.test" },
      { exp: undefined },
      { nbf: claims.exp },
      { scp: undefined },
      { scp: "other" },
      { sub: "" },
    ];
    const bad = await Promise.all([
      "demo-national",
      "a.b.c",
      new UnsecuredJWT(claims).encode(),
      new SignJWT(claims).setProtectedHeader({ alg: "HS256", kid }).sign(new Uint8Array(32)),
      new SignJWT(claims).setProtectedHeader({ alg: "RS256", kid }).sign(privateKey),
      new SignJWT(claims).setProtectedHeader({ alg: "RS256", kid: "unknown" }).sign(privateKey),
      ...changed.map((change) => issuer.token({ ...CLERK, ...change })),
    ]);
    for (const token of bad) expect((await refusalOf(as(token)("GET /me"))).status, token).toBe(401);
    expect(await refusalOf(as(await issuer.token({ roles: ["county"] }))("GET /me"))).toMatchObject({
      status: 403,
      message: expect.stringContaining("no county or State"),
    });
  });

  it("answers 503 while the issuer is down, and recovers", async () => {
    const issuer = await testIssuer();
    const clerk = (await testServer({ signIn: issuer.signIn() })).as(await issuer.token(CLERK));
    await issuer.provider.stop();
    expect((await refusalOf(clerk("GET /me"))).status).toBe(503);
    await issuer.restart();
    expect((await clerk("GET /me")).id).toBe("clerk");
    await issuer.provider.stop();
    expect((await clerk("GET /me")).id).toBe("clerk");
  });
});

describe("Entra", () => {
  const CLAIMS = { ver: "2.0", oid: "b", name: "County clerk", roles: ["county"], "extn.places": ["27111", "38"] };

  it("is asked with appid for the application's own signing key, and may be down when its keys are due to be read again", async () => {
    const { publicKey, privateKey } = await generateKeyPair("RS256");
    const own = { ...(await exportJWK(publicKey)), kid: "own" };
    const provider = createServer(({ url }, response) => {
      const query = url.endsWith("?appid=app") ? "?appid=app" : "";
      response.end(
        JSON.stringify(
          url.startsWith("/keys") ? { keys: query ? [own] : [] } : { issuer, jwks_uri: `${origin}/keys${query}` },
        ),
      );
    }).listen(0, "127.0.0.1");
    await once(provider, "listening");
    const origin = `http://127.0.0.1:${(provider.address() as any).port}`;
    const issuer = `${origin}/tenant/v2.0`;
    const token = await new SignJWT({ ...CLAIMS, iss: issuer, aud: "app", scp: "access_as_user" })
      .setProtectedHeader({ alg: "RS256", kid: "own" })
      .setExpirationTime("2d")
      .sign(privateKey);
    const signIn = oidcSignIn({ issuer, clientId: "app" });
    const user = await signIn.userOf(token).finally(() => provider.close().closeAllConnections());
    expect(user).toMatchObject({ roles: ["county"], places: ["27111", "38"] });

    const [now, clock] = [Date.now(), jest.spyOn(Date, "now")];
    afterTest(() => clock.mockRestore());
    clock.mockReturnValue(now + 3_600_000);
    expect(await signIn.userOf(token)).toEqual(user);
    clock.mockReturnValue(now + 13 * 3_600_000);
    await expect(signIn.userOf(token)).rejects.toMatchObject({ status: 503 });
  });

  it.each([
    [{ roles: [] }, "has a county or State but no role"],
    [{ "extn.places": undefined }, "has a role but no county or State"],
    [{ roles: ["producer"], "extn.customer": ["000000001", "000000002"] }, "no customer number"],
  ])("tells a user with %j what is missing", (change, text) =>
    expect(noAccess(userOfClaims({ ...CLAIMS, ...change })).message).toContain(text),
  );

  it("counts every connection from one address behind Azure's gateway together", async () => {
    const settings = { origin: "https://pay.example.test", trustProxy: "127.0.0.1", addressRate: 2 };
    const { url } = await testServer({ ...settings, signIn: (await testIssuer()).signIn() });
    const statuses = [];
    for (const from of ["192.0.2.1:5001", "192.0.2.1:5002", "192.0.2.1:5003", "[2001:db8::1]:5001"]) {
      const headers = { "x-forwarded-for": from, "x-forwarded-proto": "https", "x-forwarded-host": "pay.example.test" };
      statuses.push((await fetch(`${url}/api/v1/sign-in`, { headers })).status);
    }
    expect(statuses).toEqual([200, 200, 429, 200]);
  });
});

describe("a token's claims", () => {
  it.each([
    [{ roles: ["signer", "admin"], places: ["01001", "38"] }, ["signer"], ["01001", "38"]],
    [{ roles: "state place:38", places: "38017, 27111" }, ["state"], ["27111", "38"]],
    [{ roles: ["national"] }, ["national"], [""]],
    [{ roles: ["reviewer", "place:nation"] }, ["reviewer"], [""]],
    [{ roles: ["county", "place:", "place:2", "place:271"], places: ["", " ", "*", 27111, null, [""]] }, [], []],
    [{ roles: ["county", "place:27111", "place:"], places: "" }, ["county"], ["27111"]],
    [{ roles: ["producer", "place:27"], customer: "000000007" }, ["producer"], []],
    [{ roles: ["producer"], customer: 7 }, [], []],
  ])("%j", (claims, roles, places) => expect(userOfClaims({ sub: "a", ...claims })).toMatchObject({ roles, places }));

  it("may have other names, and give a customer number only to a producer", () => {
    const claims = { sub: "a", oid: "b", counties: "27111", places: "38", ccid: "000000007" };
    const userWith = (role) =>
      userOfClaims({ ...claims, roles: [role] }, { placesClaim: "counties", customerClaim: "ccid" });
    expect(userWith("county")).toEqual({ id: "b", name: "b", roles: ["county"], places: ["27111"] });
    expect(userWith("producer").customer).toBe("000000007");
  });

  it("never give a place that they do not spell out", () =>
    fc.assert(
      fc.property(fc.oneof(fc.jsonValue(), fc.array(fc.stringMatching(/^[\d ,]{0,7}$/))), (claim) => {
        for (const place of userOfClaims({ sub: "a", roles: ["county"], places: claim }).places)
          expect(JSON.stringify(claim).match(/\d+/g)).toContain(place);
      }),
    ));
});

// These only check settings: nothing listens, and nothing is fetched.
describe("the server's settings", () => {
  const origin = "https://pay.example.test";
  const tenant = "11111111-2222-3333-4444-555555555555";
  const access = (options) => accessOf({ host: "127.0.0.1", cloud: "public", ...options });

  it.each([
    { host: "0.0.0.0" },
    { host: "::" },
    { host: "" },
    { host: "localhost.example.test" },
    { origin },
    { trustProxy: "127.0.0.1" },
  ])("refuse demo users with %j", (exposure) =>
    expect(() => checkExposure(exposure, true)).toThrow("this machine only"),
  );

  it("are checked when it starts", () => expect(testServer({ origin })).rejects.toThrow("this machine only"));

  it("need a public address and HTTPS beyond loopback", () => {
    expect(() => checkExposure({ host: "0.0.0.0" }, false)).toThrow("public address");
    expect(() => checkExposure({ host: "0.0.0.0", origin }, false)).toThrow("nothing provides it");
    expect(() => checkExposure({ host: "0.0.0.0", origin, trustProxy: "127.0.0.1" }, false)).not.toThrow();
  });

  it("take the login host from the cloud", () =>
    expect(access({ tenant, clientId: "app", cloud: "gcc-high" }).signIn.offer.provider).toEqual({
      authority: `https://login.microsoftonline.us/${tenant}`,
      clientId: "app",
      scope: "api://app/access_as_user",
      entra: true,
    }));

  it.each([
    [{ tenant }, "partly"],
    [{ clientId: "app" }, "partly"],
    [{ issuer: "", clientId: "" }, "partly"],
    [{ tenant: "common", clientId: "app" }, "not a tenant ID"],
    [{ issuer: "http://login.example.test", clientId: "app" }, "not an HTTPS address"],
    [{ trustProxy: "true" }, "not an address"],
    [{ frameAncestors: "https://a.test; script-src *" }, "not an origin"],
  ])("refuse %j", (options, message) => expect(() => access(options)).toThrow(message));
});
