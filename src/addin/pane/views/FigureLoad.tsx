import { useCallback, type ReactElement } from "react";
import type { LoadPreview } from "../../../api/routes/figures.js";
import { formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import { placeName } from "../../../core/tables/places.js";
import { moneyFormat, resultColumn, type SheetSpec } from "../../../core/tables/sheet.js";
import { plural } from "../../../core/values/text.js";
import { programById } from "../../../programs/catalog.js";
import { useLoad, useRole, useRuntime, useUser } from "../parts/hooks.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { List, Loaded, Notice } from "../parts/notices.js";
import { Facts, Fold, Line, Page, Section } from "../parts/page.js";
import { Problems } from "../parts/Problems.js";
import { DisputedRows } from "../parts/DisputedRows.js";

function affectedSheet({ title, affected, affectedCount }: LoadPreview): SheetSpec {
  const text = [
    ["Program", 14],
    ["Year", 7],
    ["State and county", 10],
    ["Unit", 9],
    ["Customer number", 12],
    ["Producer", 24],
    ["Item", 14],
  ] as const;
  return {
    name: "Payments affected",
    title: `Recorded payments that would change: ${title}`,
    note: `${affected.length} of ${affectedCount}. Where the new amount is blank it could not be calculated, and the recorded one stays.`,
    columns: [
      ...text.map(([header, width]) => resultColumn(header, width)),
      ...["Recorded", "With this load"].map((header) => resultColumn(header, 14, moneyFormat(2))),
    ],
    rows: affected.map((one) => [
      programById(one.program).name,
      one.year,
      one.county,
      one.unit,
      one.customer,
      one.name,
      one.item,
      Number(one.recorded),
      one.recalculated ? Number(one.recalculated) : null,
    ]),
  };
}

function Affected({ load }: { readonly load: LoadPreview }): ReactElement {
  const { workbook } = useRuntime();
  if (load.affectedCount === 0) return <p>Approving them changes no recorded gross amount in your counties.</p>;
  return (
    <Section title={`Approving changes ${plural(load.affectedCount, "recorded amount")}`}>
      <TaskButton doing="Adding the sheet" task={async () => void (await workbook.addSheet(affectedSheet(load)))}>
        List them in a sheet
      </TaskButton>
      <List items={load.affected}>
        {({ program, year, county, unit, name, customer, item, recorded, recalculated }) => (
          <>
            <Line label={`${name || customer}, ${item}`}>
              {formatMoney(recorded)} → {recalculated === undefined ? "needs attention" : formatMoney(recalculated)}
            </Line>
            <span className="quiet">
              {year} {programById(program).name} · {unit} · {placeName(county)}
            </span>
          </>
        )}
      </List>
    </Section>
  );
}

function Decision({ load, onDecided }: { readonly load: LoadPreview; onDecided(): void }): ReactElement {
  const { session, library } = useRuntime();
  const [specialist, own] = [useRole(["state", "national"]), useUser()?.id === load.proposedById];
  const mayDecide = specialist && (own || !load.barred);
  const decide = async (decision: "approved" | "rejected"): Promise<string> => {
    await session.api("POST /figure-loads/:id/decision", { params: { id: load.id }, body: { decision } });
    await library.refresh();
    onDecided();
    return decision === "approved"
      ? "Approved. Everyone now calculates with these figures."
      : "Rejected. No figure changed.";
  };
  return (
    <>
      {(own || !mayDecide) && (
        <Notice tone="info">
          A second person must approve these figures. Ask a national user, or a specialist who works in every State that
          they cover. {specialist && !own && load.barred}
        </Notice>
      )}
      {mayDecide && (
        <Actions>
          <TaskButton primary disabled={own} doing="Approving" task={() => decide("approved")}>
            Approve
          </TaskButton>
          <TaskButton doing="Rejecting" task={() => decide("rejected")}>
            {own ? "Withdraw" : "Reject"}
          </TaskButton>
        </Actions>
      )}
    </>
  );
}

export function FigureLoad({ id }: { readonly id: number }): ReactElement {
  const runtime = useRuntime();
  const loading = useLoad(
    useCallback(() => runtime.session.api("GET /figure-loads/:id", { params: { id } }), [runtime, id]),
  );
  return (
    <Page title={loading.data?.title ?? "Figures"}>
      <Loaded loading={loading} label="Working out what it changes">
        {(load) => (
          <>
            <Facts
              facts={[
                load.fileName && ["File", load.fileName],
                ["Proposed", `${load.proposedBy}, ${formatDate(load.proposedAt)}`],
                load.decidedAt && [
                  load.status === "approved" ? `Approved as version ${load.version}` : "Rejected",
                  `${load.decidedBy}, ${formatDate(load.decidedAt)}`,
                ],
                ["Final figures", plural(load.counts.final, "row")],
                load.status === "proposed" && [
                  "Compared with today’s figures",
                  `${load.newRows.toLocaleString("en-US")} new, ${load.changedRows.toLocaleString("en-US")} changed`,
                ],
              ]}
            />
            <DisputedRows {...load.counts} />
            {load.status === "proposed" && (
              <>
                {load.changesNet && (
                  <Notice tone="warning">
                    These figures affect net payments. Approving them runs the payment process for every producer, and
                    may issue payments or find overpayments.
                  </Notice>
                )}
                <Fold
                  open={load.figures.length <= 10}
                  title={load.figures.length < 200 ? "The figures" : "The first 200 figures"}
                >
                  <List items={load.figures}>
                    {({ label, was, now }) => <Line label={label}>{was ? `${was} → ${now}` : now}</Line>}
                  </List>
                </Fold>
                <Decision load={load} onDecided={loading.reload} />
                <Affected load={load} />
              </>
            )}
            {load.problems.length > 0 && (
              <Fold title={plural(load.problems.length, "finding")}>
                <Problems problems={load.problems} />
              </Fold>
            )}
          </>
        )}
      </Loaded>
      <p>
        <Button onClick={() => runtime.show("figures")}>All figures</Button>
      </p>
    </Page>
  );
}
