// A recorded payment's worksheet, from the rows and figures that its batches kept.
import { accountId, type Amount, amountId } from "../../core/calculation/amounts.js";
import { calculate } from "../../core/calculation/calculate.js";
import { itemLabel } from "../../core/calculation/program.js";
import { type FigureRow, Figures } from "../../core/tables/figures.js";
import { formatCents, toDollars } from "../../core/values/money.js";
import type { User } from "../../core/values/users.js";
import { type WorksheetPage, worksheetPage } from "../../core/worksheets/page.js";
import { paymentsIn, worksheetOf } from "../../core/worksheets/worksheet.js";
import { programById } from "../../programs/catalog.js";
import { amountsOf, cautionsIn, describeAccount, findAccounts } from "../ledger/accounts.js";
import { type NumberedValues, rowsOf } from "../ledger/current-inputs.js";
import { shownTo } from "../ledger/privacy.js";
import { worksheetsDownload } from "../platform/downloads.js";
import { notFound, Refused, requirePlaces } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import type { Handlers } from "../platform/services.js";
import type { Db } from "../platform/store.js";

/** Each amount is replayed from the batch that last changed it. */
async function replayedAmounts(
  db: Db,
  account: AccountRow,
): Promise<{ amounts: Amount[]; figures: Figures; notes: string[] }> {
  const program = programById(account.program);
  const entries = await db
    .selectFrom("entries")
    .select(["item", "batch_id"])
    .where("account_id", "=", account.id)
    .where("type", "=", "amount")
    .orderBy("id")
    .execute();
  const latest = new Map(entries.map(({ item, batch_id }) => [item, batch_id]));
  const batches = await db
    .selectFrom("batches")
    .select(["id", "rows", "figures", "rules_version"])
    .where("id", "in", [0, ...latest.values()])
    .orderBy("id")
    .execute();
  const [found, notes, figureRows] = [new Map<string, Amount>(), new Set<string>(), [] as FigureRow[]];
  for (const batch of batches) {
    const own = JSON.parse(batch.figures) as FigureRow[];
    const rows = rowsOf(program, JSON.parse(batch.rows) as NumberedValues[]);
    const { amounts } = calculate(program, rows, new Figures(own, "alone"), { keepSteps: true });
    const payment = paymentsIn(program, amounts).find((some) =>
      some.some((one) => accountId(one) === accountId(account)),
    );
    for (const amount of payment ?? []) {
      const isOwn = accountId(amount) === accountId(account);
      if (isOwn ? latest.get(amount.item) !== batch.id : batch !== batches.at(-1)) continue;
      found.set(amountId(amount), amount);
      const recorded = isOwn ? amountsOf(account).find(({ item }) => item === amount.item) : undefined;
      if (recorded && !amount.gross.eq(toDollars(recorded.gross)))
        notes.add(
          `${itemLabel(amount.item)} was recorded as ${formatCents(recorded.gross)} under rules version ${batch.rules_version}. Today's rules give the amount above.`,
        );
    }
    figureRows.push(...own);
  }
  const amounts = [...found.values()];
  return {
    amounts: program.periods ? amounts.sort((a, b) => a.item.localeCompare(b.item)) : amounts,
    figures: new Figures(figureRows, "alone"),
    notes: [...notes],
  };
}

function netLine(account: AccountRow): string {
  const [{ receipt, status }, { unit }] = [describeAccount(account), programById(account.program)];
  const [gross, reduction, sequestration, net] = [
    account.gross,
    account.reduction,
    account.sequestration,
    account.net,
  ].map(formatCents);
  const isKnown = account.gross === account.reduction + account.sequestration + account.net;
  const toNet = isKnown
    ? ` Gross ${gross} less reductions ${reduction} and sequestration ${sequestration} is ${net} net.`
    : "";
  return `${unit.label.replace(/ number$/, "")} ${account.unit}, receipt ${receipt}.${toNet} ${status}.`;
}

async function recordedPage(db: Db, id: number, user: User): Promise<WorksheetPage> {
  const [account] = await shownTo(db, user, await findAccounts(db, "id", [id]));
  if (!account) throw notFound(`account ${id}`);
  requirePlaces(user, [account.county]);
  const {
    amounts: [first, ...others],
    figures,
    notes,
  } = await replayedAmounts(db, account);
  if (!first)
    throw new Refused(
      404,
      "This payment has no worksheet, because it was calculated from no rows.",
      "Open the payment's history to see how its amount was entered.",
    );
  const cautions = cautionsIn(amountsOf(account)).map(
    ({ message, reason }) => `${message} ${reason ? `Reason given: ${reason}` : "No reason was given."}`,
  );
  return worksheetPage(
    worksheetOf(programById(account.program), [first, ...others], figures, {
      cautions,
      recorded: [...notes, netLine(account)],
    }),
  );
}

export const worksheetHandlers = {
  "GET /accounts/:id/worksheet": ({ params }, user, { store }) => recordedPage(store.db, params.id, user),

  async "GET /accounts/:id/worksheet.pdf"({ params }, user, { store, clock }) {
    return worksheetsDownload(
      `worksheet-${params.id}`,
      "FSA Payments",
      [await recordedPage(store.db, params.id, user)],
      clock,
    );
  },
} satisfies Partial<Handlers>;
