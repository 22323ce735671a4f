import { ApiError, type Client, createClient } from "../../api/client.js";
import { SAMPLE_COUNTY } from "../../core/calculation/sample.js";
import { dayOf, yearBeingPaid } from "../../core/values/dates.js";
import { hasRole, type Role, STAFF, type User } from "../../core/values/users.js";
import { type LocalStore, remember } from "./local-store.js";
import { Observable } from "./observable.js";
import { tokensFrom } from "./sign-in.js";
import type { Tokens } from "./tokens.js";

/** The year, State and county that the user is working in. An empty county is the whole State, and an empty State the nation. */
export interface Scope {
  readonly year: number;
  readonly state: string;
  readonly county: string;
  /** The program that was last chosen on Home. */
  readonly program?: string;
}

export interface Connection {
  readonly status: "connecting" | "online" | "offline";
  readonly user?: User;
  readonly demoUsers: readonly (User & { readonly token: string })[];
  /** The user must sign in. `refusal` says why the last account would not do. */
  readonly signedOut?: { readonly refusal?: ApiError };
}

const FIRST_SCOPE: Scope = {
  year: yearBeingPaid(dayOf(new Date())),
  state: SAMPLE_COUNTY.state,
  county: SAMPLE_COUNTY.county,
};

/** Who is signed in, and where they are working. No token is ever written to a workbook. */
export class Session {
  readonly connection: Observable<Connection> = new Observable<Connection>({ status: "connecting", demoUsers: [] });
  readonly scope: Observable<Scope> = new Observable(FIRST_SCOPE);
  readonly api: Client;
  private demoToken: string | undefined;
  private tokens: Tokens | undefined;

  constructor(
    origin: string,
    private readonly localStore: LocalStore,
    /** Whom the page is for, and so which demo users it offers. */
    private readonly roles: readonly Role[] = STAFF,
  ) {
    const client = createClient({ origin, token: () => this.tokens?.current() ?? this.demoToken });
    this.api = async (route, ...request) => {
      try {
        const answer = await client(route, ...request);
        this.setStatus("online");
        return answer;
      } catch (error) {
        this.setStatus(error instanceof ApiError && error.status === 0 ? "offline" : "online");
        if (this.tokens && error instanceof ApiError && error.status === 401) this.setSignedOut();
        throw error;
      }
    };
  }

  get user(): User | undefined {
    return this.connection.get().user;
  }

  async restore(): Promise<void> {
    this.scope.set((await this.localStore.get<Scope>("scope")) ?? FIRST_SCOPE);
  }

  async connect(demoUserId?: string): Promise<void> {
    const { demoUsers: all, provider } = await this.api("GET /sign-in");
    const demoUsers = all.filter((one) => hasRole(one, this.roles));
    if (provider) return this.identify((this.tokens ??= tokensFrom(provider)));
    const wanted = demoUserId ?? this.user?.id ?? (await this.localStore.get<string>("demo user"));
    this.demoToken = (demoUsers.find(({ id }) => id === wanted) ?? demoUsers[0])?.token;
    const user = await this.api("GET /me");
    this.connection.set({ status: "online", user, demoUsers });
    await remember(this.localStore, "demo user", user.id);
    this.enterOwnPlace(user);
  }

  /** Asks the user, so it must follow a click. `connect` then finds out who they are. */
  async signIn(): Promise<void> {
    await this.tokens?.ask();
  }

  async signOut(): Promise<void> {
    await this.tokens?.forget();
    this.setSignedOut();
  }

  choose(scope: Scope): void {
    this.scope.set({ program: this.scope.get().program, ...scope });
    void remember(this.localStore, "scope", this.scope.get());
  }

  private async identify(tokens: Tokens): Promise<void> {
    try {
      if (!(await tokens.current())) return this.setSignedOut();
      const user = await this.api("GET /me");
      this.connection.set({ status: "online", user, demoUsers: [] });
      // Only a demonstration server has the sample county.
      if (this.scope.get() === FIRST_SCOPE) this.scope.set({ ...FIRST_SCOPE, state: "", county: "" });
      this.enterOwnPlace(user);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (!error.isRetryable) return this.setSignedOut(error);
      // So that it is tried again, as when the sign-in service is down.
      this.setStatus("offline");
      throw error;
    }
  }

  private setSignedOut(refusal?: ApiError): void {
    this.connection.set({ status: "online", demoUsers: [], signedOut: { refusal } });
  }

  private enterOwnPlace({ places }: User): void {
    const scope = this.scope.get();
    const [own] = places;
    if (own !== undefined && !places.some((place) => (scope.state + scope.county).startsWith(place)))
      this.choose({ ...scope, state: own.slice(0, 2), county: own.slice(2) });
  }

  private setStatus(status: Connection["status"]): void {
    const connection = this.connection.get();
    if (connection.status !== status) this.connection.set({ ...connection, status });
  }
}
