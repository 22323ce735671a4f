import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";

/** A private authority, and a certificate for this machine that it has signed. Gives the files' paths. */
export function privateCertificate(folder, days = 90) {
  const make = (name, ...more) => {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days ${days} -subj /CN=${name}`;
    const [key, cert] = [`${name}.key`, `${name}.crt`].map((file) => join(folder, file));
    execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert, ...more], { stdio: "ignore" });
    return { key, cert };
  };
  const authority = make("authority");
  const signed = ["-CA", authority.cert, "-CAkey", authority.key];
  return { ca: authority.cert, ...make("server", ...signed, "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1") };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as any;
  await once(server.close(), "close");
  return port;
}
