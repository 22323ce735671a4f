import { type ReactElement, useCallback, useState } from "react";
import { AccountList } from "./Payment.js";
import { TextInput } from "./inputs.js";
import { useDebounced, useLoad, useRuntime, useScope } from "./hooks.js";
import { Loaded } from "./notices.js";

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
              <p>No payment matches in this county. To look further, choose all counties above.</p>
            ) : (
              <AccountList accounts={accounts} />
            )
          }
        </Loaded>
      )}
    </>
  );
}
