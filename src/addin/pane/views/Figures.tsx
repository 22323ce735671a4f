import { type ReactElement, useCallback, useState } from "react";
import type { Load } from "../../../api/routes/figures.js";
import { describeKey, type FigureRow } from "../../../core/tables/figures.js";
import { formatDate } from "../../../core/values/dates.js";
import { listOf, plural } from "../../../core/values/text.js";
import { FIGURE_TABLES } from "../../../features/catalog.js";
import { figureSheet } from "../../sheets/figure-sheet.js";
import { openSheet } from "../../sheets/register-actions.js";
import type { View } from "../../sheets/runtime.js";
import { ImportButton } from "../parts/ImportButton.js";
import { RuleChanges } from "../parts/RuleChanges.js";
import { Actions, LinkButton, Select, TaskButton } from "../parts/controls.js";
import { useLoad, useObserved, useRole, useRuntime, useScope } from "../parts/hooks.js";
import { List, Loaded } from "../parts/notices.js";
import { Fold, Page, Section } from "../parts/page.js";
import { FigureLoad } from "./FigureLoad.js";

function LoadItem({ load }: { readonly load: Load }): ReactElement {
  const runtime = useRuntime();
  const { id, title, status, version, proposedBy, decidedBy, decidedAt = "" } = load;
  const progress =
    status === "proposed"
      ? `${proposedBy} proposed it, and it is waiting for approval`
      : `${status === "approved" ? `Version ${version}, approved` : "Rejected"} by ${decidedBy} on ${formatDate(decidedAt)}`;
  return (
    <>
      <LinkButton onClick={() => runtime.show("figures", { subject: String(id) })}>{title}</LinkButton>
      <p className="quiet">
        {load.fileName && `The file is ${load.fileName}. `}
        {progress}.
      </p>
    </>
  );
}

function Disputed({ rows, onResolved }: { readonly rows: readonly FigureRow[]; onResolved(): void }): ReactElement {
  const { session, library } = useRuntime();
  const national = useRole(["national"]);
  const choices = (some: readonly FigureRow[], which: string): ReactElement | false =>
    national && (
      <Actions>
        {(["published", "recalculated"] as const).map((accept) => (
          <TaskButton
            key={accept}
            doing="Saving your choice"
            task={async () => {
              await session.api("POST /disputed-figures", {
                body: { accept, rows: some.map(({ table, key }) => ({ table, key })) },
              });
              await library.refresh();
              onResolved();
            }}
          >
            Accept {accept} {which}
          </TaskButton>
        ))}
      </Actions>
    );
  return (
    <Fold title={`${plural(rows.length, "published row")} in dispute`}>
      <p className="quiet">
        A payment that uses one of these rows is only an estimate, until a national user accepts the published or the
        recalculated figure.
      </p>
      {rows.length > 1 && choices(rows, "for all")}
      <List items={rows}>
        {(row) => (
          <>
            <p>{row.note ?? describeKey(row.key)}</p>
            {choices([row], "")}
          </>
        )}
      </List>
    </Fold>
  );
}

function Tables(): ReactElement {
  const runtime = useRuntime();
  const scope = useScope();
  const [id, setId] = useState("");
  const table = FIGURE_TABLES.find((one) => one.id === id) ?? FIGURE_TABLES[0];
  if (!table) return <></>;
  const show = (): Promise<void> => openSheet(runtime, figureSheet(table, runtime.library.figures.get(), scope));
  return (
    <>
      <Select
        label="Table"
        value={table.id}
        options={FIGURE_TABLES.map((one) => [one.id, one.title])}
        onChange={setId}
      />
      <TaskButton doing="Adding the sheet" task={show}>
        Show in a sheet
      </TaskButton>
      <Fold title="Use this table in a formula">
        FSA.PARAMETER gives{" "}
        {listOf(
          table.values.map(({ name }) => name),
          "or",
        )}
        {table.keys.length > 0 &&
          `, by ${listOf(
            table.keys.map(({ label }) => label.toLowerCase()),
            "and",
          )}`}
        .
      </Fold>
    </>
  );
}

function Overview(): ReactElement {
  const { session, library } = useRuntime();
  const local = useObserved(library.local);
  const loading = useLoad(
    useCallback(
      () => Promise.all([session.api("GET /figure-loads", { query: {} }), session.api("GET /disputed-figures")]),
      [session],
    ),
  );
  return (
    <Page title="Figures">
      <p className="quiet">
        National figures are built in. Load FSA’s county tables, and newer national ones, as you downloaded them.
      </p>
      <ImportButton primary>Verify or load a file</ImportButton>
      <RuleChanges />
      {local.length > 0 && (
        <Section title="Loaded on this computer only">
          <List items={local}>
            {(load) => (
              <>
                {load.title}{" "}
                <LinkButton onClick={() => void library.keepLocally(local.filter((other) => other !== load))}>
                  Remove
                </LinkButton>
              </>
            )}
          </List>
        </Section>
      )}
      <Loaded loading={loading} label="Getting the figures">
        {([{ items }, disputed]) => {
          const waiting = items.filter(({ status }) => status === "proposed");
          return (
            <>
              {waiting.length > 0 && (
                <Section title="Waiting for approval">
                  <List items={waiting}>{(load) => <LoadItem load={load} />}</List>
                </Section>
              )}
              <Section title="Loaded for everyone">
                {disputed.length > 0 && <Disputed rows={disputed} onResolved={loading.reload} />}
                <List items={items.filter((load) => !waiting.includes(load))}>
                  {(load) => <LoadItem load={load} />}
                </List>
              </Section>
            </>
          );
        }}
      </Loaded>
      <Section title="See or correct a table">
        <Tables />
      </Section>
    </Page>
  );
}

export function Figures({ view: { subject } }: { readonly view: View }): ReactElement {
  return subject ? <FigureLoad id={Number(subject)} /> : <Overview />;
}
