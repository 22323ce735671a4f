import { type ReactElement, useCallback } from "react";
import { WORKING } from "../../../core/calculation/layout.js";
import { chunks } from "../../../core/values/collections.js";
import type { PageTable, WorksheetPage } from "../../../core/worksheets/page.js";
import { saveFile } from "../../state/save-file.js";
import { Actions, Reveal, TaskButton } from "./controls.js";
import { useLoad, useRuntime } from "./hooks.js";
import { Loaded } from "./notices.js";

function Table({ table: { title, rule, headers, rows } }: { readonly table: PageTable }): ReactElement {
  // A list of inputs is printed two across, and the pane has room for one.
  const lines =
    headers.length > 0 ? rows : rows.flatMap((row) => chunks(row.cells, 2).map((cells) => ({ ...row, cells })));
  return (
    <>
      <p>
        <strong>{title}</strong> <span className="quiet">{rule}</span>
      </p>
      <div className="scrolling" tabIndex={0} role="group" aria-label={title}>
        <table>
          {headers.length > 0 && (
            <thead>
              <tr>
                {headers.map((header, at) =>
                  header ? (
                    <th key={at} scope="col" className={header === WORKING ? "is-working" : undefined}>
                      {header}
                    </th>
                  ) : (
                    <td key={at} />
                  ),
                )}
              </tr>
            </thead>
          )}
          <tbody>
            {lines.map(({ cells: [label, ...cells], isTotal }, index) => (
              <tr key={index} className={isTotal ? "total" : undefined}>
                <th scope="row">{label?.text}</th>
                {cells.map(({ text, kind, note, dropped }, at) => (
                  <td key={at} className={`is-${kind}`}>
                    {dropped ? <s>{text}</s> : text}
                    {note && <small>{note}</small>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

export function WorksheetTables({ page }: { readonly page: WorksheetPage }): ReactElement {
  return (
    <div className="worksheet">
      <p className="headline">
        <strong>{page.amount}</strong> {page.amountLabel}
      </p>
      <p className="quiet">{page.subject}</p>
      {page.tables.map((table) => (
        <Table key={table.title} table={table} />
      ))}
      {page.notes.map((note) => (
        <p key={note} className="quiet">
          {note}
        </p>
      ))}
    </div>
  );
}

function Fetched({ account }: { readonly account: number }): ReactElement {
  const { api } = useRuntime().session;
  const loading = useLoad(
    useCallback(() => api("GET /accounts/:id/worksheet", { params: { id: account } }), [api, account]),
  );
  const pdf = async (): Promise<string> =>
    saveFile(`worksheet-${account}.pdf`, await api("GET /accounts/:id/worksheet.pdf", { params: { id: account } }));
  return (
    <Loaded loading={loading} label="Getting the worksheet">
      {(page) => (
        <>
          <WorksheetTables page={page} />
          <Actions>
            <TaskButton doing="Making the PDF" task={pdf}>
              Worksheet as PDF
            </TaskButton>
          </Actions>
        </>
      )}
    </Loaded>
  );
}

/** A recorded payment's worksheet, under the figures of its day. It is fetched when it is opened. */
export function RecordedWorksheet({
  account,
  open,
}: {
  readonly account: number;
  readonly open?: boolean;
}): ReactElement {
  return (
    <Reveal what="the worksheet" open={open}>
      <Fetched account={account} />
    </Reveal>
  );
}
