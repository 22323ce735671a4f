import { useCallback, type ReactElement } from "react";
import { CERTAIN_FIT } from "../../../core/tables/recognition.js";
import { plural } from "../../../core/values/text.js";
import { isPaymentFile } from "../../../files/payment-file.js";
import { useLoad, useRuntime } from "../parts/hooks.js";
import { Loaded, Notice } from "../parts/notices.js";
import { Facts } from "../parts/page.js";
import { Problems } from "../parts/Problems.js";
import { bytesOf, type Importer, type ImporterProps } from "./importer.js";

function PaymentFileImport({ upload, grid }: ImporterProps): ReactElement {
  const { session } = useRuntime();
  const loading = useLoad(
    useCallback(
      () => session.api("POST /payment-file/reconciliation", { body: bytesOf(upload, grid) }),
      [session, upload, grid],
    ),
  );
  return (
    <Loaded loading={loading} label="Comparing with the ledger">
      {({ lines, matched, problems, problemCount }) => (
        <>
          <Facts
            facts={[
              ["Lines", lines.toLocaleString("en-US")],
              ["Match the ledger", matched.toLocaleString("en-US")],
            ]}
          />
          <Notice tone={problemCount > 0 ? "warning" : "success"}>
            {problemCount > 0
              ? `${plural(problemCount, "difference")} from the ledger. Nothing was changed.`
              : "The file and the ledger agree."}
          </Notice>
          <Problems problems={problems} />
        </>
      )}
    </Loaded>
  );
}

export const paymentFileImporter: Importer = {
  title: "Standard Payment File",
  fit: (grid) => (isPaymentFile(grid) ? CERTAIN_FIT : 0),
  View: PaymentFileImport,
};
