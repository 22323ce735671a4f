import { type ReactElement, useCallback, useState } from "react";
import { allPages } from "../../../api/client.js";
import type { CountyTotals } from "../../../api/routes/worksheets.js";
import type { Cell } from "../../../core/tables/grid.js";
import { placeName } from "../../../core/tables/places.js";
import type { SheetChart } from "../../../core/tables/sheet.js";
import { groupBy } from "../../../core/values/collections.js";
import { Decimal, total } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { plural } from "../../../core/values/text.js";
import { programById } from "../../../programs/catalog.js";
import { addChartedSheet } from "../../sheets/charted-sheets.js";
import { countySummarySheet, SUMMARY_AMOUNTS, SUMMARY_NAMES, type SummaryAmount } from "../../sheets/county-summary.js";
import { Chart, chartProps } from "../parts/Chart.js";
import { AccountList } from "../parts/Payment.js";
import { ScopeLine } from "../parts/ScopePicker.js";
import { SortedList } from "../parts/SortedList.js";
import { Actions, LinkButton, Reveal, TaskButton } from "../parts/controls.js";
import { useLoad, useObserved, useRuntime, useScope } from "../parts/hooks.js";
import { List, Loaded } from "../parts/notices.js";
import { Line, Page, Section } from "../parts/page.js";

function sumOfTotals(totals: readonly CountyTotals[], name: SummaryAmount): string {
  return formatMoney(total(totals.map((one) => new Decimal(one[name]))));
}

function Amounts({ totals }: { readonly totals: readonly CountyTotals[] }): ReactElement {
  return (
    <div className="net">
      {SUMMARY_NAMES.map((name) => (
        <Line key={name} label={SUMMARY_AMOUNTS[name]}>
          {sumOfTotals(totals, name)}
        </Line>
      ))}
    </div>
  );
}

function Accounts({ of: { county, program } }: { readonly of: CountyTotals }): ReactElement {
  const [{ session }, { year }] = [useRuntime(), useScope()];
  const loading = useLoad(
    useCallback(
      () => allPages((after) => session.api("GET /accounts", { query: { place: county, year, program, after } })),
      [session, county, year, program],
    ),
  );
  return (
    <Loaded loading={loading} label="Getting the payments">
      {(accounts) => <AccountList accounts={accounts} />}
    </Loaded>
  );
}

function ProgramTotals({ totals }: { readonly totals: CountyTotals }): ReactElement {
  return (
    <>
      <strong>{programById(totals.program).name}</strong>
      <Amounts totals={[totals]} />
      <Reveal what={plural(totals.payments, "payment")}>
        <Accounts of={totals} />
      </Reveal>
    </>
  );
}

/** A year's money by county and program, which opens down to each payment. */
export function Counties(): ReactElement {
  const runtime = useRuntime();
  const [{ year, state }, figures] = [useScope(), useObserved(runtime.library.figures)];
  const loading = useLoad(
    useCallback(
      () => runtime.session.api("GET /summary/counties", { query: { year, place: state } }),
      [runtime, year, state],
    ),
  );
  const [opened, setOpened] = useState("");
  const summary = (totals: readonly CountyTotals[]): ReactElement => {
    if (totals.length === 0) return <p>Nothing is recorded here for {year}. Choose another year or State above.</p>;
    if (opened)
      return (
        <Section title={placeName(opened, figures)}>
          <LinkButton onClick={() => setOpened("")}>Back to all counties</LinkButton>
          <List items={totals.filter(({ county }) => county === opened)}>
            {(one) => <ProgramTotals totals={one} />}
          </List>
        </Section>
      );
    const sheet = countySummarySheet(totals, year, state, figures);
    return (
      <>
        <Chart
          {...chartProps(sheet.chart as SheetChart, [
            sheet.columns.map(({ header }) => header),
            ...(sheet.rows as Cell[][]),
          ])}
        />
        <Actions>
          <TaskButton
            primary
            doing="Adding the sheet"
            task={() => addChartedSheet(runtime, sheet, { year, place: state })}
          >
            Show in a sheet
          </TaskButton>
        </Actions>
        <Section title="All counties">
          <Amounts totals={totals} />
          <p className="quiet">
            Confirmed, Questioned and Held are gross amounts, and the others are net. Questioned amounts have a caution.
          </p>
        </Section>
        <SortedList
          label="Counties"
          items={[...groupBy(totals, ({ county }) => county)]}
          columns={[
            {
              name: "County",
              value: ([county]) => placeName(county, figures),
              show: ([county]) => (
                <LinkButton onClick={() => setOpened(county)}>{placeName(county, figures)}</LinkButton>
              ),
            },
            ...(["confirmed", "signed"] as const).map((name) => ({
              name: SUMMARY_AMOUNTS[name],
              value: ([, own]: [string, CountyTotals[]]) => own.reduce((sum, one) => sum + Number(one[name]), 0),
              show: ([, own]: [string, CountyTotals[]]) => sumOfTotals(own, name),
            })),
          ]}
        />
      </>
    );
  };
  return (
    <Page title="Summary by county and program">
      <ScopeLine wholeState open={loading.data?.length === 0} />
      <Loaded loading={loading} label="Adding up the payments">
        {summary}
      </Loaded>
    </Page>
  );
}
