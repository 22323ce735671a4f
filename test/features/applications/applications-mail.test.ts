import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { mailOf } from "../../../src/cli/serve-mail.js";
import { queueNightly } from "../../../src/server/ledger/queue.js";
import { AWAY, HOME } from "../../server/office.js";
import { refusalOf } from "../../support/server.js";
import { DECIDED, HOGS, SIGNED, useApplications } from "./applications-office.js";

const received = [];
let greet = (done) => done();
const smtp = new SMTPServer({
  disabledCommands: ["STARTTLS", "AUTH"],
  disableReverseLookup: true,
  onConnect: (_, done) => greet(done),
  async onData(stream, { envelope }, done) {
    const [headers, ...body] = (await text(stream)).replaceAll("=\r\n", "").split("\r\n\r\n");
    received.push({ to: envelope.rcptTo.map(({ address }) => address), headers, body: body.join() });
    done();
  },
});
beforeAll(() => new Promise<void>((ready) => smtp.listen(0, "127.0.0.1", ready)));
afterAll(() => new Promise<void>((closed) => smtp.close(closed)));
const office = useApplications(() => ({
  mail: { host: "127.0.0.1", port: (smtp.server.address() as any).port, from: "fsa@example.test" },
}));
beforeAll(() =>
  office
    .save(
      "county-addresses",
      ["one", "two"].map((name) => ({ ...HOME, email_address: `${name}@example.test` })),
    )
    .then(() => {}),
);

const listed = (who) => office.as(who)("GET /notifications", { query: {} });
const mailed = () => office.mailer.drain().then(() => received.splice(0));

it("tells a county of another's work, with users' text in the body alone and no figures", async () => {
  await office.application().enter(HOGS, "home");
  expect(await listed("home")).toEqual([]);
  await office.application().enter(HOGS, "away");
  const [mail, ...more] = await mailed();
  expect([mail.to, more]).toEqual([["one@example.test", "two@example.test"], []]);
  expect(mail.headers).toContain("Subject: FSA Payments: 1 notification for Coahoma");
  expect(mail.headers).not.toMatch(/Away|other@/);
  expect(mail.body).toContain("from another county by Away");
  expect(mail.body).not.toMatch(/1,?200|0000000/);

  const ids = (await listed("home")).map(({ id }) => id);
  const dismiss = (who) => office.as(who)("POST /notifications/dismiss", { body: { ids } });
  expect([await listed("away"), await dismiss("away"), await dismiss("home"), await listed("home")]).toEqual([
    [],
    { dismissed: 0 },
    { dismissed: 1 },
    [],
  ]);
});

it("tells the producer's recording county of an application filed elsewhere", async () => {
  await office.application().enter({ ...HOGS, ...AWAY }, "away");
  expect(await listed("home")).toMatchObject([{ text: expect.stringMatching(/entered in .*Wisconsin by Away/) }]);
  expect(await mailed()).toHaveLength(1);
});

it("goes on paying while the mail server hangs, and sends at night what it then refused", async () => {
  const hanging = new Promise<any>((connected) => (greet = connected));
  const one = office.application();
  await one.enter(HOGS, "away");
  const answer = await hanging;
  await one.act("sign", SIGNED);
  await one.act("approve", DECIDED);
  expect(await one.gross()).toEqual([64_800_00]);
  answer(new Error("Out of order"));
  expect(await mailed()).toEqual([]);

  greet = (done) => done();
  for (const [date, count] of [
    ["2022-05-03", 1],
    ["2022-05-04", 0],
  ] as const) {
    office.setDate(date);
    await queueNightly(office.services.store, office.services.clock);
    expect(await mailed()).toHaveLength(count);
  }
});

it.each(["a@example.test, b@example.test", "A <a@example.test>", "a@example.test\r\nBcc: b@example.test", "a"])(
  "refuses the address %j",
  async (email_address) => {
    expect((await refusalOf(office.save("county-addresses", [{ ...HOME, email_address }]))).problems).toMatchObject([
      { column: "email_address" },
    ]);
  },
);

it("refuses half a mail setting", () => {
  const whole = { smtpHost: "mail.test", mailFrom: "fsa@example.test" };
  expect([mailOf({}, undefined), mailOf(whole, undefined)?.port]).toEqual([undefined, 587]);
  for (const half of [{ smtpHost: "mail.test" }, { ...whole, smtpUser: "fsa" }])
    expect(() => mailOf(half, undefined)).toThrow("only partly");
});
