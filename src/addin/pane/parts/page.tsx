import { useEffect, useRef, type ReactElement, type ReactNode } from "react";

let isFirstPage = true;

/** A view. It takes the focus as it opens, so that keyboard and screen reader users arrive at its top. */
export function Page({ title, children }: { readonly title: string; readonly children: ReactNode }): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // Not when the user is typing in the sheet, and the page changed only because of that.
    const inPane = document.activeElement === document.body || document.activeElement?.closest(".pane");
    if (!isFirstPage && inPane) heading.current?.focus();
    isFirstPage = false;
  }, []);
  return (
    <>
      <h2 ref={heading} tabIndex={-1}>
        {title}
      </h2>
      {children}
    </>
  );
}

export function Section({ title, children }: { readonly title: string; readonly children: ReactNode }): ReactElement {
  return (
    <section>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function Fold({
  title,
  open,
  children,
}: {
  readonly title: ReactNode;
  readonly open?: boolean;
  readonly children: ReactNode;
}): ReactElement {
  return (
    <details open={open}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}

/** A warning within a list. Its title says so too, for those who cannot see the colour. */
export function Flag({ title, children }: { readonly title: string; readonly children?: ReactNode }): ReactElement {
  return (
    <div className="problem warning">
      <strong>{title}</strong> {children}
    </div>
  );
}

export type Fact = readonly [label: string, value: ReactNode];

export function Facts({ facts }: { readonly facts: readonly (Fact | false | undefined | "")[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(
        (fact) =>
          fact && (
            <div key={fact[0]}>
              <dt>{fact[0]}</dt>
              <dd>{fact[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** A label on the left and its figure on the right. */
export function Line({ label, children }: { readonly label: ReactNode; readonly children: ReactNode }): ReactElement {
  return (
    <span className="line">
      <span>{label}</span>
      <span className="figure">{children}</span>
    </span>
  );
}
