// A real server process behind a loopback relay that can lose, cut or repeat a request.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { CLI } from "../../support/calculation.js";
import { afterTest } from "../../support/lifecycle.js";
import { WEB_DIR } from "../../support/server.js";

function serve({ directory, databaseUrl = "" }) {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0", "--data", directory], {
    env: { ...process.env, DATABASE_URL: databaseUrl, FSA_PAY_WEB_DIR: WEB_DIR },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const server = { child, said: "", exited: once(child, "exit") };
  server.url = new Promise((listening, failed) => {
    child.stderr.on("data", (text) => {
      server.said = (server.said + text).slice(-4000);
      const url = /http:\/\/127\.0\.0\.1:\d+(?=\s)/.exec(server.said)?.[0];
      if (url) listening(url);
    });
    void server.exited.then(() => failed(new Error(`The server did not start: ${server.said}`)));
  });
  return server;
}

export async function startRig(place) {
  let server = serve(place);
  const kill = () => (server.child.kill("SIGKILL"), server.exited);
  afterTest(kill);
  let target = await server.url;

  const rig = {
    /** Stands between a request and the server. It gives the answer, or nothing to drop the connection. */
    meddle: (path, forward) => forward(),
    async crash() {
      target = undefined;
      await kill();
      server = serve(place);
      target = await server.url;
    },
    requireAlive() {
      if (server.child.exitCode !== null) throw new Error(`The server stopped by itself: ${server.said}`);
    },
  };

  const relay = createServer(async (request, response) => {
    try {
      const { method, url, headers: sent } = request;
      const body = await buffer(request);
      const headers = Object.entries(sent).filter(([name]) =>
        /^(authorization|content-type|idempotency-key)$/.test(name),
      );
      const forward = async (signal) => {
        if (!target) throw new Error("The server is down");
        const answer = await fetch(target + url, {
          method,
          headers,
          signal,
          body: method === "GET" ? undefined : body,
        });
        return { status: answer.status, text: await answer.text() };
      };
      const answer = await rig.meddle(url, forward);
      if (answer)
        return void response.writeHead(answer.status, { "content-type": "application/json" }).end(answer.text);
    } catch {
      // The sender sees what it would of a server that is gone.
    }
    response.destroy();
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  afterTest(() => void relay.close().closeAllConnections());
  return Object.assign(rig, { origin: `http://127.0.0.1:${relay.address().port}` });
}
