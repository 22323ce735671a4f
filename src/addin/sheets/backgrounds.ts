import type { Answered } from "../../api/contract.js";
import { accountId, type AccountKey, accountKeyOf } from "../../core/calculation/amounts.js";
import type { Background } from "../../core/cautions/find.js";
import type { Program } from "../../core/calculation/program.js";
import { Row } from "../../core/tables/row.js";

type Answer = Answered<"POST /accounts/background", never>;

/** What the server has said is on file around the sheets' rows, kept for as long as the pane is open. */
export class Backgrounds {
  private readonly rows = new Map<Program, Row[]>();
  private readonly names = new Map<string, string>();

  of(program: Program): Background {
    return { rows: this.rows.get(program) ?? [], names: this.names };
  }

  /** The answer replaces all that was known of these keys' units last year, and of the accounts that it has rows for. */
  update(program: Program, keys: readonly AccountKey[], { rows, names }: Answer): void {
    const fresh = rows.map((values) => Row.of(program.columns, values));
    const units = new Set(keys.map((key) => accountId({ ...key, year: key.year - 1, customer: "" })));
    const accounts = new Set(fresh.map((row) => accountId(accountKeyOf(program, row))));
    const kept = this.of(program).rows.filter((row) => {
      const key = accountKeyOf(program, row);
      return !units.has(accountId({ ...key, customer: "" })) && !accounts.has(accountId(key));
    });
    this.rows.set(program, [...kept, ...fresh]);
    for (const { customer } of keys) this.names.delete(customer);
    for (const [customer, name] of Object.entries(names)) this.names.set(customer, name);
  }
}
