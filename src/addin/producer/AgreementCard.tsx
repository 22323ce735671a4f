import { Fragment, useState, type FormEvent, type ReactElement } from "react";
import type { Client } from "../../api/client.js";
import type { OwnAgreement } from "../../api/routes/producer.js";
import { groupBy } from "../../core/values/collections.js";
import { Facts } from "../pane/parts/page.js";
import { words } from "../../core/values/text.js";
import { saveFile } from "../state/save-file.js";
import { failure, Outcome, type Said } from "./Outcome.js";

interface Props {
  readonly own: OwnAgreement;
  readonly api: Client;
  reload(): Promise<void>;
}

export function AgreementCard({
  own: { register, document, version, signable, summary },
  api,
  reload,
}: Props): ReactElement {
  const [said, setSaid] = useState<Said>();
  const [busy, setBusy] = useState(false);
  const sign = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    const outcome = await api("POST /producer/signatures", { body: { register, document, version } }).then(
      () => ({ text: "You have signed, and your county office has been told." }),
      failure,
    );
    await reload();
    setSaid(outcome);
    setBusy(false);
  };
  const download = (): Promise<void> =>
    api("GET /producer/document.pdf", { query: { register, document } }).then(
      (pdf) => void saveFile(`${words(summary.title).replaceAll(" ", "-")}.pdf`, pdf),
      (error: unknown) => setSaid(failure(error)),
    );
  return (
    <section>
      <h2>{summary.title}</h2>
      {Array.from(
        groupBy(summary.rows, ([line]) => line),
        ([line, facts], index) => (
          <Fragment key={line}>
            {index > 0 && <h3>{line}</h3>}
            <Facts facts={facts.map(([, label, value]) => [label ?? "", value])} />
          </Fragment>
        ),
      )}
      {said && <Outcome said={said} />}
      {/* A new version clears the box, so that what changed is agreed to anew. */}
      <form key={version} onSubmit={(event) => void sign(event)}>
        {signable && (
          <>
            <label>
              <input type="checkbox" required />I have read this, it is correct, and I am signing it electronically
              today.
            </label>
            <button type="submit">Sign</button>
          </>
        )}
        <button type="button" onClick={() => void download()}>
          PDF summary
        </button>
      </form>
    </section>
  );
}
