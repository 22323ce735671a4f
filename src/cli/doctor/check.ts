import type { ServeOptions } from "../serve.js";

export interface DoctorOptions extends ServeOptions {
  readonly token?: string;
  readonly manifest?: string;
}

export type Outcome = string | { readonly skipped: string };

/** Each says what it found to be well, or why it did not look. What needs fixing it throws as an `InputError`. */
export type Checks = Readonly<Record<string, () => Promise<Outcome>>>;

/** The code of a network failure, which `fetch` keeps in its cause. */
export function codeOf(error: unknown): string {
  const { code, name, cause } = error as NodeJS.ErrnoException;
  return cause ? codeOf(cause) : typeof code === "string" ? code : name;
}
