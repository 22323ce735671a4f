import type { Account } from "../../../api/routes/batches.js";
import { type ReactElement, useCallback } from "react";
import { groupBy } from "../../../core/values/collections.js";
import { programById } from "../../../programs/catalog.js";
import { openRecorded } from "../../sheets/actions.js";
import { useLoad, useRole, useRuntime, useScope } from "./hooks.js";
import { NoteForm } from "./NoteForm.js";
import { AccountLink } from "./Payment.js";
import { TaskButton } from "./controls.js";
import { List } from "./notices.js";
import { Section } from "./page.js";

/** What can be done about a returned payment: change it, or say why it stands. */
export function ReturnActions({
  account,
  onAnswered,
}: {
  readonly account: Account;
  onAnswered(): void;
}): ReactElement | null {
  const runtime = useRuntime();
  const { id, program, year, county, amounts } = account;
  const answer = async (note: string): Promise<string> => {
    await runtime.session.api("POST /accounts/:id/answer", { params: { id }, body: { note } });
    onAnswered();
    return "It goes back to the certifier, with your answer.";
  };
  if (!useRole(["county", "state"])) return null;
  const isFromRecord = amounts.some(({ fromRecord }) => fromRecord);
  return (
    <>
      {isFromRecord && <p className="quiet">To change it, correct its contract or application under Records.</p>}
      <NoteForm opener="It is right" label="Your answer" button="Send it back to be certified" task={answer}>
        {!isFromRecord && (
          <TaskButton
            doing="Getting recorded payments"
            task={() => openRecorded(runtime, programById(program), year, county, account)}
          >
            Correct it in a sheet
          </TaskButton>
        )}
      </NoteForm>
    </>
  );
}

/** Payments that a certifier or signer has returned. Nothing is shown where there is none. */
export function Returns(): ReactElement {
  const runtime = useRuntime();
  const { api } = runtime.session;
  const mayAnswer = useRole(["county", "state"]);
  const { place } = useScope();
  const { data = [], reload } = useLoad(
    useCallback(async () => (mayAnswer ? api("GET /returns", { query: {} }) : []), [api, mayAnswer]),
  );
  const shown = data.filter(({ mine, county }) => mine || county.startsWith(place));
  return (
    <>
      {Array.from(
        groupBy(shown, ({ mine }) => mine),
        ([mine, own]) => (
          <Section key={String(mine)} title={mine ? "Returned to you" : "Returned to colleagues"}>
            <List items={own}>
              {(account) => (
                <>
                  <AccountLink account={account} />
                  <p>{account.status}</p>
                  <ReturnActions key={account.id} account={account} onAnswered={reload} />
                </>
              )}
            </List>
          </Section>
        ),
      )}
    </>
  );
}
