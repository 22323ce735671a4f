import { describeBrowser } from "../../support/browser.js";
import { describeShared, sharedPath } from "../../support/shared.js";
import { paneServer, usePane } from "./driver.js";

describeBrowser("the pane", () => {
  const open = usePane();

  describeShared("importing a year's county table", () => {
    it("shows progress, and can be cancelled while it reads and while it recalculates", async () => {
      const { page, pane, see, shoot } = await open((await paneServer()).url);
      const choose = () =>
        pane.locator("input[type=file]").first().setInputFiles(sharedPath("fsa-published/county/arc-co-2023.xlsx"));
      /** Watches every change to the page from before the work starts, because polling can miss work that is short. */
      const cancelDuring = async (label) => {
        const watch = await page.evaluateHandle(
          (label) => ({
            percent: new Promise<number>((seen) => {
              const observer = new MutationObserver(() => {
                const bar = document.querySelector(`.pane [role=progressbar][aria-label^="${label}"][aria-valuenow]`);
                const buttons = [...document.querySelectorAll<HTMLElement>(".pane button")];
                const cancel = buttons.find((button) => button.textContent === "Cancel");
                if (!bar || !cancel) return;
                observer.disconnect();
                seen(Number(bar.getAttribute("aria-valuenow")));
                cancel.click();
              });
              observer.observe(document.body, { subtree: true, childList: true, attributes: true });
            }),
          }),
          label,
        );
        await choose();
        const percent = await watch.evaluate(({ percent }) => percent);
        expect(percent).toBeLessThan(100);
        await pane.getByRole("progressbar").first().waitFor({ state: "detached" });
        expect(await pane.getByRole("heading", { name: /^Import arc/ }).count()).toBe(0);
        expect(await pane.getByText("Rows checked").count()).toBe(0);
      };
      await cancelDuring("Reading arc-co-2023.xlsx");
      await cancelDuring("Recalculating every row");

      await choose();
      await see("Rows checked");
      await see("18,153");
      await shoot("county-table");
    });
  });
});
