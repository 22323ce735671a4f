import type { Readable } from "node:stream";
import type { Answered, Received, RouteKey } from "../../api/contract.js";
import type { User } from "../../core/values/users.js";
import type { Store } from "./store.js";

export type Clock = () => Date;

export interface SignIn {
  /** What `GET /sign-in` answers. */
  readonly offer: Answered<"GET /sign-in", never>;
  /** Nothing for a token that is not valid. */
  userOf(token: string): Promise<User | undefined>;
}

export interface Services {
  readonly store: Store;
  readonly clock: Clock;
  readonly signIn: SignIn;
  /** Starts on queued work and waits a moment for it, so that a small job's outcome is there when its answer is. Says whether it finished. */
  catchUp(): Promise<boolean>;
  /** Logs a failure that no request is answered with. */
  logFailure(error: unknown): void;
}

export type WorkerServices = Pick<Services, "store" | "clock" | "logFailure">;

export interface Download {
  readonly fileName: string;
  readonly type: string;
  readonly content: Readable | Uint8Array | string;
}

export type Handler<K extends RouteKey> = (
  request: Received<K>,
  user: User,
  services: Services,
) => Promise<Answered<K, Download>>;
export type Handlers = { readonly [K in RouteKey]: Handler<K> };

/** Who did something, and when. */
export interface Stamp {
  /** The server itself has no roles. */
  readonly by: Pick<User, "id" | "name"> & Partial<Pick<User, "roles">>;
  readonly at: string;
}

export const SYSTEM: Stamp["by"] = { id: "system", name: "Payment process" };

export function stamp(by: Stamp["by"], clock: Clock): Stamp {
  return { by, at: clock().toISOString() };
}
