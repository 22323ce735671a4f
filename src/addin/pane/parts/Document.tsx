import { type ReactElement, useState } from "react";
import type { RecordDocument } from "../../../api/routes/registers.js";
import type { Register, RegisterDocument } from "../../../core/tables/register.js";
import { dayOf, formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import { documentSheet } from "../../sheets/document-sheet.js";
import { saveFile } from "../../state/save-file.js";
import { Actions, TaskButton } from "./controls.js";
import { TextInput } from "./inputs.js";
import { useRuntime } from "./hooks.js";
import { List } from "./notices.js";
import { Line, Section } from "./page.js";

interface Props {
  readonly register: Register;
  readonly recordKey: string;
  readonly document: RegisterDocument;
}

/** The pane is too narrow for a table, so each row is a heading with its figures beneath. */
function Shown({
  document: { title, note, paragraphs = [], columns, rows },
}: {
  readonly document: RecordDocument;
}): ReactElement {
  const cellOf = (cell: string, at: number): string =>
    columns[at]?.type === "money" ? formatMoney(cell) : columns[at]?.type === "date" ? formatDate(cell) : cell;
  return (
    <Section title={title}>
      <p>{note}</p>
      <List items={rows}>
        {([first, ...others]) => (
          <>
            <strong>{first && cellOf(first, 0)}</strong>
            {others.map(
              (cell, at) =>
                cell && (
                  <Line key={at} label={columns[at + 1]?.header}>
                    {cellOf(cell, at + 1)}
                  </Line>
                ),
            )}
          </>
        )}
      </List>
      {paragraphs.map((one) => (
        <p key={one} className="quiet">
          {one}
        </p>
      ))}
    </Section>
  );
}

export function Document({ register, recordKey, document: { id, title, dated } }: Props): ReactElement {
  const { session, workbook } = useRuntime();
  const [asOf, setAsOf] = useState<string>(dayOf(new Date()));
  const [shown, setShown] = useState<RecordDocument>();
  const request = {
    params: { register: register.id },
    query: { key: recordKey, document: id, asOf: (dated && asOf) || undefined },
  };
  const toSheet = async (): Promise<void> => {
    const made = await session.api("GET /:register/document", request);
    await workbook.addSheet(documentSheet(made, title, await workbook.usesDate1904()));
  };
  return (
    <div className="document" role="group" aria-label={title}>
      {dated ? (
        <TextInput
          type="date"
          label={`${title} as of`}
          value={asOf}
          onChange={(day) => {
            setAsOf(day);
            setShown(undefined);
          }}
        />
      ) : (
        <strong>{title}</strong>
      )}
      <Actions>
        <TaskButton
          doing="Getting the document"
          task={async () => setShown(shown ? undefined : await session.api("GET /:register/document", request))}
        >
          {shown ? "Hide" : "Show here"}
        </TaskButton>
        <TaskButton
          doing="Making the PDF"
          task={async () => saveFile(`${id}.pdf`, await session.api("GET /:register/document.pdf", request))}
        >
          Save as PDF
        </TaskButton>
        <TaskButton doing="Adding the sheet" task={toSheet}>
          Show in a sheet
        </TaskButton>
      </Actions>
      {shown && <Shown document={shown} />}
    </div>
  );
}
