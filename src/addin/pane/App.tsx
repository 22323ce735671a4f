import { Component, type ComponentType, lazy, type ReactElement, type ReactNode, Suspense } from "react";
import type { View, ViewName } from "../sheets/runtime.js";
import { useObserved, useRuntime } from "./parts/hooks.js";
import { Banners } from "./parts/Banners.js";
import { LinkButton, Select, TaskButton } from "./parts/controls.js";
import { ErrorNotice, Notice, Progress } from "./parts/notices.js";
import { ChecklistPage } from "./views/Checklist.js";
import { Confirm } from "./views/Confirm.js";
import { Home } from "./views/Home.js";
import { Review } from "./views/Review.js";

const VIEWS: Readonly<Record<ViewName, ComponentType<{ view: View }>>> = {
  home: Home,
  review: Review,
  confirm: Confirm,
  import: lazy(async () => ({ default: (await import("./views/Import.js")).Import })),
  figures: lazy(async () => ({ default: (await import("./views/Figures.js")).Figures })),
  worklist: lazy(async () => ({ default: (await import("./views/Worklist.js")).Worklist })),
  reports: lazy(async () => ({ default: (await import("./views/Reports.js")).Reports })),
  account: lazy(async () => ({ default: (await import("./views/Account.js")).Account })),
  records: lazy(async () => ({ default: (await import("./views/Records.js")).Records })),
  counties: lazy(async () => ({ default: (await import("./views/Counties.js")).Counties })),
  checklist: ChecklistPage,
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
  return (
    <div className="pane">
      <header>
        <h1>FSA Payments</h1>
        <Identity />
      </header>
      <nav aria-label="Views">
        {TABS.map(({ text, views }) => (
          <button
            key={text}
            type="button"
            aria-current={views.includes(view.name) ? "page" : undefined}
            onClick={() => runtime.show(views[0])}
          >
            {text}
          </button>
        ))}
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
    </div>
  );
}
