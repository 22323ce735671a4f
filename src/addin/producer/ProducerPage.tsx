import { useCallback, useEffect, useState, useSyncExternalStore, type ReactElement } from "react";
import type { OwnAgreement } from "../../api/routes/producer.js";
import type { Session } from "../state/session.js";
import { AgreementCard } from "./AgreementCard.js";
import { failure, Outcome, type Said } from "./Outcome.js";

export function ProducerPage({ session }: { readonly session: Session }): ReactElement {
  const { user, demoUsers, signedOut } = useSyncExternalStore(session.connection.subscribe, session.connection.get);
  const [agreements, setAgreements] = useState<readonly OwnAgreement[]>();
  const [said, setSaid] = useState<Said>();
  const fail = useCallback((error: unknown) => setSaid(failure(error)), []);
  const load = useCallback(
    () =>
      session
        .connect()
        .then(() => session.user && session.api("GET /producer/agreements"))
        .then((own) => {
          setAgreements(own);
          setSaid(undefined);
        }, fail),
    [session, fail],
  );
  useEffect(() => void load(), [load]);
  const waiting = agreements?.filter(({ signable }) => signable).length;
  const refusal = signedOut?.refusal;
  return (
    <>
      <h1>Your FSA contracts and applications</h1>
      {user && (
        <p>
          Signed in as {user.name}.{" "}
          {demoUsers.length === 0 && (
            <button type="button" onClick={() => void session.signOut().catch(fail)}>
              Sign out
            </button>
          )}
        </p>
      )}
      {said && <Outcome said={said} />}
      {refusal && <p role="alert">{failure(refusal).text}</p>}
      {signedOut && (
        <button type="button" onClick={() => void session.signIn().then(load, fail)}>
          Sign in
        </button>
      )}
      {user && agreements && (
        <>
          <p>
            {agreements.length === 0
              ? "You have no contracts or applications on file."
              : `Waiting for your signature: ${waiting || "none"}.`}{" "}
            To start or correct one, ask your county office.
          </p>
          {agreements
            .toSorted((a, b) => Number(b.signable) - Number(a.signable))
            .map((own) => (
              <AgreementCard key={`${own.register} ${own.document}`} own={own} api={session.api} reload={load} />
            ))}
        </>
      )}
    </>
  );
}
