import { useCallback, useMemo, useState, type ReactElement } from "react";
import { allPages } from "../../../api/client.js";
import type { ListScope } from "../../../api/routes/payments.js";
import { formatMoney } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import type { Pacing } from "../../../core/values/stepwise.js";
import { plural } from "../../../core/values/text.js";
import { eligibility } from "../../../payments/registers/eligibility.js";
import { members } from "../../../payments/registers/ownership.js";
import { producers } from "../../../payments/registers/producers.js";
import {
  REPORT_IDS,
  REPORTS,
  reportSheet,
  scopeTitle,
  withTotals,
  type Report,
  type ReportId,
  type ReportRow,
} from "../../../payments/reports.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import type { View } from "../../sheets/runtime.js";
import { saveFile } from "../../state/save-file.js";
import { useLoad, useRuntime, useScope } from "../parts/hooks.js";
import { Actions, LinkButton, Select, TaskButton } from "../parts/controls.js";
import { Check, SpanInput, type DateSpan } from "../parts/inputs.js";
import { Downloads } from "../parts/Downloads.js";
import { Finder } from "../parts/Finder.js";
import { ImportButton } from "../parts/ImportButton.js";
import { List, Loaded } from "../parts/notices.js";
import { Fold, Line, Page, Section } from "../parts/page.js";
import { ScopeLine } from "../parts/ScopePicker.js";

/** A row in brief: who, how much and why. The whole of it is in the sheet. */
function Brief({ report: { columns }, row }: { readonly report: Report; readonly row: ReportRow }): ReactElement {
  const cell = (...headers: string[]): string[] =>
    headers.flatMap((wanted) => row[columns.findIndex(({ header }) => header === wanted)] || []);
  const amount =
    cell("Net payment")[0] ?? row[columns.findIndex(({ type }, index) => type === "money" && row[index] !== null)];
  return (
    <>
      <Line label={cell("Producer", "Customer number", "County")[0]}>{amount && formatMoney(amount)}</Line>
      <span className="quiet">
        {cell(
          "Year",
          "Program",
          "Farm or tract",
          "Crop or period",
          "Transaction",
          "Member",
          "Status",
          "Allotment",
          "Reason",
        ).join(" · ")}
      </span>
    </>
  );
}

function ReportPart({ id, scope }: { readonly id: ReportId; readonly scope: ListScope }): ReactElement {
  const runtime = useRuntime();
  const { api } = runtime.session;
  const report = REPORTS[id];
  const loading = useLoad(
    useCallback(
      () => api("GET /reports/:report", { params: { report: id }, query: { ...scope, limit: 200 } }),
      [api, id, scope],
    ),
  );
  const toSheet = async (pacing: Pacing): Promise<void> => {
    const rows = await allPages(
      (after) => (
        pacing.signal?.throwIfAborted(),
        api("GET /reports/:report", { params: { report: id }, query: { ...scope, after, limit: 2000 } })
      ),
    );
    await runtime.workbook.addSheet(
      reportSheet(report, scopeTitle(scope, runtime.library.figures.get()), withTotals(report, rows)),
      pacing,
    );
  };
  return (
    <>
      <p className="quiet">{report.note}</p>
      <Actions>
        <TaskButton primary doing="Adding the sheet" task={toSheet}>
          Show in a sheet
        </TaskButton>
        <Downloads
          name={id}
          fetch={(format) =>
            api("GET /reports/:report/export", { params: { report: id }, query: { ...scope, format } })
          }
        />
      </Actions>
      <Loaded loading={loading} label="Getting the report">
        {({ items, next }) => (
          <>
            {id === "nonpayment" && items.length > 0 && (
              <p>
                Add or correct:{" "}
                {[producers, members, eligibility].map(({ id: subject, title }, at) => (
                  <span key={subject}>
                    {at > 0 && " · "}
                    <LinkButton onClick={() => runtime.show("records", { subject })}>{title}</LinkButton>
                  </span>
                ))}
              </p>
            )}
            {items.length === 0 ? (
              <p>Nothing is on this report for this year and place.</p>
            ) : (
              <Fold open={items.length <= 25} title={`${next ? "The first " : ""}${plural(items.length, "line")}`}>
                <List items={items}>{(row) => <Brief report={report} row={row} />}</List>
              </Fold>
            )}
          </>
        )}
      </Loaded>
    </>
  );
}

function PaymentFile({ scope }: { readonly scope: ListScope }): ReactElement {
  const { session } = useRuntime();
  const [span, setSpan] = useState<DateSpan>({});
  const exportFile = async (): Promise<string> => {
    const file = await session.api("GET /payment-file", {
      query: { ...scope, ...span },
    });
    if (file.size === 0)
      throw new InputError(
        "Nothing was signed in this year, place and span of dates.",
        "Choose a wider span of dates, or sign payments on the Worklist first.",
      );
    return saveFile("standard-payment-file.txt", file);
  };
  return (
    <Section title="Standard Payment File">
      <SpanInput label="Signed" span={span} onChange={setSpan} />
      <Actions>
        <TaskButton doing="Making the file" task={exportFile}>
          Export
        </TaskButton>
        <ImportButton>Reconcile a file</ImportButton>
      </Actions>
    </Section>
  );
}

export function Reports({ view: { subject } }: { readonly view: View }): ReactElement {
  const runtime = useRuntime();
  const { year, place } = useScope();
  const [id, setId] = useState(REPORT_IDS.find((one) => one === subject) ?? REPORT_IDS[0]);
  const [program, setProgram] = useState("");
  // What waits on the home page is of any year.
  const [allYears, setAllYears] = useState(subject !== undefined);
  const scope = useMemo(
    () => ({ place, year: allYears ? undefined : year, program: program || undefined }),
    [place, year, program, allYears],
  );
  return (
    <Page title="Reports">
      <ScopeLine allYears={allYears} />
      <p>
        <LinkButton onClick={() => runtime.show("counties")}>Summary by county and program</LinkButton>
      </p>
      <Finder />
      <Check checked={allYears} onChange={setAllYears}>
        All years
      </Check>
      <Select
        label="Program"
        value={program}
        options={[["", "All programs"], ...PROGRAMS.map((one) => [one.id, one.name] as const)]}
        onChange={setProgram}
      />
      <Select
        label="Report"
        value={id}
        options={REPORT_IDS.map((one) => [one, REPORTS[one].title])}
        onChange={(one) => setId(one as ReportId)}
      />
      <ReportPart id={id} scope={scope} />
      <PaymentFile scope={scope} />
    </Page>
  );
}
