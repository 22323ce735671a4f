import { z } from "zod";
import { shortText, type Route } from "./route.js";
import { recordDocument } from "./registers.js";

const which = z.object({ register: shortText, document: shortText });
const version = shortText.describe("Stands for exactly what the producer was shown");

const ownAgreement = which.extend({ version, signable: z.boolean(), summary: recordDocument });
export type OwnAgreement = z.infer<typeof ownAgreement>;

const roles = ["producer"] as const;

export const producerRoutes = {
  "GET /producer/agreements": {
    summary: "The signed-in producer's own contracts and applications",
    roles,
    response: z.array(ownAgreement),
  },
  "GET /producer/document.pdf": { summary: "One of them as a PDF summary", roles, query: which, response: "file" },
  "POST /producer/signatures": {
    summary: "Sign one of them electronically, as of today",
    roles,
    body: which.extend({ version }),
    response: ownAgreement,
  },
} as const satisfies Record<string, Route>;
