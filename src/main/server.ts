import { setFlagsFromString } from "node:v8";
import { FEATURES } from "../features/catalog.js";
import { type Server, type ServerOptions, startPaymentServer } from "../server/server.js";
import { demoSignIn } from "./demo-users.js";
import { seedSamples } from "./samples.js";

export interface ProductOptions
  extends Omit<ServerOptions, "features" | "signIn">, Partial<Pick<ServerOptions, "features" | "signIn">> {
  /** Whether an empty database gets the made-up county, producers and allotments. With demo users it does, unless stated. */
  readonly samples?: boolean;
}

/** Starts the server with all features, and with demo users unless a sign-in is given. */
export function startServer({
  signIn = demoSignIn(),
  samples = !signIn.offer.provider,
  ...options
}: ProductOptions): Promise<Server> {
  // V8 lets the heap grow to four times what is in use. Three times costs a long run no time, and saves a sixth of its memory.
  setFlagsFromString("--heap-growing-percent=200");
  // V8 takes a run's short-lived objects for lasting ones, and collecting them late costs a tenth of the run.
  setFlagsFromString("--no-allocation-site-pretenuring");
  return startPaymentServer({ features: FEATURES, ...options, signIn, prepare: samples ? seedSamples : undefined });
}
