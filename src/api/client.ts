// Only types come from the contract, so the pane ships without zod.
import { InputError, type Problem } from "../core/values/problems.js";
import type { Answered, RouteKey, Sent } from "./contract.js";
import type { Refusal } from "./routes/route.js";

export const API_ROOT = "/api/v1";

/** The server's refusal, or status 0 where no answer came. */
export class ApiError extends InputError {
  constructor(
    readonly status: number,
    message: string,
    remedy: string,
    readonly problems: readonly Problem[] = [],
    /** The change is kept, and is made once another office approves it. */
    readonly waiting: boolean = false,
  ) {
    super(message, remedy);
  }

  /** Whether the same request may succeed later, and may already have taken effect. */
  get isRetryable(): boolean {
    return this.status === 0 || this.status === 408 || this.status === 429 || this.status >= 500;
  }

  /** @deprecated The released name of `isRetryable`. */
  get isPassing(): boolean {
    return this.isRetryable;
  }
}

export interface ClientOptions {
  /** Empty for the page's own origin. */
  readonly origin: string;
  token(): string | undefined | Promise<string | undefined>;
  readonly timeoutMs?: number;
}

export type Client = <K extends RouteKey>(
  route: K,
  ...request: unknown extends Sent<K> ? [] : [request: Sent<K>]
) => Promise<Answered<K, Blob>>;

interface AnyRequest {
  readonly params?: Record<string, string | number>;
  readonly query?: Record<string, string | number | boolean | undefined>;
  readonly body?: unknown;
  readonly key?: string;
}

function urlOf(origin: string, path: string, { params = {}, query = {} }: AnyRequest): string {
  const filled = path.replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(String(params[name])));
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  return `${origin}${API_ROOT}${filled}${search.size > 0 ? `?${search}` : ""}`;
}

async function answerOf(response: Response): Promise<unknown> {
  const isJson = response.headers.get("content-type")?.includes("json") ?? false;
  if (response.ok && response.headers.has("content-disposition")) return response.blob();
  if (response.ok && isJson) return response.json();
  const refusal = isJson ? ((await response.json()) as Partial<Refusal>) : {};
  // A page of HTML with status 200 is a proxy or a captive portal, not the server.
  const status = response.ok ? 0 : response.status;
  throw new ApiError(
    status,
    refusal.message ?? `The server did not answer properly (${response.status}).`,
    refusal.remedy ?? "Try again shortly.",
    refusal.problems,
    refusal.waiting,
  );
}

export function createClient({ origin, token, timeoutMs = 120_000 }: ClientOptions): Client {
  const call = async (route: string, request: AnyRequest = {}): Promise<unknown> => {
    const [method, path = ""] = route.split(" ");
    const { body, key } = request;
    const bearer = await token();
    const headers = new Headers();
    if (bearer) headers.set("authorization", `Bearer ${bearer}`);
    if (key) headers.set("idempotency-key", key);
    if (body !== undefined)
      headers.set("content-type", body instanceof Uint8Array ? "application/octet-stream" : "application/json");
    const payload =
      body instanceof Uint8Array ? new Uint8Array(body) : body === undefined ? undefined : JSON.stringify(body);
    try {
      return await answerOf(
        await fetch(urlOf(origin, path, request), {
          method,
          headers,
          body: payload,
          signal: AbortSignal.timeout(timeoutMs),
        }),
      );
    } catch (error) {
      if (error instanceof ApiError) throw error;
      throw new ApiError(
        0,
        "The payment server cannot be reached.",
        "Check your connection. Calculating and reviewing work without it.",
      );
    }
  };
  return call as Client;
}

/** Every item of a paged list. */
export async function allPages<T>(pageAfter: (after?: string) => Promise<{ items: T[]; next?: string }>): Promise<T[]> {
  const items: T[] = [];
  for (let after: string | undefined, more = true; more; more = after !== undefined) {
    const page = await pageAfter(after);
    items.push(...page.items);
    after = page.next;
  }
  return items;
}
