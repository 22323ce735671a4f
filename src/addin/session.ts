import { ApiError, createClient, type Client } from "../api/client.js";
import type { User } from "../core/users.js";
import { SAMPLE_COUNTY } from "../programs/sample.js";
import { remember, type Keeping } from "./keeping.js";
import { Observable } from "./observable.js";

/** The year, State and county that the user is working in. An empty county is the whole State, and an empty State the nation. */
export interface Scope {
  readonly year: number;
  readonly state: string;
  readonly county: string;
}

export interface Connection {
  readonly status: "connecting" | "online" | "offline";
  readonly user?: User;
  readonly demoUsers: readonly (User & { readonly token: string })[];
}

const FIRST_SCOPE: Scope = { year: 2016, state: SAMPLE_COUNTY.state, county: SAMPLE_COUNTY.county };

/** Who is signed in, and where they are working. The token stays in memory. */
export class Session {
  readonly connection: Observable<Connection> = new Observable<Connection>({ status: "connecting", demoUsers: [] });
  readonly scope: Observable<Scope> = new Observable(FIRST_SCOPE);
  readonly api: Client;
  private token: string | undefined;

  constructor(
    origin: string,
    private readonly keeping: Keeping,
  ) {
    const client = createClient({ origin, token: () => this.token });
    this.api = async (route, ...request) => {
      try {
        const answer = await client(route, ...request);
        this.setStatus("online");
        return answer;
      } catch (error) {
        this.setStatus(error instanceof ApiError && error.status === 0 ? "offline" : "online");
        throw error;
      }
    };
  }

  get user(): User | undefined {
    return this.connection.get().user;
  }

  async restore(): Promise<void> {
    this.scope.set((await this.keeping.get<Scope>("scope")) ?? FIRST_SCOPE);
  }

  async connect(demoUserId?: string): Promise<void> {
    const { demoUsers } = await this.api("GET /sign-in");
    const wanted = demoUserId ?? this.user?.id ?? (await this.keeping.get<string>("demo user"));
    this.token = (demoUsers.find(({ id }) => id === wanted) ?? demoUsers[0])?.token;
    const user = await this.api("GET /me");
    this.connection.set({ status: "online", user, demoUsers });
    await remember(this.keeping, "demo user", user.id);
    this.enterOwnPlace(user);
  }

  choose(scope: Scope): void {
    this.scope.set(scope);
    void remember(this.keeping, "scope", scope);
  }

  private enterOwnPlace({ places }: User): void {
    const scope = this.scope.get();
    const [own = ""] = places;
    if (!places.some((place) => (scope.state + scope.county).startsWith(place)))
      this.choose({ ...scope, state: own.slice(0, 2), county: own.slice(2) });
  }

  private setStatus(status: Connection["status"]): void {
    const connection = this.connection.get();
    if (connection.status !== status) this.connection.set({ ...connection, status });
  }
}
