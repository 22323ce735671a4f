// Steps on contracts, dairy histories and applications.
import { number } from "../../payments/records.js";
import { AWAY, codesOf, COVERAGE_PERCENT, ELECTIONS, farmKey, FARMS, HOME } from "./cast.js";

const [HISTORY, DAIRY] = ["dairy-operations", "dairy-contracts"];
const DAIRY_SITE = { county: HOME, unit: "21", customer: 1 };
const POUNDS = 2_400_000;
const APPLIED = { program: "SMHPP", citizenship: "Yes", excluded_applicant: "No" };

const signatureOf = ({ register }) =>
  register === "applications"
    ? { signature_type: "Mailed", signature_date: "2022-04-01" }
    : { signature_type: "Paper", signature_date: "2016-03-01" };

const inputsOf = (document) => {
  const day = document.register === "applications" ? "2022-04-04" : "2016-06-15";
  return { sign: signatureOf(document), enroll: { enrollment_date: day }, decide: { decision_date: day } };
};

function keyOf({ register, county, unit, terms }) {
  if (register === "contracts") return farmKey(county);
  const own = register === "applications" ? { application_number: unit } : { operation_number: terms.operation };
  return { ...codesOf(county), ...own };
}

function rowsOf(document) {
  const { register, county, unit, customer, terms } = document;
  const row = { ...keyOf(document), customer_number: number(customer), ...signatureOf(document) };
  if (register === "applications") return [{ ...row, program_year: "2020", ...APPLIED, head: String(terms.head) }];
  if (register === HISTORY) {
    const history = { history_method: "Carried over", stated_history_lb: String(POUNDS) };
    return [{ ...row, first_year: "2016", farm_number: "9", tract_number: unit, ...history }];
  }
  if (register === DAIRY) {
    const election = { coverage_percent: String(COVERAGE_PERCENT), coverage_level: String(terms.level) };
    return [{ ...row, program_year: "2016", tract_number: unit, share_percent: "100%", ...election }];
  }
  const owner = { customer_number: number(FARMS[county].owner), share_percent: `${100 - terms.share}%` };
  return Object.keys(ELECTIONS).flatMap((crop) => [
    { ...row, form: "CCC-861", crop, share_percent: `${terms.share}%` },
    { ...row, form: "CCC-861", crop, ...owner },
  ]);
}

function termsFor({ pick }, register) {
  if (register === "contracts") return { share: pick([60, 50, 25]) };
  if (register === "applications") return { head: pick([10, 50, 120]) };
  return { operation: "11", pounds: POUNDS, share: 100, level: pick([8, 8, 6.5]) };
}

const inRegister = ({ documents }, register) => documents.find((one) => one.register === register);
const lacksHistory = (world, { register }) => register === DAIRY && inRegister(world, HISTORY)?.status !== "approved";
const isSecondApplication = ({ documents }, document) =>
  document.register === "applications" &&
  documents.some(
    (one) =>
      one !== document &&
      one.register === "applications" &&
      one.customer === document.customer &&
      one.status !== "cancelled",
  );

/** A dairy contract needs review whenever its history gains or loses its approval. */
function move(world, document, status) {
  const contract = document.register === HISTORY && inRegister(world, DAIRY);
  if (contract && (status === "approved") !== (document.status === "approved")) contract.review = true;
  document.decided ||= status === "approved" || status === "disapproved";
  Object.assign(document, { status, slip: false });
}

function stepOn(office, document, send, accepted, isMistake = false) {
  const { register, county, unit, terms } = document;
  const who = office.clerkOf(county);
  const records = () => office.server.records(register, keyOf(document));
  const act = (action, rows, inputs = {}) => office.server.act(who, register, action, rows, inputs);
  return {
    ...{ who, detail: { register, county, unit, terms }, expected: [isMistake ? "refused" : "accepted"] },
    send: () => send({ who, records, act }),
    accepted: () => accepted(who),
  };
}

function enter(office, place) {
  const { world, server } = office;
  const { register, county, unit } = place;
  if (world.documents.some((one) => one.register === register && one.county === county && one.unit === unit)) return;
  const typists = register === "contracts" ? [FARMS[county].typist] : [];
  const document = { terms: termsFor(office, register), ...place, status: "undecided", typists };
  return stepOn(
    office,
    document,
    ({ who }) => server.save(who, register, rowsOf(document)),
    (who) => typists.push(who) && world.documents.push(document),
    lacksHistory(world, document) || isSecondApplication(world, document),
  );
}

export function decide(office, document, action) {
  const inputs = inputsOf(document);
  const send = async ({ records, act }) => {
    let rows = await records();
    if (rows[0].status === "Initiated") rows = await act("sign", rows, inputs.sign);
    if (rows[0].status === "Initiated") rows = await act("enroll", rows, inputs.enroll);
    await act(action, rows.slice(0, 1), inputs.decide);
  };
  const accepted = () => move(office.world, document, `${action}d`);
  const step = stepOn(office, document, send, accepted, document.review);
  // A contract that needs review cannot be enrolled, but one that was enrolled before can still be disapproved.
  return document.review && action === "disapprove" ? { ...step, expected: ["accepted", "refused"] } : step;
}

const SLIP = /entered in error/i;
const REASONS = {
  contracts: ["Entered in Error", "Producer Withdrew Contract"],
  applications: ["Entered in error", "Withdrawn by the producer"],
  [HISTORY]: ["Entered in error", "Dissolved before it was carried over"],
  [DAIRY]: ["Entered in error", "Withdrawn by the operation"],
};

const plainly =
  (action, inputs = {}) =>
  async ({ records, act }) =>
    act(action, await records(), inputs);

export function cancel(office, document) {
  const cancel_reason = office.pick(REASONS[document.register]);
  const step = stepOn(office, document, plainly("cancel", { cancel_reason }), () => {
    move(office.world, document, "cancelled");
    document.slip = SLIP.test(cancel_reason) && !document.decided;
  });
  return { ...step, detail: { ...step.detail, cancel_reason } };
}

/** Takes a step on one of the documents that `fits` picks, if there is any. */
const onOne = (fits, step) => (office) => {
  const document = office.pick(office.world.documents.filter(fits));
  return document && step(office, document);
};
const isOpen = ({ status }) => status === "undecided" || status === "approved";
const isUndecided = ({ status }) => status === "undecided";

export const DOCUMENT_STEPS = {
  enter(office) {
    const [subject, county, customer] = [office.subject(), office.pick([HOME, HOME, AWAY]), office.pick([1, 1, 2])];
    if (subject === "crops") return enter(office, { register: "contracts", county, unit: "1", customer: 1 });
    if (subject === "hogs") return enter(office, { register: "applications", county, unit: `${customer}1`, customer });
    return enter(office, { register: inRegister(office.world, HISTORY) ? DAIRY : HISTORY, ...DAIRY_SITE });
  },

  "second history": onOne(
    (one) => one.register === HISTORY && isOpen(one),
    (office, first) => {
      const second = { ...first, unit: "22", terms: { operation: "12" } };
      const send = ({ who }) => office.server.save(who, HISTORY, rowsOf(second));
      return stepOn(office, second, send, () => {}, true);
    },
  ),

  approve: onOne(isUndecided, (office, document) => decide(office, document, "approve")),
  disapprove: onOne(isUndecided, (office, document) => decide(office, document, "disapprove")),
  cancel: onOne(({ status }) => status !== "cancelled", cancel),

  reopen: onOne(
    (one) => !isOpen(one),
    (office, document) => {
      const accepted = () => move(office.world, document, "undecided");
      return stepOn(office, document, plainly("reopen"), accepted, isSecondApplication(office.world, document));
    },
  ),

  amend: onOne(
    (one) => isOpen(one) && one.register !== HISTORY,
    (office, document) => {
      const amended = { ...document, terms: termsFor(office, document.register) };
      if (JSON.stringify(amended.terms) === JSON.stringify(document.terms)) return undefined;
      const send = async ({ who, records }) => {
        const saved = await records();
        const rows = rowsOf(amended).map((row, index) => ({ ...row, version: saved[index].version }));
        await office.server.save(who, document.register, rows);
      };
      return stepOn(office, amended, send, (who) => {
        Object.assign(document, { terms: amended.terms, status: "undecided" }).typists.push(who);
      });
    },
  ),

  recheck: onOne(
    (one) => one.review && isOpen(one),
    (office, document) => {
      const accepted = () => (document.review = false);
      return stepOn(office, document, plainly("recheck"), accepted, lacksHistory(office.world, document));
    },
  ),
};
