import type { Account } from "../../../api/routes/batches.js";
import type { ReactElement } from "react";
import { useRuntime, useUser } from "./hooks.js";
import { reviewLines } from "./Payment.js";
import { Actions, TaskButton } from "./controls.js";

/** Who has reviewed a recorded payment, and the button by which the user does. */
export function AccountReview({ account, onMarked }: { readonly account: Account; onMarked(): void }): ReactElement {
  const { session } = useRuntime();
  const user = useUser();
  const { program, year, county, unit, customer, reviews } = account;
  const amounts = account.amounts
    .filter(({ gross }) => Number(gross) > 0)
    .map(({ item, gross, inputs = "" }) => ({ year, county, unit, customer, item, gross, inputs }));
  const isMine = amounts.every(({ item }) => reviews.some((one) => one.item === item && one.by === user?.name));
  const mark = async (): Promise<string> => {
    await session.api("POST /reviews", { body: { program, amounts, reviewed: !isMine } });
    onMarked();
    return isMine ? "Your review mark is cleared." : `${account.name || customer} is marked as reviewed.`;
  };
  const lines = reviewLines(
    reviews,
    amounts.map(({ item }) => item),
  );
  return (
    <>
      <p className="quiet">{lines.join(". ") || "Nobody has reviewed its current amounts"}.</p>
      {amounts.length > 0 && (
        <Actions>
          <TaskButton doing="Marking" task={mark}>
            {isMine ? "Clear review mark" : "Mark reviewed"}
          </TaskButton>
        </Actions>
      )}
    </>
  );
}
