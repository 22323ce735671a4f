// The keys that sign an OpenID Connect provider's tokens.
import { createLocalJWKSet, createRemoteJWKSet, errors, type JWTVerifyGetKey } from "jose";
import { isLoopback } from "./origin.js";

const TIMEOUT_MS = 5000;
/** How long known keys are trusted once the provider stops answering, and how often it is then asked again. */
const [OUTAGE_MS, RETRY_MS] = [12 * 3_600_000, 30_000];

export function isSecure(address: string): boolean {
  const url = URL.parse(address);
  return url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url.hostname));
}

export async function discoverKeys(issuer: string, query: string = ""): Promise<ReturnType<typeof createRemoteJWKSet>> {
  const response = await fetch(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration${query}`, {
    redirect: "error",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw Object.assign(new Error("No discovery document"), { code: `DISCOVERY_${response.status}` });
  const { issuer: stated, jwks_uri: keys = "" } = (await response.json()) as { issuer?: string; jwks_uri?: string };
  if (stated !== issuer || !isSecure(keys))
    throw Object.assign(new Error("Another issuer's discovery document"), { code: "DISCOVERY_MISMATCH" });
  return createRemoteJWKSet(new URL(keys), { timeoutDuration: TIMEOUT_MS });
}

export function isUnknownKey(error: unknown): boolean {
  return error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys;
}

/** Found on first use, so that the server starts while the provider is down. */
function keysAt(issuer: string, query: string): JWTVerifyGetKey {
  let discovered: ReturnType<typeof discoverKeys> | undefined;
  let [answeredAt, failedAt] = [0, 0];
  return async (header, token) => {
    discovered ??= discoverKeys(issuer, query).catch((error: unknown) => {
      discovered = undefined;
      throw error;
    });
    const remote = await discovered;
    const known = async (): Promise<Awaited<ReturnType<typeof remote>> | undefined> => {
      const keys = Date.now() - answeredAt < OUTAGE_MS ? remote.jwks() : undefined;
      return keys && createLocalJWKSet(keys)(header, token).catch(() => undefined);
    };
    const meanwhile = Date.now() - failedAt < RETRY_MS && (await known());
    if (meanwhile) return meanwhile;
    try {
      const key = await remote(header, token);
      answeredAt = Date.now();
      return key;
    } catch (error) {
      const key = !isUnknownKey(error) && (await known());
      if (!key) throw error;
      failedAt = Date.now();
      return key;
    }
  };
}

/** Entra lists an application's own signing key only when asked with `appid`, which other providers ignore. */
export function signingKeys(issuer: string, clientId: string): JWTVerifyGetKey {
  const [common, own] = [keysAt(issuer, ""), keysAt(issuer, `?appid=${encodeURIComponent(clientId)}`)];
  return async (header, token) => {
    try {
      return await common(header, token);
    } catch (first) {
      return Promise.resolve(own(header, token)).catch(() => Promise.reject(first));
    }
  };
}
