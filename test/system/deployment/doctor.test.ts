// Everything here is on loopback: the provider, the mail server and the product's own server.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { SMTPServer } from "smtp-server";
import { mailOf } from "../../../src/cli/serve-mail.js";
import { queueNightly } from "../../../src/server/ledger/queue.js";
import { notify } from "../../../src/server/ledger/notify.js";
import { HOME, openOffice } from "../../server/office.js";
import { CLI, fsaPay, scratchFile, scratchFolder } from "../../support/calculation.js";
import { freePort, privateCertificate } from "../../support/certificates.js";
import { CLIENT_ID, testIssuer } from "../../support/issuer.js";
import { afterTest } from "../../support/lifecycle.js";
import { testServer } from "../../support/server.js";

const pem = ({ key, cert }) => ({ key: readFileSync(key), cert: readFileSync(cert) });

async function mailServer(files) {
  const [received, full] = [[], new Set()];
  const smtp = new SMTPServer({
    ...pem(files),
    disableReverseLookup: true,
    onAuth: ({ password }, _, done) => (password === "right" ? done(null, { user: "fsa" }) : done(new Error("No"))),
    onRcptTo: ({ address }, _, done) => done(full.has(address) ? new Error("Mailbox full") : undefined),
    onData: (stream, { envelope, secure }, done) =>
      void stream.resume().on("end", () => {
        received.push([secure, ...envelope.rcptTo.map(({ address }) => address)]);
        done();
      }),
  }).on("error", () => {});
  const port = await freePort();
  await new Promise<void>((ready) => smtp.listen(port, "127.0.0.1", ready));
  afterTest(() => new Promise<void>((closed) => smtp.close(closed)));
  const settings = {
    smtpHost: "127.0.0.1",
    smtpPort: port,
    smtpUser: "fsa",
    smtpCa: files.ca,
    mailFrom: "fsa@example.test",
  };
  return { received, full, settings };
}

/** What `doctor` says of each check. */
function doctor(settings, env = {}) {
  const flags = Object.entries(settings).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
    String(value),
  ]);
  return new Promise<any>((done) =>
    execFile(process.execPath, [CLI, "doctor", ...flags], { env }, (error, out, stderr) =>
      done({
        status: error?.code ?? 0,
        stderr,
        ...Object.fromEntries(
          Array.from(out.matchAll(/^(\w+) +(.+?): (.*)$/gm), ([, mark, name, text]) => [name, `${mark} ${text}`]),
        ),
      }),
    ),
  );
}
const like = (patterns) =>
  Object.fromEntries(Object.entries(patterns).map(([name, one]) => [name, expect.stringMatching(one as RegExp)]));

it("mails over TLS with a password, and sends again only to whoever was refused", async () => {
  const [{ received, full, settings }, directory] = [
    await mailServer(privateCertificate(scratchFolder())),
    scratchFolder(),
  ];
  const office = await openOffice((options) => testServer({ ...options, directory, mail: mailOf(settings, "right") }));
  await office.save(
    "county-addresses",
    ["one", "two"].map((name) => ({ ...HOME, email_address: `${name}@example.test` })),
  );
  const { store } = office.services;
  full.add("two@example.test");
  await store.transact((tx) =>
    notify(tx, [{ place: "28027", register: { id: "producers" }, text: "Made up" }], { at: "2026-01-01" }),
  );
  await office.mailer.drain();
  expect(received.splice(0)).toEqual([[true, "one@example.test"]]);
  expect(await doctor({ data: directory })).toMatchObject(like({ "Unsent mail": /^FIX.*two@example.test/ }));

  full.clear();
  for (const [day, expected] of [
    [1, [[true, "two@example.test"]]],
    [2, []],
  ] as const) {
    await queueNightly(store, () => new Date(Date.UTC(2040, 0, day, 15)));
    await office.mailer.drain();
    expect(received.splice(0)).toEqual(expected);
  }
});

it("passes a sound deployment, and names each fault of an unsound one", async () => {
  const [files, data, port, issuer] = [
    privateCertificate(scratchFolder()),
    scratchFolder(),
    await freePort(),
    await testIssuer(),
  ];
  const origin = `https://127.0.0.1:${port}`;
  await testServer({ port, origin, directory: data, tls: pem(files), signIn: issuer.signIn() });
  const sound = {
    ...{ data, origin, cert: files.cert, key: files.key, issuer: issuer.url, clientId: CLIENT_ID },
    ...(await mailServer(files)).settings,
    manifest: scratchFile("manifest.xml", fsaPay("manifest", "--origin", origin).lines.join("\n")),
    token: await issuer.token({ name: "County clerk", roles: ["county"], "extn.places": ["27111"] }),
  };
  const ok = ["Database", "Migrations", "Provider", "Origin", "Certificate", "Manifest", "Mail", "Unsent mail"];
  expect(await doctor(sound, { NODE_EXTRA_CA_CERTS: files.ca, FSA_PAY_SMTP_PASSWORD: "right" })).toMatchObject(
    like({
      ...Object.fromEntries(ok.map((name) => [name, /^OK/])),
      Token: /^OK County clerk is county in .*Minnesota/,
      Figures: /^FIX Today's work lacks/,
    }),
  );

  const { cert, key } = privateCertificate(scratchFolder(), 5);
  const unsound = {
    ...sound,
    cert,
    key,
    data: scratchFolder(),
    cloud: "dod",
    token: await issuer.token({ aud: "other" }),
  };
  expect(await doctor(unsound, { FSA_PAY_SMTP_PASSWORD: "wrong" })).toMatchObject({
    status: 1,
    ...like({
      Database: /^FIX There is no database/,
      Migrations: /^Skipped/,
      Token: /^FIX It is for another application/,
      Origin: /^FIX .*does not answer/,
    }),
    ...like({
      Certificate: /^FIX .*Renew it now/,
      Manifest: /^FIX .*fsa-pay manifest/,
      Mail: /^FIX .*user and password/,
    }),
  });
});
