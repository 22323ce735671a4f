// The pane's colours follow Office's theme, and its icons are drawn here, since Fluent's own come from another host.
import { createTheme, loadTheme, registerIcons } from "@fluentui/react";
import type { ReactElement } from "react";

/** Excel's green, and Fluent's greys. */
const LIGHT = createTheme({
  palette: { themePrimary: "#107c41", themeDarkAlt: "#0f703b", themeDark: "#0c5f32", themeDarker: "#094624" },
  semanticColors: { link: "#0c5f32" },
});

const DARK = createTheme({
  isInverted: true,
  palette: {
    ...{ themePrimary: "#60bd82", themeDarkAlt: "#7ac998", themeDark: "#92d3aa", themeDarker: "#b0e0c2" },
    ...{
      white: "#292929",
      black: "#ffffff",
      neutralDark: "#ffffff",
      neutralPrimary: "#f5f5f5",
      neutralPrimaryAlt: "#e6e6e6",
    },
    ...{
      neutralSecondary: "#d6d6d6",
      neutralTertiary: "#999999",
      neutralTertiaryAlt: "#666666",
      neutralQuaternary: "#5c5c5c",
    },
    ...{
      neutralQuaternaryAlt: "#525252",
      neutralLight: "#474747",
      neutralLighter: "#3d3d3d",
      neutralLighterAlt: "#333333",
    },
  },
  semanticColors: { link: "#92d3aa", messageLink: "#b0e0c2", messageLinkHovered: "#ffffff" },
});

const RING = "M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13";

const ICONS = {
  ChevronDown: "M2.5 5.5l5.5 5.5l5.5-5.5",
  CheckMark: "M2.5 8.5l4 4l7-8",
  Cancel: "M3 3l10 10M13 3L3 13",
  Info: `${RING}M8 7v5M8 4v1.5`,
  Completed: `${RING}M5 8.5l2 2l4-5`,
  ErrorBadge: `${RING}M5.5 5.5l5 5M10.5 5.5l-5 5`,
  SortUp: "M8 14V2M4 6l4-4l4 4",
  SortDown: "M8 2v12M4 10l4 4l4-4",
};

function icon(path: string): ReactElement {
  return (
    <svg
      viewBox="0 0 16 16"
      width="1em"
      height="1em"
      fill="none"
      stroke="currentColor"
      strokeWidth="1.3"
      aria-hidden="true"
    >
      <path d={path} />
    </svg>
  );
}

/** Office gives its background as a colour; where it gives none, the system's choice stands. */
function isDark(officeBackground: string | undefined): boolean {
  const green = /^#?..(..)..$/.exec(officeBackground ?? "")?.[1];
  return green ? parseInt(green, 16) < 128 : matchMedia("(prefers-color-scheme: dark)").matches;
}

export function followTheme(officeBackground: () => string | undefined): void {
  registerIcons({ icons: Object.fromEntries(Object.entries(ICONS).map(([name, path]) => [name, icon(path)])) });
  const apply = (): void => {
    const name = isDark(officeBackground()) ? "dark" : "light";
    if (document.documentElement.dataset.theme === name) return;
    document.documentElement.dataset.theme = name;
    loadTheme(name === "dark" ? DARK : LIGHT);
  };
  apply();
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", apply);
  // Excel has no event for a change of its theme.
  addEventListener("focus", apply);
}
