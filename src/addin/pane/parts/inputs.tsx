// Fields to type in or tick. The first page has none, so they are kept out of its download.
import { Checkbox, TextField } from "@fluentui/react";
import type { ReactElement, ReactNode } from "react";
import type { FieldProps } from "./controls.js";

export function TextInput({
  label,
  help,
  value,
  onChange,
  type = "text",
}: FieldProps & { readonly type?: "text" | "search" | "date" }): ReactElement {
  return (
    <TextField
      className="field"
      {...{ label, value, type }}
      description={help}
      styles={{ description: { fontSize: 12, lineHeight: "16px", display: "block" } }}
      maxLength={300}
      onChange={(_, text = "") => onChange(text)}
    />
  );
}

export interface DateSpan {
  readonly from?: string;
  readonly to?: string;
}

export function SpanInput({
  label,
  span,
  onChange,
}: {
  readonly label: string;
  readonly span: DateSpan;
  onChange(span: DateSpan): void;
}): ReactElement {
  return (
    <div className="pair">
      {(["from", "to"] as const).map((end) => (
        <TextInput
          key={end}
          type="date"
          label={`${label} ${end}`}
          value={span[end] ?? ""}
          onChange={(date) => onChange({ ...span, [end]: date || undefined })}
        />
      ))}
    </div>
  );
}

export function Check({
  checked,
  onChange,
  children,
}: {
  readonly checked: boolean;
  readonly children: ReactNode;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <Checkbox
      className="check"
      checked={checked}
      onRenderLabel={() => <span className="check-label">{children}</span>}
      onChange={(_, on = false) => onChange(on)}
    />
  );
}
