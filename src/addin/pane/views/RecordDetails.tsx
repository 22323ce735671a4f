import { useCallback, useState, type ReactElement } from "react";
import type { RegisterRecord } from "../../../api/routes/registers.js";
import { allColumns, type Register } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import { useLoad, useRuntime } from "../parts/hooks.js";
import { Document } from "../parts/Document.js";
import { LinkButton } from "../parts/controls.js";
import { List, Loaded } from "../parts/notices.js";
import { Fold } from "../parts/page.js";
import { RecordChanges } from "../parts/RecordChanges.js";

interface Props {
  readonly register: Register;
  readonly record: RegisterRecord;
}

function History({ register, record: { key } }: Props): ReactElement {
  const { session } = useRuntime();
  const loading = useLoad(
    useCallback(
      () => session.api("GET /:register/history", { params: { register: register.id }, query: { key } }),
      [session, register, key],
    ),
  );
  return (
    <Loaded loading={loading} label="Getting the history">
      {(versions) => (
        <Fold title={`History (${versions.length})`}>
          <List items={versions}>
            {(one) => {
              const before = versions[versions.indexOf(one) + 1];
              return (
                <>
                  {one.action} by {one.changedBy}, {new Date(one.changedAt).toLocaleString("en-US")}
                  {before && <RecordChanges columns={allColumns(register)} before={before.values} after={one.values} />}
                </>
              );
            }}
          </List>
        </Fold>
      )}
    </Loaded>
  );
}

export function RecordDetails({ register, record }: Props): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      {record.status && <span className="quiet">{record.status} · </span>}
      <LinkButton onClick={() => setOpen(!open)}>{open ? "Hide details" : "Details and history"}</LinkButton>
      {open && <RecordChanges columns={allColumns(register)} after={record.values} />}
      {open &&
        register.documents
          ?.filter(({ where }) => where?.(Row.of(allColumns(register), record.values)) ?? true)
          .map((document) => (
            <Document key={document.id} register={register} recordKey={record.key} document={document} />
          ))}
      {open && <History key={record.version} register={register} record={record} />}
    </>
  );
}
