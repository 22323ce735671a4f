import { type ReactElement, useEffect } from "react";
import type { Receipt } from "../../../api/routes/batches.js";
import { formatMoney } from "../../../core/values/money.js";
import { useObserved, useRuntime } from "../parts/hooks.js";
import { Actions, Button } from "../parts/controls.js";
import { ErrorNotice, Notice } from "../parts/notices.js";
import { Facts, Page, Section } from "../parts/page.js";
import { Checklist } from "./Checklist.js";

function ReceiptNotice({
  receipt: { receipt, recorded, total: gross, by, at },
}: {
  readonly receipt: Receipt;
}): ReactElement {
  if (!receipt) return <Notice tone="success">Every amount was recorded already. Nothing was recorded twice.</Notice>;
  return (
    <>
      <Notice tone="success">
        Recorded. Receipt <strong>{receipt}</strong>.
      </Notice>
      <Facts
        facts={[
          ["Amounts", recorded],
          ["Gross total", formatMoney(gross)],
          ["By", by],
          ["On", new Date(at).toLocaleString("en-US")],
        ]}
      />
      <p className="quiet">
        Each row of the sheet shows its receipt under Status. To correct one, change the row and confirm again.
      </p>
    </>
  );
}

export function Outcome({ onAgain }: { onAgain(): void }): ReactElement {
  const runtime = useRuntime();
  const { delivered } = runtime.outbox;
  const delivery = useObserved(delivered);
  // Seen here, so it is not announced again on the next page.
  useEffect(() => () => delivered.set(undefined), [delivered]);
  return (
    <Page title={delivery ? ("receipt" in delivery ? "Receipt" : "Not recorded") : "Confirmed, not yet sent"}>
      {!delivery && <p>You can go on working or close the workbook. The receipt appears when the server answers.</p>}
      {delivery &&
        ("receipt" in delivery ? (
          <ReceiptNotice receipt={delivery.receipt} />
        ) : (
          <ErrorNotice error={delivery.refusal} />
        ))}
      {delivery && "receipt" in delivery && delivery.receipt.receipt && (
        <Section title="What these payments still need">
          <Checklist receipt={delivery.receipt.receipt} />
        </Section>
      )}
      <Actions>
        {delivery && "refusal" in delivery && <Button onClick={onAgain}>Check again</Button>}
        <Button onClick={() => runtime.show("review")}>Back to the sheet</Button>
      </Actions>
    </Page>
  );
}
