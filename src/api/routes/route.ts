import { z } from "zod";
import type { Role } from "../../core/values/users.js";

/** One operation of the API. Its key in the contract is `METHOD /path`, under `/api/v1`. */
export interface Route {
  readonly summary: string;
  /** Any one of these lets a user in; handlers then check the county. A register names its own editors and actors. */
  readonly roles: readonly Role[] | "public" | "editors" | "actors";
  readonly params?: z.ZodObject;
  readonly query?: z.ZodObject;
  /** `file` is the bytes of an uploaded file. */
  readonly body?: z.ZodType | "file";
  /** Needs an `Idempotency-Key` header; a repeat gets the first answer. */
  readonly idempotent?: true;
  /** `file` is a download. */
  readonly response: z.ZodType | "file";
}

export const money = z
  .string()
  .regex(/^-?\d{1,13}(\.\d{1,2})?$/)
  .describe("Dollars, as text");
export const id = z.coerce
  .number<number>()
  .int()
  .min(1)
  .max(2 ** 31 - 1);
export const year = z.coerce.number<number>().int().min(1900).max(2199);
export const county = z
  .string()
  .regex(/^\d{5}$/)
  .describe("State and county code");
export const place = z
  .string()
  .regex(/^(\d{2}|\d{5})?$/)
  .describe("A county, a State, or empty for the nation");
export const receiptNumber = z.string().regex(/^R-\d{1,9}$/);
export const customer = z.string().regex(/^\d{9}$/);
/** PostgreSQL cannot store or compare a NUL. */
export const shortText = z
  .string()
  .max(300)
  .refine((text) => !text.includes("\0"), "Remove the NUL character");
export const rowValues = z
  .record(z.string().max(60), z.string().max(1000))
  .describe("Each filled column by name; percentages as 50%, dates as 2016-09-28");

export const problem = z.object({
  severity: z.enum(["error", "warning"]),
  row: z.number().optional(),
  column: z.string().optional(),
  message: z.string(),
  remedy: z.string(),
  caution: z
    .object({
      stake: money.optional(),
      reason: z.string().optional(),
      fix: z.array(z.object({ row: z.number(), column: z.string(), value: z.string() })).optional(),
    })
    .optional()
    .describe("The warning doubts something that is allowed. Fix it, or give a reason under `caution_reason`"),
});

export const refusal = z.object({
  message: z.string(),
  remedy: z.string(),
  problems: z.array(problem).optional(),
  waiting: z.boolean().optional().describe("The change is kept, and is made once another office approves it"),
});
export type Refusal = z.infer<typeof refusal>;

export const PAGE_SIZE = 500;

export const paging = {
  after: shortText.optional().describe("The `next` of the page before"),
  limit: z.coerce.number<number>().int().min(1).max(2000).default(PAGE_SIZE),
};

export function page<T extends z.ZodType>(
  item: T,
): z.ZodObject<{ items: z.ZodArray<T>; next: z.ZodOptional<z.ZodString> }> {
  return z.object({ items: z.array(item), next: z.string().optional() });
}
