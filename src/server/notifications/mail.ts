// E-mails queued notifications. No transaction is open while the mail server is spoken to, so a slow one holds up nothing.
import type { Transporter } from "nodemailer";
import { groupBy, pluck } from "../../core/values/collections.js";
import { placeName } from "../../core/tables/places.js";
import { plural } from "../../core/values/text.js";
import { countyAddresses, mailAddress } from "../../payments/registers/county-addresses.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { rowOf } from "../ledger/records.js";
import type { WorkerServices } from "../platform/services.js";
import type { Db } from "../platform/store.js";
import { claim, defer, dropDeferred } from "../platform/work.js";

export interface MailOptions {
  readonly host: string;
  readonly port: number;
  readonly from: string;
  readonly auth?: { readonly user: string; readonly pass: string };
  /** The authority that signed the mail server's certificate, where it is a private one. */
  readonly tls?: { readonly ca: string };
}

const NOTICES_A_PASS = 100;
const PATIENCE_MS = 10_000;

async function addressesOf(db: Db, place: string): Promise<string[]> {
  const records = await db
    .selectFrom("records")
    .select("content")
    .where("register", "=", countyAddresses.id)
    .where("place", "=", place)
    .where("removed", "=", 0)
    .execute();
  return records.map((record) => rowOf(countyAddresses, record).get(mailAddress));
}

export async function transportOf({
  host,
  port,
  auth,
  tls,
}: MailOptions): Promise<Transporter<{ rejected: unknown[] }>> {
  const { createTransport } = await import("nodemailer");
  return createTransport({
    ...{ host, port, auth, tls },
    // A password is never sent in the clear.
    requireTLS: auth !== undefined,
    connectionTimeout: PATIENCE_MS,
    greetingTimeout: PATIENCE_MS,
    socketTimeout: PATIENCE_MS,
  });
}

/** Gives the addresses that the mail server refused. Users' text goes in the body alone, as plain text. */
async function send(
  db: Db,
  mail: MailOptions,
  to: string[],
  place: string,
  texts: readonly string[],
): Promise<string[]> {
  if (to.length === 0) return [];
  const { rejected } = await (
    await transportOf(mail)
  ).sendMail({
    from: mail.from,
    to,
    subject: `FSA Payments: ${plural(texts.length, "notification")} for ${placeName(place, await figuresFor(db, [], []))}`,
    text: `${texts.join("\n")}\n\nOpen Home in FSA Payments to act on this.\n`,
  });
  return rejected.map(String);
}

/**
 * Sends one message to each county that is next in the queue. Says whether there was any. What is queued is a
 * notification's number, followed by an address where only that one is still to get it.
 */
export async function mailNext({ store, logFailure }: WorkerServices, mail: MailOptions | undefined): Promise<boolean> {
  // Put off until the night first, and struck off only once sent, so that neither a failure nor a crash loses it.
  const claimed = await store.transact(async (tx) => {
    const work = await claim(tx, "mail", NOTICES_A_PASS);
    if (mail) for (const one of work) await defer(tx.db, "mail", one);
    return work.map(({ subject }) => ({ subject, id: parseInt(subject), only: subject.split(" ")[1] }));
  });
  if (!mail || claimed.length === 0) return claimed.length > 0;
  const ids = pluck(claimed, "id");
  const notices = await store.db.selectFrom("notifications").selectAll().where("id", "in", ids).orderBy("id").execute();
  const queued = notices.flatMap((notice) =>
    claimed.filter(({ id }) => id === notice.id).map((one) => ({ ...notice, ...one })),
  );
  for (const own of groupBy(queued, ({ place, only }) => `${place} ${only}`).values()) {
    const [{ place, only }] = own;
    try {
      const to = (await addressesOf(store.db, place)).filter(
        (one) => !only || one.toLowerCase() === only.toLowerCase(),
      );
      const refused = await send(store.db, mail, to, place, pluck(own, "text"));
      await store.transact(async ({ db }) => {
        await dropDeferred(db, "mail", pluck(own, "subject"));
        for (const address of refused)
          for (const { id } of own) await defer(db, "mail", { year: 0, subject: `${id} ${address}` });
      });
      if (refused.length > 0)
        logFailure(Object.assign(new Error("The mail server refused a recipient"), { code: "EENVELOPE" }));
    } catch (error) {
      logFailure(error);
      // The server is likely down for the other counties too, and each try takes a while.
      if (!(error instanceof Error && "responseCode" in error)) break;
    }
  }
  return true;
}
