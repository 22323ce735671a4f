import type { AccountKey } from "../../core/calculation/amounts.js";
import { covers, type User } from "../../core/values/users.js";
import type { Db } from "../platform/store.js";

/** Finds the payments that their own office has asked to change, and must not sign while another office decides. */
export async function awaitingOtherOffices(
  db: Db,
): Promise<(payment: Pick<AccountKey, "county" | "customer">) => boolean> {
  const waiting = await db
    .selectFrom("change_requests")
    .select(["requester", "customers"])
    .where("status", "=", "waiting")
    .execute();
  const asked = waiting.map((one) => ({
    requester: JSON.parse(one.requester) as User,
    customers: new Set(JSON.parse(one.customers) as string[]),
  }));
  return ({ county, customer }) =>
    asked.some(({ requester, customers }) => customers.has(customer) && covers(requester, county));
}
