import { Customizer, LayerHost, Link, Pivot, PivotItem } from "@fluentui/react";
import { Component, type ComponentType, lazy, type ReactElement, type ReactNode, Suspense, useEffect } from "react";
import type { View, ViewName } from "../sheets/runtime.js";
import { helpFor } from "./help.js";
import { Banners } from "./parts/Banners.js";
import { LinkButton, Select, TaskButton } from "./parts/controls.js";
import { useObserved, useRuntime } from "./parts/hooks.js";
import { ErrorNotice, Notice, Progress } from "./parts/notices.js";
import { Home } from "./views/Home.js";

const loadReview = (): Promise<typeof import("./views/Review.js")> => import("./views/Review.js");
const loadConfirm = (): Promise<typeof import("./views/Confirm.js")> => import("./views/Confirm.js");

const VIEWS: Readonly<Record<ViewName, ComponentType<{ view: View }>>> = {
  home: Home,
  review: lazy(async () => ({ default: (await loadReview()).Review })),
  confirm: lazy(async () => ({ default: (await loadConfirm()).Confirm })),
  import: lazy(async () => ({ default: (await import("./views/Import.js")).Import })),
  figures: lazy(async () => ({ default: (await import("./views/Figures.js")).Figures })),
  worklist: lazy(async () => ({ default: (await import("./views/Worklist.js")).Worklist })),
  reports: lazy(async () => ({ default: (await import("./views/Reports.js")).Reports })),
  account: lazy(async () => ({ default: (await import("./views/Account.js")).Account })),
  records: lazy(async () => ({ default: (await import("./views/Records.js")).Records })),
  counties: lazy(async () => ({ default: (await import("./views/Counties.js")).Counties })),
  checklist: lazy(async () => ({ default: (await import("./views/Checklist.js")).ChecklistPage })),
  reviews: lazy(async () => ({ default: (await import("./views/Reviews.js")).Reviews })),
  save: lazy(async () => ({ default: (await import("./views/Save.js")).Save })),
};

const TABS: readonly { readonly text: string; readonly views: readonly [ViewName, ...ViewName[]] }[] = [
  { text: "Home", views: ["home", "import"] },
  { text: "Sheet", views: ["review", "confirm", "save", "checklist"] },
  { text: "Worklist", views: ["worklist", "reviews"] },
  { text: "Reports", views: ["reports", "account", "counties"] },
  { text: "Records", views: ["records"] },
  { text: "Figures", views: ["figures"] },
];

/** Six tabs fit in 320 pixels. */
const TAB = { flex: "1 1 auto", height: 38, lineHeight: 38, margin: 0, padding: 0, fontSize: 13 };

/** Lists and dialogs open inside the pane, so that they take its styles and keep its focus. */
const LAYERS = "pane-layers";
const IN_THE_PANE = { Layer: { hostId: LAYERS } };

/** A view that fails, as one whose code could not be fetched, leaves the rest of the pane working. */
class Guard extends Component<{ readonly children: ReactNode }, { readonly error?: unknown }> {
  override state: { readonly error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    return this.state.error === undefined ? this.props.children : <ErrorNotice error={this.state.error} />;
  }
}

function Identity(): ReactElement {
  const runtime = useRuntime();
  const { user, demoUsers } = useObserved(runtime.session.connection);
  if (demoUsers.length === 0) {
    const signOut = (): Promise<void> => runtime.session.signOut().then(() => runtime.show("home"));
    if (!user) return <p>Not signed in</p>;
    return (
      <p>
        Signed in as {user.name} ·{" "}
        <LinkButton onClick={() => runtime.tasks.run("Signing out", signOut)}>Sign out</LinkButton>
      </p>
    );
  }
  return (
    <Select
      label="Demo user"
      value={user?.id ?? ""}
      options={demoUsers.map(({ id, name }) => [id, name])}
      onChange={(id) => runtime.tasks.run("Signing in", () => runtime.connect(id))}
    />
  );
}

function SignInNotice(): ReactElement | null {
  const runtime = useRuntime();
  const { signedOut } = useObserved(runtime.session.connection);
  if (!signedOut) return null;
  const { refusal } = signedOut;
  return (
    <Notice tone="warning">
      {refusal?.status === 401 && (
        <p>The server did not accept that sign-in. If this repeats, tell your administrator.</p>
      )}
      {refusal && refusal.status !== 401 && <p>{`${refusal.message} ${refusal.remedy}`}</p>}
      <p>Sign in to confirm payments and see what is recorded. You can import, calculate and review without it.</p>
      <TaskButton primary doing="Signing in" task={() => runtime.session.signIn().then(() => runtime.connect())}>
        Sign in
      </TaskButton>
    </Notice>
  );
}

export function App(): ReactElement {
  const runtime = useRuntime();
  const view = useObserved(runtime.view);
  const Current = VIEWS[view.name];
  // A sheet must be checked and confirmed even if the connection then drops, so these two are fetched once Home is drawn.
  useEffect(() => void Promise.allSettled([loadReview(), loadConfirm()]), []);
  return (
    <Customizer scopedSettings={IN_THE_PANE}>
      <div className="pane">
        <header>
          <h1>FSA Payments</h1>
          <Link className="link" underline href={helpFor(view)} target="_blank">
            Help
          </Link>
          <Identity />
        </header>
        <nav aria-label="Views">
          <Pivot
            headersOnly
            aria-label="Views"
            selectedKey={TABS.find(({ views }) => views.includes(view.name))?.views[0]}
            styles={{ root: { display: "flex" }, link: TAB, linkIsSelected: TAB }}
            onLinkClick={(tab) => runtime.show(tab?.props.itemKey as ViewName)}
          >
            {TABS.map(({ text, views }) => (
              <PivotItem key={text} itemKey={views[0]} headerText={text} />
            ))}
          </Pivot>
        </nav>
        <main key={view.visit}>
          <SignInNotice />
          <Banners />
          <Guard>
            <Suspense fallback={<Progress label="Opening" />}>
              <Current view={view} />
            </Suspense>
          </Guard>
        </main>
        <LayerHost id={LAYERS} className="layers" />
      </div>
    </Customizer>
  );
}
