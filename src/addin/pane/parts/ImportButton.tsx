import { type ChangeEvent, type ReactElement, useRef } from "react";
import { InputError } from "../../../core/values/problems.js";
import type { Pacing } from "../../../core/values/stepwise.js";
import type { Upload } from "../../sheets/runtime.js";
import { useRuntime } from "./hooks.js";
import { Button } from "./controls.js";

async function readUpload(file: File, pacing: Pacing): Promise<Upload> {
  const { LIMITS, readGrids } = await import("../../../files/read.js");
  try {
    if (file.size > LIMITS.bytes)
      throw new InputError(
        `The file is over the limit of ${LIMITS.bytes / 2 ** 20} MB.`,
        "Split it into smaller files.",
      );
    const bytes = new Uint8Array(await file.arrayBuffer());
    return { name: file.name, bytes, grids: await readGrids(bytes, file.name, pacing) };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${file.name}: ${error.message}`, error.remedy, error.place)
      : error;
  }
}

/** Any file goes in here; the import page works out what it is. */
export function ImportButton(button: { readonly primary?: boolean; readonly children: string }): ReactElement {
  const runtime = useRuntime();
  const input = useRef<HTMLInputElement>(null);
  const open = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    const file = target.files?.[0];
    // So that choosing the same file again, once it is fixed, counts as a change.
    target.value = "";
    if (!file) return;
    runtime.tasks.run(`Reading ${file.name}`, async (pacing) =>
      runtime.show("import", { upload: await readUpload(file, pacing) }),
    );
  };
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input ref={input} type="file" hidden onChange={open} />
    </>
  );
}
