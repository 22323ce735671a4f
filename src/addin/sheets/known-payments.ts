import { ApiError } from "../../api/client.js";
import { accountId, isRecordable } from "../../core/calculation/amounts.js";
import type { Program } from "../../core/calculation/program.js";
import type { Intake } from "../../core/reports/intake.js";
import { chunks, distinctBy } from "../../core/values/collections.js";
import { covers } from "../../core/values/users.js";
import type { Account } from "../../api/routes/batches.js";
import type { Session } from "../state/session.js";
import { Backgrounds } from "./backgrounds.js";
import type { KnownAccounts } from "./row-status.js";

const KEYS_A_REQUEST = 2000;

/** What the server has said about the sheets' payments. The pane and the formulas both read it, and never wait for it. */
export class KnownPayments {
  readonly backgrounds: Backgrounds = new Backgrounds();
  /** Counts up with each answer, so that nothing worked out before it is used again. */
  version: number = 0;
  private readonly accounts = new Map<Program, Map<string, Account | null>>();
  private readonly asked = new Set<string>();

  constructor(private readonly session: Session) {}

  get userId(): string {
    return this.session.user?.id ?? "";
  }

  accountsOf(program: Program): KnownAccounts {
    return this.accounts.get(program) ?? new Map();
  }

  forgetAsking(): void {
    this.asked.clear();
  }

  /** Asks about the accounts that have not been asked about, and says whether it learnt anything. */
  async lookUp({ program, amounts }: Intake): Promise<boolean> {
    const [{ user, api }, before] = [this.session, this.version];
    if (!user) return false;
    const askedKey = (id: string): string => `${user.id}|${program.id}|${id}`;
    const keys = distinctBy(amounts.filter(isRecordable), accountId)
      .filter((amount) => covers(user, amount.county) && !this.asked.has(askedKey(accountId(amount))))
      .map(({ year, county, unit, customer }) => ({ year, county, unit, customer }));
    const known = this.accounts.get(program) ?? new Map<string, Account | null>();
    this.accounts.set(program, known);
    try {
      for (const some of chunks(keys, KEYS_A_REQUEST)) {
        const body = { program: program.id, keys: some };
        const [accounts, background] = await Promise.all([
          api("POST /accounts/look-up", { body }),
          api("POST /accounts/background", { body }),
        ]);
        this.backgrounds.update(program, some, background);
        const found = new Map(accounts.map((account) => [accountId(account), account]));
        for (const id of some.map(accountId)) {
          known.set(id, found.get(id) ?? null);
          this.asked.add(askedKey(id));
        }
        this.version++;
      }
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
    }
    return this.version !== before;
  }
}
