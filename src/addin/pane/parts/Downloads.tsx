import type { ReactElement } from "react";
import { saveFile } from "../../state/save-file.js";
import { TaskButton } from "./controls.js";

export type Format = "csv" | "pdf" | "xlsx";

const NAMES: Readonly<Record<Format, string>> = { csv: "CSV", pdf: "PDF", xlsx: "Excel file" };

export function Downloads({
  name,
  fetch,
}: {
  readonly name: string;
  fetch(format: Format): Promise<Blob>;
}): ReactElement {
  return (
    <>
      {(Object.keys(NAMES) as Format[]).map((format) => (
        <TaskButton
          key={format}
          doing={`Making the ${NAMES[format]}`}
          task={async () => saveFile(`${name}.${format}`, await fetch(format))}
        >
          {NAMES[format]}
        </TaskButton>
      ))}
    </>
  );
}
