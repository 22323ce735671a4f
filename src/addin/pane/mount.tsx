import "./no-web-fonts.js";
import { createRoot } from "react-dom/client";
import type { Runtime } from "../sheets/runtime.js";
import { App } from "./App.js";
import { RuntimeContext } from "./parts/hooks.js";
import { followTheme } from "./theme.js";
import "./pane.css";

export function mountPane(
  element: HTMLElement,
  runtime: Runtime,
  officeBackground: () => string | undefined = () => undefined,
): void {
  followTheme(officeBackground);
  createRoot(element).render(
    <RuntimeContext.Provider value={runtime}>
      <App />
    </RuntimeContext.Provider>,
  );
}
