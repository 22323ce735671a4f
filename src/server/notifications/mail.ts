// E-mails queued notifications. No transaction is open while the mail server is spoken to, so a slow one holds up nothing.
import { groupBy } from "../../core/values/collections.js";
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

/** Users' text goes in the body alone, as plain text. */
async function send(db: Db, { from, ...server }: MailOptions, place: string, texts: readonly string[]): Promise<void> {
  const to = await addressesOf(db, place);
  if (to.length === 0) return;
  const { createTransport } = await import("nodemailer");
  await createTransport({
    ...server,
    // A password is never sent in the clear.
    requireTLS: server.auth !== undefined,
    connectionTimeout: PATIENCE_MS,
    greetingTimeout: PATIENCE_MS,
    socketTimeout: PATIENCE_MS,
  }).sendMail({
    from,
    to,
    subject: `FSA Payments: ${plural(texts.length, "notification")} for ${placeName(place, await figuresFor(db, [], []))}`,
    text: `${texts.join("\n")}\n\nOpen Home in FSA Payments to act on this.\n`,
  });
}

/** Sends one message to each county that is next in the queue. Says whether there was any. */
export async function mailNext({ store, logFailure }: WorkerServices, mail: MailOptions | undefined): Promise<boolean> {
  // Put off until the night first, and struck off only once sent, so that neither a failure nor a crash loses it.
  const claimed = await store.transact(async (tx) => {
    const work = await claim(tx, "mail", NOTICES_A_PASS);
    if (mail) for (const one of work) await defer(tx.db, "mail", one);
    return work.map(({ subject }) => Number(subject));
  });
  if (!mail || claimed.length === 0) return claimed.length > 0;
  const notices = await store.db
    .selectFrom("notifications")
    .selectAll()
    .where("id", "in", claimed)
    .orderBy("id")
    .execute();
  for (const [place, own] of groupBy(notices, (notice) => notice.place)) {
    try {
      await send(
        store.db,
        mail,
        place,
        own.map(({ text }) => text),
      );
      await store.transact(({ db }) =>
        dropDeferred(
          db,
          "mail",
          own.map(({ id }) => String(id)),
        ),
      );
    } catch (error) {
      logFailure(error);
      // The server is likely down for the other counties too, and each try takes a while.
      if (!(error instanceof Error && "responseCode" in error)) break;
    }
  }
  return true;
}
