import { ILayoutService } from "@univerjs/preset-sheets-core";
import type { Engine } from "./univer.js";

const CONTROLS = "button:enabled, a[href], input:enabled, [role=combobox]";

/** The keyboard stays in the pane until the user takes it elsewhere, and F6 moves it across, as in Excel. */
export function shareFocus({ injector }: Engine, pane: HTMLElement, onEnterPane: () => void): void {
  let holder: HTMLElement | undefined;

  addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLElement)) return;
    // Univer focuses its hidden cell editor whenever a sheet or a cell is selected, even by the pane.
    if (holder && target.isContentEditable)
      return holder.isConnected ? holder.focus({ preventScroll: true }) : undefined;
    const wasInPane = holder !== undefined;
    holder = pane.contains(target) ? target : undefined;
    if (holder && !wasInPane) onEnterPane();
  });

  // Fluent would take that passing visit for the user's leaving, and close an open list.
  const hideVisit = (event: FocusEvent): void => {
    if (holder?.isConnected && event.target instanceof HTMLElement && event.target.isContentEditable)
      event.stopImmediatePropagation();
  };
  addEventListener("focus", hideVisit, { capture: true });

  const onPointer = ({ target }: Event): void => {
    if (!pane.contains(target as Node)) holder = undefined;
  };
  addEventListener("pointerdown", onPointer, { capture: true });

  const onKey = (event: KeyboardEvent): void => {
    if (event.key === "Tab") holder = undefined;
    if (event.key !== "F6") return;
    event.preventDefault();
    holder = undefined;
    if (pane.contains(document.activeElement)) injector.get(ILayoutService).focus();
    else pane.querySelector<HTMLElement>(CONTROLS)?.focus();
  };
  addEventListener("keydown", onKey, { capture: true });
}
