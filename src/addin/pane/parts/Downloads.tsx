import type { ReactElement } from "react";
import { TaskButton } from "./controls.js";

export function saveFile(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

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
