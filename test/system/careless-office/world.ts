// The truth that the server is judged by: what has rightly been claimed, decided and changed.
import { CUSTOMERS, ELECTIONS, BASE_ACRES, FARMS, FIRST_FIGURES, nameOf } from "./cast.js";
import { claimsTwice, grossOf, isCrop, netOf, PAYING_PERIODS, sameDairy, sameUnit } from "./rules.js";

export const accountOf = ({ program, county, unit, customer }) => `${program} ${county} ${unit} ${Number(customer)}`;
const idOf = (line) => `${accountOf(line)} ${line.item}`;
const mainOf = (line) => ({ ...line, program: line.program.replace("pilot-", "") });
const sum = (numbers) => numbers.reduce((total, one) => total + one, 0);
const PROGRAMS = {
  contracts: ["plc", "arc-co"],
  "dairy-operations": [],
  "dairy-contracts": ["mpp"],
  applications: ["smhpp"],
};

/** Whether a record is about the line's farm, dairy or applicant, under whatever number the line has. */
function concerns(document, line) {
  const { register, customer, terms } = document;
  if (register === "contracts") return isCrop(line) && sameUnit(document, line);
  if (register === "applications") return line.program === "smhpp" && line.customer === customer;
  if (line.program !== "mpp") return false;
  if (sameUnit(document, line)) return true;
  return line.operation ? sameDairy({ ...document, ...terms }, line) : line.customer === customer;
}

/** Another producer's operation may milk on the same tract, and what it has recorded is its own. */
const isNeighbour = ({ customer, terms }, line) =>
  line.operation !== undefined && line.operation !== terms.operation && line.customer !== customer;

/** Whether the record is the one that would pay the line, and so takes its place. */
const replaces = (document, line) =>
  PROGRAMS[document.register].includes(line.program) && sameUnit(document, line) && !isNeighbour(document, line);

function linesOfDocument({ register, county, unit, customer, terms }) {
  const base = { county, unit, customer, ...terms };
  if (register === "applications") return [{ ...base, program: "smhpp", item: "Hogs sold" }];
  if (register === "dairy-contracts") return PAYING_PERIODS.map((item) => ({ ...base, program: "mpp", item }));
  if (register === "dairy-operations") return [];
  return Object.entries(ELECTIONS).flatMap(([item, program]) => [
    { ...base, program, item, acres: BASE_ACRES },
    { ...base, program, item, acres: BASE_ACRES, customer: FARMS[county].owner, share: 100 - terms.share },
  ]);
}

export class World {
  figures = { ...FIRST_FIGURES };
  lines = [];
  /** Contracts, dairy histories and applications. */
  documents = [];
  /** Changes that wait for another county. */
  requests = [];
  /** Receivables that were typed in. */
  debts = [];
  producers = Object.fromEntries(
    CUSTOMERS.map((one) => [one, { name: nameOf(one), eligible: true, payees: [], typists: new Set() }]),
  );
  /** Who has entered an amount, by account. */
  typists = new Map();

  priced = (line) => ({ ...line, gross: grossOf(line, this.figures) });
  recorded = (line) => this.lines.find((one) => idOf(one) === idOf(line));
  net = (line) => (line.program === "smhpp" || this.producers[line.customer].eligible ? netOf(line) : 0);
  /** In cents, on the lines that `chosen` picks. */
  owed = (chosen) => sum(this.lines.filter(chosen).map(this.net));

  /** A slip that was never decided is no record. */
  documentsOver = (line) => this.documents.filter((one) => !one.slip && concerns(one, line));

  /** Pilot ARC-CO has no contract of its own, and follows the ARC-CO that a contract pays. */
  supplementsContract(line) {
    const main = line.program === "pilot-arc-co" && this.recorded(mainOf(line));
    // A manual amount states no acres, and may state no share.
    return Boolean(main?.document) && !(line.share > main.share) && !(line.acres > main.acres);
  }

  holds(line) {
    if (line.gross === 0) return false;
    if (line.document) return Boolean(line.document.review || line.document.rejected);
    return !this.supplementsContract(line) && this.documentsOver(line).some((one) => !isNeighbour(one, line));
  }

  isHeld = (account) => this.lines.some((line) => accountOf(line) === accountOf(account) && this.holds(line));

  /** An earlier amount that shares only its operation number with a record may be held or paid. */
  mustHold = (account) =>
    this.isHeld(account) &&
    this.lines.some(
      (line) =>
        accountOf(line) === accountOf(account) &&
        this.documentsOver(line).some((one) => sameUnit(one, line) || one.customer === line.customer),
    );

  /** The outcomes that a sheet with these lines may rightly have. */
  verdictOn(lines) {
    let doubtful = false;
    for (const line of lines) {
      if (this.documentsOver(line).length === 0 || this.supplementsContract(line)) continue;
      const { gross = 0, document } = this.recorded(line) ?? {};
      if (line.gross > gross || (document && line.gross !== gross)) return ["refused"];
      // No rule says whether a sheet may repeat or lower such an amount, and neither can overpay.
      doubtful ||= !line.zeroed || Boolean(document);
    }
    const after = this.with(lines);
    if (lines.some((line) => claimsTwice(line, after))) return ["refused"];
    return doubtful ? ["accepted", "refused"] : ["accepted"];
  }

  with(lines) {
    return [...this.lines.filter((old) => !lines.some((line) => idOf(line) === idOf(old))), ...lines];
  }

  noteTypists(lines, typists) {
    for (const account of lines.filter(({ gross }) => gross > 0).map(accountOf))
      this.typists.set(account, new Set([...(this.typists.get(account) ?? []), ...typists]));
  }

  confirm(lines, who) {
    const own = lines.filter((line) => !this.recorded(line)?.document);
    const changed = own.filter((line) => line.gross !== this.recorded(line)?.gross);
    this.noteTypists(changed, [who]);
    // A dairy row that never came to anything is not recorded, so no figure revives it.
    const isRecorded = (line) => line.program !== "mpp" || line.gross > 0 || this.recorded(line);
    this.lines = this.with(
      own.filter((line) => own.some((one) => accountOf(one) === accountOf(line) && isRecorded(one))),
    );
  }

  /** The lines as other figures would make them. */
  repriced(figures) {
    const isFixed = (line) => line.document?.review;
    return this.lines.map((line) => (isFixed(line) ? line : { ...line, gross: grossOf(line, figures) }));
  }

  zero(chosen) {
    this.lines = this.lines.map((line) =>
      chosen(line) ? { ...line, zeroed: true, gross: 0, document: undefined } : line,
    );
  }

  pay(document) {
    const lines = linesOfDocument(document).map((line) => this.priced({ ...line, document }));
    const replaced = (line) => replaces(document, line);
    const after = this.with(lines).filter((line) => lines.includes(line) || !replaced(mainOf(line)));
    document.rejected = lines.some((line) => claimsTwice(line, after));
    this.zero((line) => replaced(line) && !lines.some((own) => idOf(own) === idOf(line)));
    if (document.rejected) return;
    this.lines = this.with(lines);
    this.noteTypists(lines, document.typists);
  }

  /** Brings the lines into step with the records on file. */
  settle() {
    // An approval takes its unit over even where it is rejected as a second claim, so losing it ends a sheet's amounts too.
    const hasEnded = ({ status, wasApproved }) =>
      status === "cancelled" || status === "disapproved" || (wasApproved && status !== "approved");
    this.zero(({ document }) => document && document.status !== "approved");
    this.zero(
      (line) => !line.document && this.documentsOver(line).some((one) => hasEnded(one) && replaces(one, mainOf(line))),
    );
    for (const one of this.documents) if (one.status === "approved" && !one.review) this.pay(one);
    this.zero(
      (line) =>
        line.program === "pilot-arc-co" &&
        this.documentsOver(line).some(({ paid, status, rejected }) => paid || (status === "approved" && !rejected)) &&
        !this.supplementsContract(line),
    );
    for (const one of this.documents) {
      one.wasApproved = one.status === "approved";
      one.paid = one.wasApproved && !one.rejected;
    }
  }
}
