import "./no-web-fonts.js";
import { loadTheme } from "@fluentui/react";
import { createRoot } from "react-dom/client";
import type { Runtime } from "../sheets/runtime.js";
import { App } from "./App.js";
import { RuntimeContext } from "./parts/hooks.js";
import "./pane.css";

export function mountPane(element: HTMLElement, runtime: Runtime): void {
  loadTheme({ palette: { themePrimary: "#1b4f72", themeDarkAlt: "#16425f", themeDark: "#10324a" } });
  createRoot(element).render(
    <RuntimeContext.Provider value={runtime}>
      <App />
    </RuntimeContext.Provider>,
  );
}
