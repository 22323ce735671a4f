import { lazy, type ReactElement, Suspense } from "react";
import { farmNumber } from "../../../core/calculation/program.js";
import { InputError } from "../../../core/values/problems.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import { NEW_BASE_YEAR, newBaseWorksheet } from "../../../programs/crops/new-base.js";
import { openProgramSheet, openRecorded, startFromLastYear } from "../../sheets/actions.js";
import { templateSheet } from "../../sheets/layout.js";
import { showSampleReport } from "../../sheets/sample-report.js";
import { ImportButton } from "../parts/ImportButton.js";
import { Notifications } from "../parts/Notifications.js";
import { ScopePicker } from "../parts/ScopePicker.js";
import { MoneyChart, useSummary, Waiting } from "../parts/Summary.js";
import { Actions, LinkButton, Select, TaskButton } from "../parts/controls.js";
import { useObserved, useRole, useRuntime, useScope } from "../parts/hooks.js";
import { Page, Section } from "../parts/page.js";
import { useFirstRun, Welcome } from "./Welcome.js";

const Returns = lazy(async () => ({ default: (await import("../parts/Returns.js")).Returns }));
const Outlook = lazy(async () => ({ default: (await import("../parts/Outlook.js")).Outlook }));
const EmptyWorksheet = lazy(async () => ({ default: (await import("../parts/EmptyWorksheet.js")).EmptyWorksheet }));

function StartSheet(): ReactElement {
  const runtime = useRuntime();
  const { year, state, county, place, program: chosen } = useScope();
  const setChosen = (id: string): void => runtime.session.choose({ year, state, county, program: id });
  const offered = PROGRAMS.filter(({ years }) => years[0] <= year && year <= years[1]);
  const program = offered.find(({ id }) => id === chosen) ?? offered[0];
  if (!program) return <p>No program covers {year}. Choose another year.</p>;

  const newBase = async (): Promise<void> => {
    const { calculatorSheet } = await import("../../../files/worksheet-cells.js");
    await runtime.workbook.addSheet(calculatorSheet(newBaseWorksheet(runtime.library.figures.get())));
  };
  const open = (task: () => Promise<string | void>): Promise<string | void> =>
    county ? task() : Promise.reject(new InputError("A new sheet needs a county.", "Choose a State and county above."));
  return (
    <>
      <Select
        label="Program"
        value={program.id}
        options={offered.map(({ id, name }) => [id, name])}
        onChange={setChosen}
      />
      <p className="quiet">{program.summary}.</p>
      <Actions>
        <TaskButton
          doing="Inserting the template"
          task={() => open(() => openProgramSheet(runtime, templateSheet(program, year, state, county)))}
        >
          Insert template
        </TaskButton>
        <TaskButton
          doing="Getting recorded payments"
          task={() => open(() => openRecorded(runtime, program, year, place))}
        >
          Modify recorded payments
        </TaskButton>
        {year > program.years[0] && (
          <TaskButton
            doing="Getting last year's payments"
            task={() => open(() => startFromLastYear(runtime, program, year, place))}
          >
            Start from last year
          </TaskButton>
        )}
      </Actions>
      {year >= NEW_BASE_YEAR && program.unit === farmNumber && (
        <p>
          <LinkButton onClick={() => runtime.tasks.run("Inserting the worksheet", newBase)}>
            Worksheet for new base acres
          </LinkButton>
        </p>
      )}
      <Suspense>{county && <EmptyWorksheet key={program.id} program={program} />}</Suspense>
    </>
  );
}

export function Home(): ReactElement {
  const runtime = useRuntime();
  const active = useObserved(runtime.live.active);
  const [summary, keepsFigures] = [useSummary(), useRole(["state", "national"])];
  const [isFirstRun, endFirstRun] = useFirstRun();
  if (isFirstRun) return <Welcome onEnd={endFirstRun} />;
  return (
    <Page title="Calculate and record payments">
      <ScopePicker />
      {active?.kind === "program" && (
        <p>
          <LinkButton onClick={() => runtime.show("review")}>Back to “{active.info.name}”</LinkButton>
        </p>
      )}
      <Suspense>
        <Returns />
      </Suspense>
      {summary && <Waiting summary={summary} />}
      <Notifications />
      <Suspense>{keepsFigures && <Outlook />}</Suspense>
      <Section title="Start from a file">
        <p className="quiet">
          Import a Gross Payment Report, your own list of farms, or one of FSA’s tables, as a CSV file or a workbook.
        </p>
        <ImportButton primary>Import a file</ImportButton>
        <p>
          <LinkButton onClick={() => runtime.tasks.run("Opening the sample", () => showSampleReport(runtime))}>
            Try a sample report
          </LinkButton>
        </p>
      </Section>
      <Section title="Start in a sheet">
        <StartSheet />
      </Section>
      {summary && <MoneyChart summary={summary} />}
      {summary && (
        <p>
          <LinkButton onClick={() => runtime.show("counties")}>Summary by county and program</LinkButton>
        </p>
      )}
    </Page>
  );
}
