import type { ReactElement } from "react";
import { plural } from "../../../core/values/text.js";

/** The rows of a file of figures that pay nothing as they stand. */
export function DisputedRows({ projected, disputed }: Record<"projected" | "disputed", number>): ReactElement {
  return (
    <>
      {projected > 0 && (
        <p>
          <strong>Estimates only: {plural(projected, "row")}.</strong> Their figures are not final, so no payment is
          recorded on them.
        </p>
      )}
      {disputed > 0 && (
        <p>
          <strong>In dispute: {plural(disputed, "row")}.</strong> Their published figures are missing or do not follow
          from their inputs. They give estimates until a national user accepts one figure or the other, under Figures.
        </p>
      )}
    </>
  );
}
