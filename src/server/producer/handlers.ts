import { dayOf } from "../../core/dates.js";
import { faultsOf } from "../../core/register.js";
import { ELECTRONIC, signatureDate } from "../../payments/agreements/agreement.js";
import { noticeOf, notify } from "../notifications/notify.js";
import { Refused } from "../refusals.js";
import { documentPdf } from "../registers/documents.js";
import { commitRevisions, reviseAndCheck } from "../registers/push.js";
import { rowOf, type Revision } from "../registers/records.js";
import { stamp, type Handlers, type Stamp } from "../services.js";
import type { Tx } from "../store/store.js";
import { describeOwn, ownAgreement, ownAgreements, signing, type Own } from "./agreements.js";

async function sign(tx: Tx, { source: { agreement }, records }: Own, now: Stamp): Promise<void> {
  const action = signing(agreement);
  const asked = records.map((before, index): Revision => {
    const row = rowOf(agreement, before, index + 1);
    row.set(agreement.rules.signatureType, ELECTRONIC);
    row.set(signatureDate, dayOf(now.at));
    return { register: agreement, before, row, place: before.place, status: before.status, action: action.label };
  });
  const refused = asked.some(({ row }) => faultsOf(() => action.check?.(row)).length > 0);
  const { revisions, problems } = await reviseAndCheck(tx.db, agreement, asked, now);
  // The problems are the office's to mend, and may tell of another producer.
  if (refused || problems.length > 0)
    throw new Refused(422, "It is not ready to be signed.", "Ask your county office to complete it.");
  await commitRevisions(tx, revisions, now);
  await notify(
    tx,
    asked.map((one) => noticeOf(agreement, one, "Signed online", now)),
    now,
  );
}

export const producerHandlers = {
  async "GET /producer/agreements"(_, user, { store }) {
    const own = await ownAgreements(store.db, user);
    own.sort((a, b) => b.records[0].year - a.records[0].year);
    return Promise.all(own.map((one) => describeOwn(store.db, one)));
  },

  async "GET /producer/document.pdf"({ query }, user, { store, clock }) {
    const { summary } = await describeOwn(store.db, await ownAgreement(store.db, user, query));
    return documentPdf("summary", summary, clock);
  },

  async "POST /producer/signatures"({ body }, user, { store, clock, catchUp }) {
    const signed = await store.transact(async (tx) => {
      await tx.lock(["registers"]);
      const own = await ownAgreement(tx.db, user, body);
      const { version, signable } = await describeOwn(tx.db, own);
      if (version !== body.version)
        throw new Refused(409, "It changed after you opened it, so nothing was signed.", "Read it again.");
      if (!signable) throw new Refused(422, "It is not waiting for your signature.", "Ask your county office.");
      await sign(tx, own, stamp(user, clock));
      return describeOwn(tx.db, await ownAgreement(tx.db, user, body));
    });
    await catchUp();
    return signed;
  },
} satisfies Partial<Handlers>;
