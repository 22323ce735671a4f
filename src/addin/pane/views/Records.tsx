import { type ReactElement, useCallback, useMemo, useState } from "react";
import { allPages } from "../../../api/client.js";
import type { RegisterFilter, RegisterRecord } from "../../../api/routes/registers.js";
import { placeName } from "../../../core/tables/places.js";
import { isYearly, type Register } from "../../../core/tables/register.js";
import { groupBy, range } from "../../../core/values/collections.js";
import { InputError } from "../../../core/values/problems.js";
import type { Pacing } from "../../../core/values/stepwise.js";
import { listOf } from "../../../core/values/text.js";
import { REGISTERS } from "../../../features/catalog.js";
import { noteAction, openSheet } from "../../sheets/register-actions.js";
import { progressSheet, viewSheet } from "../../sheets/register-reports.js";
import { recordRows, registerSheet } from "../../sheets/register-sheet.js";
import type { View } from "../../sheets/runtime.js";
import { Choosing } from "../parts/Choosing.js";
import { Downloads } from "../parts/Downloads.js";
import { Nationwide } from "../parts/Nationwide.js";
import { RecordActions } from "../parts/RecordActions.js";
import { recordTitle } from "../parts/RecordChanges.js";
import { ScopeLine } from "../parts/ScopePicker.js";
import { Actions, LinkButton, Select, TaskButton } from "../parts/controls.js";
import { type DateSpan, SpanInput, TextInput } from "../parts/inputs.js";
import { useLoad, useRole, useRuntime, useScope, useDebounced } from "../parts/hooks.js";
import { List, Loaded } from "../parts/notices.js";
import { Page, Section } from "../parts/page.js";
import { RecordDetails } from "./RecordDetails.js";

const ROLLOVER_YEARS = 5;

function ToSheet({ register, filter }: { readonly register: Register; readonly filter: RegisterFilter }): ReactElement {
  const runtime = useRuntime();
  const { api } = runtime.session;
  const params = { register: register.id };
  const editor = useRole(register.editors);
  const view = register.views?.find(({ id }) => id === filter.view);
  const figures = runtime.library.figures.get;
  const [rollover, setRollover] = useState("");
  const earlier = range(1, ROLLOVER_YEARS).map((back) => String((filter.year ?? 0) - back));
  const pull = async (pacing: Pacing): Promise<void> => {
    const records = await allPages(
      (after) => (
        pacing.signal?.throwIfAborted(),
        api("GET /:register", { params, query: { ...filter, after, limit: 2000 } })
      ),
    );
    const [rows, where] = [recordRows(register, records), placeName(filter.place ?? "", figures())];
    if (view?.columns) await runtime.workbook.addSheet(viewSheet(register, view, rows, where), pacing);
    else await openSheet(runtime, registerSheet(register, rows, `${where}.`, view), pacing);
  };
  const progress = async (): Promise<void> => {
    await runtime.workbook.addSheet(
      progressSheet(register, await api("GET /:register/progress", { params, query: filter }), figures()),
    );
  };
  const draft = async (): Promise<void> => {
    const drafts = await api("GET /:register/drafts", {
      params,
      query: { ...filter, rollover: earlier.includes(rollover) ? Number(rollover) : undefined },
    });
    if (drafts.length === 0)
      throw new InputError(
        "No records are missing for this year and county.",
        "To add others, choose Edit in a sheet.",
      );
    await openSheet(
      runtime,
      registerSheet(
        register,
        recordRows(
          register,
          drafts.map((values) => ({ values })),
        ),
        "Fill in the blanks.",
      ),
    );
  };
  return (
    <>
      {editor && register.rollsOver && (
        <Select
          label="Start with the shares of"
          value={rollover}
          options={[["", "No earlier year"], ...earlier]}
          onChange={setRollover}
        />
      )}
      <Actions>
        <TaskButton primary doing="Adding the sheet" task={pull}>
          {editor && !view?.columns ? "Edit in a sheet" : "Show in a sheet"}
        </TaskButton>
        {register.lifeCycle && !filter.unit && !view?.where && (
          <TaskButton doing="Adding the sheet" task={progress}>
            Progress by county
          </TaskButton>
        )}
        {editor && register.drafts && (
          <TaskButton doing="Adding the sheet" task={draft}>
            {register.drafts}
          </TaskButton>
        )}
      </Actions>
    </>
  );
}

function RecordList({
  register,
  records,
  onChanged,
}: {
  readonly register: Register;
  readonly records: readonly RegisterRecord[];
  onChanged(): void;
}): ReactElement {
  const runtime = useRuntime();
  const done = async (changed: readonly RegisterRecord[]): Promise<void> => {
    onChanged();
    const active = runtime.live.active.get();
    if (active?.kind === "register" && active.sheet.register === register)
      // The action is done even if the sheet takes no writes, and its own page offers to update it.
      await noteAction(runtime, changed).catch(() => undefined);
  };
  const title = (record: RegisterRecord): string => recordTitle(register, record.values);
  const details = (record: RegisterRecord): ReactElement => (
    <RecordDetails key={record.key} register={register} record={record} />
  );
  if (records.length === 0)
    return (
      <p>
        There are no records here.{register.editors.length > 0 && " Add some in a sheet, or import a file from Home."}
      </p>
    );
  if (!register.lifeCycle) {
    return (
      <List items={records}>
        {(record) => (
          <>
            <p>{title(record)}</p>
            {details(record)}
          </>
        )}
      </List>
    );
  }
  return (
    <Choosing
      items={records}
      idOf={({ key }) => key}
      label={title}
      details={details}
      actions={(chosen) => <RecordActions register={register} records={chosen} onDone={done} />}
    />
  );
}

function RegisterPage({ register }: { readonly register: Register }): ReactElement {
  const runtime = useRuntime();
  const { api } = runtime.session;
  const { year, place } = useScope();
  const editor = useRole(register.editors);
  const [typed, setTyped] = useState("");
  const [status, setStatus] = useState("");
  const [viewId, setViewId] = useState("");
  const [span, setSpan] = useState<DateSpan>({});
  const view = register.views?.find(({ id }) => id === viewId);
  const search = useDebounced(typed.trim());
  const filter = useMemo(
    () => ({
      year,
      place,
      search: search || undefined,
      status: status || undefined,
      view: view?.id,
      ...(view?.dated && span),
    }),
    [year, place, search, status, view, span],
  );
  const params = useMemo(() => ({ register: register.id }), [register]);
  const loading = useLoad(useCallback(() => api("GET /:register", { params, query: filter }), [api, params, filter]));
  return (
    <Page title={register.title}>
      <p className="quiet">{register.summary}</p>
      {!editor && register.editors.length > 0 && (
        <p className="quiet">Only a {listOf(register.editors, "or")} user can add or change these.</p>
      )}
      <ScopeLine allYears={!isYearly(register)} />
      <TextInput type="search" label="Search" value={typed} onChange={setTyped} />
      {register.lifeCycle && (
        <Select
          label="Status"
          value={status}
          options={[["", "Any"], ...register.lifeCycle.statuses]}
          onChange={setStatus}
        />
      )}
      {register.views && (
        <Select
          label="Report"
          value={viewId}
          options={[["", "All records"], ...register.views.map(({ id, title }) => [id, title] as const)]}
          onChange={setViewId}
        />
      )}
      {view?.dated && <SpanInput label={view.dated.label} span={span} onChange={setSpan} />}
      <ToSheet register={register} filter={filter} />
      {editor && register.nationwide && (
        <Nationwide unit={register.nationwide.unit}>{(one) => <ToSheet register={register} filter={one} />}</Nationwide>
      )}
      <Loaded loading={loading} label="Getting the records">
        {({ items, next }) => (
          <>
            {next && <p className="quiet">The first {items.length} records are shown. Search to find others.</p>}
            <RecordList register={register} records={items} onChanged={loading.reload} />
          </>
        )}
      </Loaded>
      <Section title="Download">
        <Actions>
          <Downloads
            name={view?.id ?? register.id}
            fetch={(format) => api("GET /:register/export", { params, query: { ...filter, format } })}
          />
        </Actions>
      </Section>
    </Page>
  );
}

export function Records({ view: { subject } }: { readonly view: View }): ReactElement {
  const runtime = useRuntime();
  const register = REGISTERS.find(({ id }) => id === subject);
  if (register) return <RegisterPage register={register} />;
  return (
    <Page title="Records">
      {Array.from(
        groupBy(REGISTERS, ({ family }) => family),
        ([family, own]) => (
          <Section key={family} title={family}>
            {own.map(({ id, title }) => (
              <div key={id}>
                <LinkButton onClick={() => runtime.show("records", { subject: id })}>{title}</LinkButton>
              </div>
            ))}
          </Section>
        ),
      )}
    </Page>
  );
}
