// A server process, from the built package. It tells its parent its address, and what it has used whenever asked.
import { dirname, join } from "node:path";
import { CLI } from "./measure.js";

const built = (path: string): string => join(dirname(CLI), "../main", path);
const { startServer } = (await import(built("server.js"))) as typeof import("../src/main/server.js");
const { demoSignIn } = (await import(built("demo-users.js"))) as typeof import("../src/main/demo-users.js");

const [databaseUrl, users = "[]"] = process.argv.slice(2);
const server = await startServer({ port: 0, databaseUrl, samples: false, signIn: demoSignIn(JSON.parse(users)) });
const ready = process.cpuUsage();
process.on("message", () => {
  const { user, system } = process.cpuUsage(ready);
  process.send?.({ cpu: (user + system) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 });
});
process.on("disconnect", () => void server.close());
process.send?.(server.url);
