import { type ReactElement, useCallback } from "react";
import { formatMoney } from "../../../core/values/money.js";
import { programById } from "../../../programs/catalog.js";
import { openRecorded } from "../../sheets/actions.js";
import { useLoad, useRuntime, useScope } from "../parts/hooks.js";
import { RecordedCautions } from "../parts/Cautions.js";
import { AccountLink } from "../parts/Payment.js";
import { ScopeLine } from "../parts/ScopePicker.js";
import { Actions, TaskButton } from "../parts/controls.js";
import { List, Loaded } from "../parts/notices.js";
import { Flag, Line, Page } from "../parts/page.js";

export function Reviews(): ReactElement {
  const runtime = useRuntime();
  const { api } = runtime.session;
  const { year, place } = useScope();
  const loading = useLoad(
    useCallback(() => api("GET /reviews/waiting", { query: { year, place } }), [api, year, place]),
  );
  return (
    <Page title="Payments to review">
      <ScopeLine open={loading.data?.items.length === 0} />
      <Loaded loading={loading} label="Getting the payments">
        {({ items, next }) => (
          <>
            <p className="quiet">
              {items.length > 0
                ? "Payments with the most dollars in question come first, and then the largest."
                : `No ${year} payment here is waiting for a review. Choose another year or county above.`}
              {next && ` These are the first ${items.length}.`}
            </p>
            <List items={items}>
              {(account) => (
                <>
                  <Line label={<AccountLink account={account} />}>{formatMoney(account.gross)}</Line>
                  <p className="quiet">{account.status}</p>
                  {account.amounts.some(({ basis }) => basis === "manual") && <Flag title="Manual amount" />}
                  <RecordedCautions cautions={account.cautions} />
                  <Actions>
                    <TaskButton
                      doing="Getting recorded payments"
                      task={() =>
                        openRecorded(runtime, programById(account.program), account.year, account.county, account)
                      }
                    >
                      Review it in a sheet
                    </TaskButton>
                  </Actions>
                </>
              )}
            </List>
          </>
        )}
      </Loaded>
    </Page>
  );
}
