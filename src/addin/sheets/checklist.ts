import type { Need } from "../../api/routes/oversight.js";
import type { Register } from "../../core/tables/register.js";
import { FIRST_DATA_ROW } from "../../core/tables/sheet.js";
import { plural } from "../../core/values/text.js";
import { hasRole, type Role, STAFF, type User } from "../../core/values/users.js";
import { REGISTERS } from "../../features/catalog.js";
import { WORKLIST_STEPS } from "../../payments/statuses.js";
import { previewRegister, saveRegister } from "./register-actions.js";
import { recordRows, registerSheet } from "./register-sheet.js";
import type { Runtime } from "./runtime.js";

// Working through a receipt's checklist: each missing record opens as a sheet, and saving one opens the next.

export function registerFor({ register }: Need): Register | undefined {
  return REGISTERS.find(({ id }) => id === register);
}

/** The roles that can see to an item. */
export function rolesFor(need: Need): readonly Role[] {
  return need.kind === "certify" || need.kind === "sign"
    ? WORKLIST_STEPS[need.kind].roles
    : (registerFor(need)?.editors ?? STAFF);
}

export function canDo(need: Need, user: User | undefined): boolean {
  return !need.done && need.ready && user !== undefined && hasRole(user, rolesFor(need));
}

export async function openNeed(runtime: Runtime, receipt: string, need: Need): Promise<void> {
  const register = registerFor(need);
  if (need.account) return runtime.show("account", { subject: String(need.account) });
  if (!register) return runtime.show("worklist", { subject: `${need.kind} ${receipt}` });
  const spec = registerSheet(register, recordRows(register, need.drafts ?? []), `For ${receipt}: fill in the blanks.`);
  const { id } = await runtime.workbook.addSheet(spec);
  runtime.fromChecklist.set({ receipt, sheetId: id });
  const blank = spec.columns.findIndex(({ role }, column) => role === "input" && spec.rows[0]?.[column] === null);
  await runtime.workbook.select(id, { row: FIRST_DATA_ROW, column: Math.max(0, blank) });
  await runtime.live.refresh();
  runtime.show("review");
}

/** Opens the next register that this user must fill in, or else the checklist. */
export async function goOn(runtime: Runtime, receipt: string, saved: Register): Promise<void> {
  const { needs } = await runtime.session.api("GET /receipts/:receipt", { params: { receipt } });
  const next = needs.find((need) => need.register && canDo(need, runtime.session.user));
  if (next && next.register !== saved.id) await openNeed(runtime, receipt, next);
  else runtime.show("checklist", { subject: receipt });
}

/** New records need no preview. Anything else, or any doubt, is shown first. */
export async function saveAndGoOn(runtime: Runtime, receipt: string): Promise<string | undefined> {
  const { sheet, push, changes, problems, cautions = [] } = await previewRegister(runtime);
  const isPlain = changes.every(({ change, conflict }) => !conflict && (change === "added" || change === "unchanged"));
  if (problems.length + cautions.length > 0 || !isPlain) return void runtime.show("save");
  const saved = await saveRegister(runtime, push);
  await goOn(runtime, receipt, sheet.register);
  return `${sheet.register.title}: ${plural(saved, "record")} saved.`;
}
