import { Dialog } from "@fluentui/react";
import { type ReactElement, useCallback, useEffect, useRef, useState } from "react";
import type { Received } from "../../../api/contract.js";
import type { RegisterRecord } from "../../../api/routes/registers.js";
import type { Column } from "../../../core/tables/columns.js";
import { APPROVE_CORRECTION, correctionReason, isProposal } from "../../../core/tables/corrections.js";
import { allColumns, describeRecord, type Register, type RegisterAction } from "../../../core/tables/register.js";
import { Row, type RowValues } from "../../../core/tables/row.js";
import { dayOf } from "../../../core/values/dates.js";
import { plural } from "../../../core/values/text.js";
import { hasRole } from "../../../core/values/users.js";
import { ActionEffect, type Effect } from "./ActionEffect.js";
import { TaskBanner } from "./Banners.js";
import { Actions, Button, Select, TaskButton } from "./controls.js";
import { TextInput } from "./inputs.js";
import { useLoad, useRuntime, useUser } from "./hooks.js";
import { Notice } from "./notices.js";
import { recordTitle } from "./RecordChanges.js";

type Versioned = Pick<RegisterRecord, "key" | "version" | "status"> & Partial<Pick<RegisterRecord, "values">>;

interface Props {
  readonly register: Register;
  readonly records: readonly Versioned[];
  onDone(records: readonly RegisterRecord[]): Promise<void> | void;
}

function ColumnInput({
  column: { label, kind, need, help },
  now,
  ...own
}: {
  readonly column: Column;
  /** The entry that it would correct. */
  readonly now?: string;
  readonly value: string;
  onChange(value: string): void;
}): ReactElement {
  const hint = need === "optional" && help ? `${help} You may leave it blank.` : help;
  const field = { ...own, label, help: hint || (now && `It is now ${now}.`) };
  if (!kind.choices) return <TextInput {...field} type={kind.type === "date" ? "date" : "text"} />;
  const choices = kind.choices.map((one) => [kind.write(one), kind.show(one)] as const);
  return <Select {...field} options={[["", "Choose…"], ...choices]} />;
}

/** The register's actions that this user can apply to some of the chosen records. */
export function RecordActions({ register, records, onDone }: Props): ReactElement {
  const { session, tasks } = useRuntime();
  const user = useUser();
  const [asking, setAsking] = useState<{
    readonly action: RegisterAction;
    readonly inputs: RowValues;
    readonly effect?: Effect;
  }>();
  // In a long form, the effect would appear out of sight.
  const foot = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (asking?.effect) foot.current?.scrollIntoView({ block: "center" });
  }, [asking?.effect]);
  const own = (register.lifeCycle?.actions ?? []).filter((action) => user && hasRole(user, action.roles));
  const asked = JSON.stringify(own.length > 0 ? records.map(({ key, version }) => [key, version]) : []);
  // Where the server cannot say, every action is offered, and its refusal says why.
  const { data: refused = [] } = useLoad(
    useCallback(async () => {
      const keys = (JSON.parse(asked) as [string, number][]).map(([key]) => key);
      const params = { register: register.id };
      return keys.length > 0 ? session.api("POST /:register/refused-actions", { params, body: { keys } }) : [];
    }, [session, register, asked]),
  );
  const notAllowed = new Set(refused.map(({ action, key }) => `${action} ${key}`));
  const inStatus = (action: RegisterAction): Versioned[] =>
    records.filter(({ status }) => action.from.includes(status));
  const fitting = (action: RegisterAction): Versioned[] =>
    inStatus(action).filter(({ key }) => !notAllowed.has(`${action.id} ${key}`));
  const offered = own.filter((action) => fitting(action).length > 0);
  const reasons = own.flatMap((action) => {
    const keys = new Set(inStatus(action).map(({ key }) => key));
    const left = refused.filter((one) => one.action === action.id && keys.has(one.key) && one.reason);
    return left[0] ? `${action.label} is not offered for ${plural(left.length, "record")}. ${left[0].reason}` : [];
  });

  const params = { register: register.id };
  const bodyOf = (action: RegisterAction, inputs?: RowValues): Received<"POST /:register/actions">["body"] => ({
    action: action.id,
    inputs,
    ...(register.nationwide && { nationwide: true }),
    records: fitting(action).map(({ key, version }) => ({ key, version })),
  });
  const preview = async (action: RegisterAction, inputs: RowValues): Promise<void> =>
    setAsking({
      action,
      inputs,
      effect: await session.api("POST /:register/actions/preview", { params, body: bodyOf(action, inputs) }),
    });
  const button = (action: RegisterAction, inputs?: RowValues): ReactElement => {
    const apply = async (): Promise<string> => {
      const body = bodyOf(action, inputs);
      const done = await session.api("POST /:register/actions", { params, body });
      setAsking(undefined);
      await onDone(done);
      if (isProposal(action)) return "The correction is saved. It counts once a second person approves it.";
      return `${action.label}: done for ${plural(body.records.length, "record")}.`;
    };
    return (
      <TaskButton key={action.id} primary={action.awaited || inputs !== undefined} doing={action.label} task={apply}>
        {isProposal(action) ? "Save correction" : action.label} ({fitting(action).length})
      </TaskButton>
    );
  };
  const ask = (action: RegisterAction): void => {
    tasks.dismiss();
    const dates = (action.inputs ?? []).filter(({ kind, need }) => kind.type === "date" && need !== "optional");
    setAsking({ action, inputs: Object.fromEntries(dates.map(({ name }) => [name, dayOf(new Date())])) });
  };
  const choices = (
    <>
      {reasons.map((reason) => (
        <p key={reason} className="quiet">
          {reason}
        </p>
      ))}
      <Actions>
        {offered.map((action) =>
          action.inputs ? (
            <Button key={action.id} onClick={() => ask(action)}>
              {action.label}…
            </Button>
          ) : action.previewed ? (
            <TaskButton key={action.id} doing="Working out the effect" task={() => preview(action, {})}>
              {action.label}…
            </TaskButton>
          ) : (
            button(action)
          ),
        )}
      </Actions>
    </>
  );
  if (!asking || !offered.includes(asking.action)) return choices;
  const { action, inputs, effect } = asking;
  const left = action.to ? fitting(action).filter(({ status }) => status !== action.to) : [];
  const [first, second] = fitting(action);
  const values = second ? undefined : first?.values;
  const only = values && Row.of(allColumns(register), values);
  const caution = left.map(({ status }) => register.lifeCycle?.leaving?.[status]).find(Boolean);
  return (
    <>
      {choices}
      <Dialog
        hidden={false}
        minWidth={300}
        dialogContentProps={{ title: action.label }}
        modalProps={{ isBlocking: true }}
        onDismiss={() => setAsking(undefined)}
      >
        {values && <p className="quiet">{recordTitle(register, values)}</p>}
        {action.label === APPROVE_CORRECTION && only?.isFilled(correctionReason) && (
          <p>Reason given: {only.text(correctionReason)}</p>
        )}
        {caution && <Notice tone="warning">{caution}</Notice>}
        {isProposal(action) && <p>Enter the right value for each entry that is wrong, and leave the others blank.</p>}
        {action.inputs?.map((column) => (
          <ColumnInput
            key={column.name}
            column={column}
            now={only && isProposal(action) ? describeRecord([column], only) : undefined}
            value={inputs[column.name] ?? ""}
            onChange={(value) => setAsking({ action, inputs: { ...inputs, [column.name]: value } })}
          />
        ))}
        {effect && <ActionEffect register={register} effect={effect} />}
        <TaskBanner />
        <div ref={foot}>
          <Actions>
            {action.previewed && !effect ? (
              <TaskButton primary doing="Working out the effect" task={() => preview(action, inputs)}>
                Show the effect
              </TaskButton>
            ) : (
              button(action, inputs)
            )}
            <Button onClick={() => setAsking(undefined)}>Close</Button>
          </Actions>
        </div>
      </Dialog>
    </>
  );
}
