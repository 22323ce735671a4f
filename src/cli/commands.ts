import { Command, InvalidArgumentError, Option } from "commander";
import { CLOUD_NAMES } from "../files/clouds.js";
import { EXIT, type Exit, findings } from "./terminal.js";

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function wholeNumber(most: number, remedy: string): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most) throw new InvalidArgumentError(remedy);
    return Number(text);
  };
}

const port = wholeNumber(65_535, "Use a number from 0 to 65535.");
const count = wholeNumber(9_999_999, "Use a whole number below 10,000,000.");
const rate = wholeNumber(999_999_999, "Use a whole number; 0 is no limit.");

function day(text: string): string {
  if (new Date(text).toJSON()?.slice(0, 10) !== text) throw new InvalidArgumentError("Use a date such as 2017-05-01.");
  return text;
}

/** An option that the environment may give instead: `--client-id` is FSA_PAY_CLIENT_ID. */
function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`FSA_PAY_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

const origin = (): Option => setting("--origin <url>", "the HTTPS address that users reach");
const cloud = (): Option => setting("--cloud <name>", "the Microsoft 365 cloud").choices(CLOUD_NAMES).default("public");

/** Each command is imported when it runs, so that `calc` never loads the server. */
function lazily<A extends unknown[]>(
  load: () => Promise<(...args: A) => Promise<Exit>>,
): (...args: A) => Promise<void> {
  return async (...args) => {
    const exit = await (await load())(...args);
    process.exitCode = exit === EXIT.clean && findings.inFigures ? EXIT.findings : exit;
  };
}

const FIGURES = [
  "--county-data <file>",
  "an FSA county or national table, or other figures; may be repeated",
  collect,
] as const;
const MATCH = ["--match <header=column>", "what an unknown header means; may be repeated", collect] as const;

export const cli: Command = new Command("fsa-pay")
  .description(
    "Calculate, check and serve FSA program payments. Exit status: 0 clean, 1 findings or rows refused, 2 unusable call or file.",
  )
  .exitOverride()
  .showHelpAfterError("Run fsa-pay --help for the commands.");

cli
  .command("calc <program> <file>")
  .description("list each gross payment that is not zero, with its basis (calculated, manual or estimate)")
  .option(...FIGURES)
  .option(...MATCH)
  .option("--last-year <file>", "the same program's rows for the year before, to compare the inputs with")
  .option("--out <review.xlsx>", "also write a review workbook of plain Excel formulas")
  .action(lazily(async () => (await import("./calc.js")).calc));

cli
  .command("net <gross>")
  .description("take gross payments to net, in file order; a held payment or an estimate is left out and reported")
  .requiredOption("--producers <file>", "each producer's business type, ID type and determinations, by year")
  .option("--members <file>", "the members and shares of entities and joint operations")
  .option("--program <program>", "the program, where the file has no such column, as in the output of calc")
  .option(...FIGURES)
  .option(...MATCH)
  .action(lazily(async () => (await import("./net.js")).net));

cli
  .command("verify <file>")
  .description(
    "recalculate a gross payment report or one of FSA's tables, and list what differs; a repeated row or a wrong total counts as differing",
  )
  .option(...FIGURES)
  .option(...MATCH)
  .action(lazily(async () => (await import("./verify.js")).verify));

cli
  .command("fn [name] [arguments...]")
  .description("call one custom function, or list them; a range is {1,2;3,4} or @FILE")
  .option(...FIGURES)
  .action(lazily(async () => (await import("./fn.js")).fn));

const LOG_LEVELS = ["info", "error", "silent"];

const serverSettings = (): Option[] => [
  setting("--port <number>", "the port; 0 picks a free one").argParser(port).default(3000),
  new Option("--data <directory>", "where the SQLite database is kept").default(".data"),
  setting("--host <address>", "the address to listen on").default("127.0.0.1"),
  origin(),
  setting("--cert <file>", "serve HTTPS with this certificate"),
  setting("--key <file>", "the certificate's private key"),
  setting("--trust-proxy <addresses>", "the proxies that provide HTTPS, with commas between"),
  cloud(),
  setting("--tenant <id>", "sign in with this Microsoft Entra directory").conflicts("issuer"),
  setting("--issuer <url>", "sign in with another OpenID Connect provider"),
  setting("--client-id <id>", "the application's ID at the provider"),
  setting("--audience <text>", "the tokens' audience, if not the client ID"),
  setting("--scope <text>", "the tokens' scope, if not api://CLIENT-ID/access_as_user"),
  setting("--places-claim <name>", "the claim with counties and States, if not places"),
  setting("--customer-claim <name>", "the claim with a producer's number, if not customer"),
  setting(
    "--frame-ancestors <origins>",
    "the pages that may frame the pane, with commas between; any HTTPS page unless stated",
  ),
  setting("--user-rate <number>", "requests a minute for each user: 1,200 with sign-in, and 0 is no limit").argParser(
    rate,
  ),
  setting(
    "--address-rate <number>",
    "requests a minute for each address before sign-in: 6,000 unless stated",
  ).argParser(rate),
  setting("--smtp-host <name>", "e-mail notifications through this mail server"),
  setting("--smtp-port <number>", "its port, if not 587").argParser(port),
  setting("--smtp-user <name>", "its user, whose password is FSA_PAY_SMTP_PASSWORD"),
  setting("--smtp-ca <file>", "the private authority that signed its certificate"),
  setting("--mail-from <address>", "the sender of notifications"),
  setting("--log <level>", "what is logged to standard output: info with sign-in, and error without").choices(
    LOG_LEVELS,
  ),
];

/** `doctor` takes the settings of `serve`, so that it checks what the server would use. */
function serverCommand(name: string): Command {
  return serverSettings().reduce((command, option) => command.addOption(option), cli.command(name));
}

serverCommand("serve")
  .description("serve the add-in, the workbench and the API")
  .option(...FIGURES)
  .action(lazily(async () => (await import("./serve.js")).serve));

serverCommand("doctor")
  .description("check a deployment, given the settings of serve, and say what to fix; it changes nothing")
  .addOption(setting("--token <token>", "a user's access token, or - to paste it, to show their roles and places"))
  .option("--manifest <file>", "the manifest that was deployed")
  .action(lazily(async () => (await import("./doctor.js")).doctor));

cli
  .command("manifest")
  .description("write the add-in's manifest, for central deployment")
  .addOption(origin().makeOptionMandatory())
  .addOption(cloud())
  .action(lazily(async () => (await import("./manifest.js")).manifest));

const DATA = ["--data <directory>", "where the SQLite database is kept, unless DATABASE_URL is set", ".data"] as const;

cli
  .command("check")
  .description("prove the ledger's invariants, and list what breaks them as CSV")
  .option(...DATA)
  .option("--before <date>", "print the digest of history before this day (UTC)", day)
  .option("--since <date>", "leave out faults of signings before this day, once they are reviewed", day)
  .action(lazily(async () => (await import("./check.js")).check));

cli
  .command("backup <file>")
  .description("write the database to a new file; the server may be running")
  .option(...DATA)
  .action(lazily(async () => (await import("./backup.js")).backup));

cli
  .command("restore <file>")
  .description("fill an empty database from a backup, and check it")
  .option(...DATA)
  .option("--skip <count>", "leave this many numbers unused, for receipts given since the backup", count, 0)
  .action(lazily(async () => (await import("./restore.js")).restore));
