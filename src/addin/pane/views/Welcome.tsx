import { type ReactElement, useState } from "react";
import { showSampleReport } from "../../sheets/sample-report.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { useRuntime } from "../parts/hooks.js";
import { Page } from "../parts/page.js";

const SEEN = "fsa-payments welcomed";

/** Whether this is the first run on this computer, and the way to end it. Where nothing can be stored, it never is. */
export function useFirstRun(): [isFirst: boolean, end: () => void] {
  const [isFirst, setIsFirst] = useState(() => {
    try {
      return localStorage.getItem(SEEN) === null;
    } catch {
      return false;
    }
  });
  return [
    isFirst,
    () => {
      localStorage.setItem(SEEN, "yes");
      setIsFirst(false);
    },
  ];
}

export function Welcome({ onEnd }: { onEnd(): void }): ReactElement {
  const runtime = useRuntime();
  return (
    <Page title="Welcome to FSA Payments">
      <p>This add-in replaces the MPP-Dairy, ARC-IC and Pilot ARC-CO workbooks, and the retyping that follows them.</p>
      <ol className="welcome">
        <li>
          <strong>Import a report, or fill in a sheet.</strong> Each payment is calculated to the cent, and likely
          mistakes are pointed out.
        </li>
        <li>
          <strong>Check any amount.</strong> Its worksheet shows each step and the handbook paragraph behind it.
        </li>
        <li>
          <strong>Confirm once.</strong> One person certifies the net payment and another signs it. Nothing is paid
          twice.
        </li>
      </ol>
      <Actions>
        <TaskButton primary doing="Opening the sample" task={() => showSampleReport(runtime).then(onEnd)}>
          Try a sample report
        </TaskButton>
        <Button onClick={onEnd}>Start with my own work</Button>
      </Actions>
      <p className="quiet">The sample is made up. Nothing is recorded until you confirm it.</p>
    </Page>
  );
}
