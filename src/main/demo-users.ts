import type { User } from "../core/values/users.js";
import { SAMPLE_COUNTY, sampleProducer } from "../core/calculation/sample.js";
import type { SignIn } from "../server/platform/services.js";

const NATION = [""];

const DEMO_USERS: readonly User[] = [
  { id: "demo-county", name: "Demo county user", roles: ["county"], places: NATION },
  {
    id: "demo-county-2",
    name: "Demo county user 2 (Sample County only)",
    roles: ["county"],
    places: [SAMPLE_COUNTY.state + SAMPLE_COUNTY.county],
  },
  { id: "demo-certifier", name: "Demo certifier", roles: ["certifier"], places: NATION },
  { id: "demo-signer", name: "Demo signer", roles: ["signer"], places: NATION },
  { id: "demo-reviewer", name: "Demo reviewer", roles: ["reviewer"], places: NATION },
  { id: "demo-state", name: "Demo State specialist", roles: ["state"], places: NATION },
  {
    id: "demo-state-2",
    name: "Demo State specialist 2 (North Dakota only)",
    roles: ["state"],
    places: [SAMPLE_COUNTY.state],
  },
  { id: "demo-national", name: "Demo national user", roles: ["national"], places: NATION },
  {
    id: "demo-producer",
    name: "Sample Producer 1",
    roles: ["producer"],
    places: [],
    customer: sampleProducer(1).customer_number,
  },
];

/** Anyone who can reach the server may be any of these users, so it is for loopback only. Each one's token is its id. */
export function demoSignIn(users: readonly User[] = DEMO_USERS): SignIn {
  return {
    offer: { demoUsers: users.map((user) => ({ ...user, token: user.id })) },
    userOf: (token) => Promise.resolve(users.find(({ id }) => id === token)),
  };
}
