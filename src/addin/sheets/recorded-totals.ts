import type { Answered } from "../../api/contract.js";
import { MOST_BATCH_ROWS } from "../../api/routes/limits.js";
import type { RecordedQuery } from "../../api/routes/worksheets.js";
import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { customerNumber, farmNumber } from "../../core/calculation/program.js";
import { column, optional } from "../../core/tables/columns.js";
import { choice, freeText, textKind } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { chunks } from "../../core/values/collections.js";
import { InputError, invariant } from "../../core/values/problems.js";
import { quoted } from "../../core/values/text.js";
import { programById } from "../../programs/catalog.js";
import { Listeners } from "../host/conventions.js";
import { Session } from "../state/session.js";

// FSA.RECORDED. The cells of one recalculation share one request.

declare module "../../core/calculation/functions.js" {
  interface Environment {
    readonly recorded?: RecordedTotals;
  }
}

type Totals = NonNullable<Answered<"POST /accounts/totals", Blob>[number]>;

const GATHERING_MS = 50;
/** An older answer is asked for again. */
const FRESH_MS = 15_000;

export class RecordedTotals {
  /** After an answer that differs from the last. */
  readonly changes: Listeners = new Listeners();
  /** Settles once what has been asked for so far is answered. */
  pending: Promise<void> | undefined;
  private readonly answers = new Map<string, { at: number; outcome: Totals | InputError }>();
  private wanted: Map<string, RecordedQuery> | undefined;

  constructor(private readonly session: Session) {}

  /** Says whether any cell has to be calculated again. */
  forget(): boolean {
    const had = this.answers.size > 0;
    this.answers.clear();
    return had;
  }

  /** The last answer, which may be a refusal. A missing or old one is asked for. */
  get(query: RecordedQuery): Totals {
    const key = JSON.stringify([this.session.user?.id, query]);
    const { at = 0, outcome = new InputError("The total has not come from the server yet.", "Wait a moment.") } =
      this.answers.get(key) ?? {};
    if (Date.now() - at > FRESH_MS) (this.wanted ?? this.startGathering()).set(key, query);
    if (outcome instanceof InputError) throw outcome;
    return outcome;
  }

  private startGathering(): Map<string, RecordedQuery> {
    const wanted = (this.wanted = new Map<string, RecordedQuery>());
    const pending = Promise.all([this.pending, new Promise((resume) => setTimeout(resume, GATHERING_MS))]).then(
      async () => {
        this.wanted = undefined;
        const changed = await this.ask(wanted);
        if (this.pending === pending) this.pending = undefined;
        if (changed) this.changes.tell();
      },
    );
    this.pending = pending;
    return wanted;
  }

  private async ask(wanted: ReadonlyMap<string, RecordedQuery>): Promise<boolean> {
    const outside = new InputError(
      "You do not have access to that State or county.",
      "Give a State or county that you work in.",
    );
    const unsigned = new InputError("Recorded payments are shown only to a signed-in user.", "Sign in from the pane.");
    let changed = false;
    for (const some of chunks([...wanted], MOST_BATCH_ROWS)) {
      const body = { queries: some.map(([, query]) => query) };
      const found = this.session.user
        ? await this.session.api("POST /accounts/totals", { body }).catch((error: InputError) => error)
        : unsigned;
      some.forEach(([key], at) => {
        const outcome = Array.isArray(found) ? (found[at] ?? outside) : found;
        changed ||= JSON.stringify(outcome) !== JSON.stringify(this.answers.get(key)?.outcome);
        this.answers.set(key, { at: Date.now(), outcome });
      });
    }
    return changed;
  }
}

const programId = column("program", "Program", freeText(), 'The program, such as "plc".');
const place = column(
  "place",
  "Place",
  textKind((text) => {
    if (!/^\d{1,2}$|^\d{4,5}$/.test(text))
      throw new InputError(
        `${quoted(text)} is not a place.`,
        "Enter a State's code, such as 38, or a county's, such as 38017.",
      );
    return text.padStart(text.length > 2 ? 5 : 2, "0");
  }),
  "A State's two-digit code, or a county's five-digit code.",
);
const unit = optional({ ...farmNumber, name: "unit" }, { help: "One farm or tract; all of them if left out." });
const customer = optional(customerNumber, { help: "One producer's customer number; all producers if left out." });
const AMOUNTS = ["gross", "net", "signed"] as const;
const amount = optional(column("amount", "Amount", choice(AMOUNTS), '"gross", "net" or "signed"; gross if left out.'));

export const recordedFunction: FunctionSpec = defineFunction({
  id: "RECORDED",
  description:
    "The total that the server has recorded for a place, farm or producer, within the signed-in user's places.",
  parameters: [programId, programYear, place, unit, customer, amount],
  example: '"plc", 2016, 38017, 2417, , "signed"',
  run({ args, recorded }) {
    invariant(recorded, "a workbook has a connection");
    const query = {
      program: programById(args.get(programId).toLowerCase()).id,
      year: Number(args.get(programYear)),
      place: args.get(place),
    };
    const totals = recorded.get({ ...query, unit: args.maybe(unit), customer: args.maybe(customer) });
    return [[Number(totals[args.maybe(amount) ?? "gross"])]];
  },
});
