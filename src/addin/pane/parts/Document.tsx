import { useState, type ReactElement } from "react";
import { dayOf } from "../../../core/values/dates.js";
import type { Register, RegisterDocument } from "../../../core/tables/register.js";
import { reportSheet } from "../../../payments/reports.js";
import { saveFile } from "../../state/save-file.js";
import { useRuntime } from "./hooks.js";
import { Actions, TaskButton, TextInput } from "./controls.js";

interface Props {
  readonly register: Register;
  readonly recordKey: string;
  readonly document: RegisterDocument;
}

export function Document({ register, recordKey, document: { id, title, dated } }: Props): ReactElement {
  const { session, workbook } = useRuntime();
  const [asOf, setAsOf] = useState<string>(dayOf(new Date()));
  const request = {
    params: { register: register.id },
    query: { key: recordKey, document: id, asOf: (dated && asOf) || undefined },
  };
  const toSheet = async (): Promise<void> => {
    const made = await session.api("GET /:register/document", request);
    const table = reportSheet(made, "", made.rows);
    const text = (made.paragraphs ?? []).flatMap((paragraph) => ["", ...paragraph.split("\n")]);
    await workbook.addSheet({ ...table, name: title, rows: [...table.rows, ...text.map((line) => [line])] });
  };
  return (
    <>
      {dated && <TextInput type="date" label={`${title} as of`} value={asOf} onChange={setAsOf} />}
      <Actions>
        <TaskButton
          doing="Making the PDF"
          task={async () => saveFile(`${id}.pdf`, await session.api("GET /:register/document.pdf", request))}
        >
          {title}: PDF
        </TaskButton>
        <TaskButton doing="Adding the sheet" task={toSheet}>
          {title}: sheet
        </TaskButton>
      </Actions>
    </>
  );
}
