import { type ReactElement, useCallback } from "react";
import type { Need } from "../../../api/routes/oversight.js";
import { formatMoney } from "../../../core/values/money.js";
import { listOf } from "../../../core/values/text.js";
import { hasRole } from "../../../core/values/users.js";
import type { View } from "../../sheets/runtime.js";
import { canDo, openNeed, rolesFor } from "../../sheets/checklist.js";
import { useLoad, useRuntime, useUser } from "../parts/hooks.js";
import { LinkButton } from "../parts/controls.js";
import { Loaded } from "../parts/notices.js";
import { Page } from "../parts/page.js";

function Item({ receipt, need }: { readonly receipt: string; readonly need: Need }): ReactElement {
  const runtime = useRuntime();
  const user = useUser();
  const isMine = canDo(need, user);
  const isOthers = !need.done && user && !hasRole(user, rolesFor(need));
  return (
    <li className={need.done ? "done" : undefined}>
      <span className="tick" role="img" aria-label={need.done ? "Done" : "To do"}>
        {need.done ? "✓" : "○"}
      </span>
      <span>
        {isMine ? (
          <LinkButton onClick={() => runtime.tasks.run("Opening", () => openNeed(runtime, receipt, need))}>
            {need.text}
          </LinkButton>
        ) : (
          need.text
        )}
        {isOthers && <span className="quiet"> · for a user with the {listOf(rolesFor(need), "or")} role</span>}
      </span>
    </li>
  );
}

/** What a receipt's payments still need. Each item that the user can see to opens the place to do it. */
export function Checklist({ receipt }: { readonly receipt: string }): ReactElement {
  const { api } = useRuntime().session;
  const loading = useLoad(useCallback(() => api("GET /receipts/:receipt", { params: { receipt } }), [api, receipt]));
  return (
    <Loaded loading={loading} label="Finding what these payments need">
      {({ needs, signed }) => (
        <>
          <ol className="checklist">
            {needs.map((need, index) => (
              <Item key={index} receipt={receipt} need={need} />
            ))}
          </ol>
          {Number(signed) > 0 && <p>{formatMoney(signed)} is signed.</p>}
          {needs.some(({ done }) => !done) && <LinkButton onClick={loading.reload}>Check again</LinkButton>}
        </>
      )}
    </Loaded>
  );
}

export function ChecklistPage({ view: { subject = "" } }: { readonly view: View }): ReactElement {
  return (
    <Page title={`Checklist for receipt ${subject}`}>
      <Checklist receipt={subject} />
    </Page>
  );
}
