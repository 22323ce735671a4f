import { faultsOf } from "../../../core/tables/register.js";
import { dayOf } from "../../../core/values/dates.js";
import { notify } from "../../../server/ledger/notify.js";
import { rowOf } from "../../../server/ledger/records.js";
import { Refused } from "../../../server/platform/refusals.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import { type Handlers, stamp, type Stamp } from "../../../server/platform/services.js";
import type { Tx } from "../../../server/platform/store.js";
import { documentPdf } from "../../../server/registers/documents.js";
import { commitRevisions, reviseAndCheck } from "../../../server/registers/push.js";
import { ELECTRONIC, signatureDate } from "../rules/agreement.js";
import { noticeOf } from "./life-cycle.js";
import { describeOwn, type Own, ownAgreement, ownAgreements, signing } from "./producer-agreements.js";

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
  // The problems are the office's to correct, and may tell of another producer.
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
        throw new Refused(
          409,
          "It changed after you opened it, so nothing was signed.",
          "Read it again before you sign it.",
        );
      if (!signable) throw new Refused(422, "It is not waiting for your signature.", "Ask your county office.");
      await sign(tx, own, stamp(user, clock));
      return describeOwn(tx.db, await ownAgreement(tx.db, user, body));
    });
    await catchUp();
    return signed;
  },
} satisfies Partial<Handlers>;
