import { useCallback, useState, type ReactElement } from "react";
import { useLoad, useRuntime, useScope, useDebounced } from "./hooks.js";
import { LinkButton, TextInput } from "./controls.js";
import { List, Loaded } from "./notices.js";
import { accountTitle } from "./Payment.js";

/** Finds a payment of any year and program, to trace it. */
export function Finder(): ReactElement {
  const runtime = useRuntime();
  const { place } = useScope();
  const [typed, setTyped] = useState("");
  const search = useDebounced(typed.trim());
  const loading = useLoad(
    useCallback(
      async () =>
        search ? (await runtime.session.api("GET /accounts", { query: { place, search, limit: 100 } })).items : [],
      [runtime, place, search],
    ),
  );
  return (
    <>
      <TextInput
        type="search"
        label="Trace a payment by name, customer, farm, tract or receipt"
        value={typed}
        onChange={setTyped}
      />
      {search && (
        <Loaded loading={loading} label="Searching">
          {(accounts) =>
            accounts.length === 0 ? (
              <p>None here. Choose all counties above to look further.</p>
            ) : (
              <List items={accounts}>
                {(account) => (
                  <>
                    <LinkButton onClick={() => runtime.show("account", { subject: String(account.id) })}>
                      {account.name || account.customer}, {accountTitle(account)}
                    </LinkButton>
                    <p className="quiet">{account.status}</p>
                  </>
                )}
              </List>
            )
          }
        </Loaded>
      )}
    </>
  );
}
