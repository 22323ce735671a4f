/** Something wrong with the input. An error stops a confirmation; a warning does not. */
export interface Problem {
  readonly severity: "error" | "warning";
  /** As the user counts rows, from 1. */
  readonly row?: number;
  /** A column's name. */
  readonly column?: string;
  readonly message: string;
  readonly remedy: string;
  /** The row is an exact copy of an earlier one, so deleting it loses nothing. */
  readonly repeat?: true;
  /** Where a figure in the file is not what its inputs give: both, in plain spelling. */
  readonly difference?: { readonly stated: string; readonly recalculated: string };
  /** The warning is a doubt about something that is allowed. The user fixes it, or gives a reason. */
  readonly caution?: CautionDetails;
}

export interface CautionDetails {
  /** The dollars that depend on it. A register's row has no amount, so it has none. */
  readonly stake?: string;
  readonly reason?: string;
  /** The cells that the likely fix changes, with their values in plain spelling. Empty text clears a cell. */
  readonly fix?: { readonly row: number; readonly column: string; readonly value: string }[];
}

export type Place = Pick<Problem, "row" | "column">;

/** Input that cannot be used, with what to do about it. Anything else that is thrown is a defect. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly remedy: string,
    readonly place: Place = {},
  ) {
    super(message);
  }

  toProblem(fallback: Place = {}): Problem {
    return { severity: "error", ...fallback, ...this.place, message: this.message, remedy: this.remedy };
  }

  toWarning(): Problem {
    return { ...this.toProblem(), severity: "warning" };
  }
}

/** Runs `work`, returning an input error instead of throwing it. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function isError(problem: Problem): boolean {
  return problem.severity === "error";
}

export function inRowOrder(problems: readonly Problem[]): Problem[] {
  return [...problems].sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
}

export function invariant(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(`Invariant broken: ${what}`);
}

export function isUnanswered({ caution }: Problem): boolean {
  return caution !== undefined && !caution.reason;
}

/** Orders cautions with the most dollars at stake first. */
export function byStake(first: Problem, second: Problem): number {
  return Number(second.caution?.stake ?? 0) - Number(first.caution?.stake ?? 0);
}
