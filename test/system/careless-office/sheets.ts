// Steps that confirm sheets and load figures. Each gives what to send, what may come of it, and its effect on the world.
import { batchOf } from "../../../src/api/batch.js";
import { calculate } from "../../../src/core/calculation/calculate.js";
import { receiptOf } from "../../../src/core/calculation/changes.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { programById } from "../../../src/programs/catalog.js";
import { rowsOf } from "../../../src/server/ledger/current-inputs.js";
import { number } from "../../payments/records.js";
import { AWAY, codesOf, COVERAGE_PERCENT, FILES, HOME, PLC_YIELD } from "./cast.js";
import { claimsTwice, isCrop, PAYING_PERIODS } from "./rules.js";
import { accountOf } from "./world.js";

const DOLLARS = [500, 2000, 2000, 7000];

function cropRow({ pick }) {
  const program = pick(["plc", "plc", "plc", "arc-co", "arc-co", "pilot-arc-co", "arc-ic"]);
  const place = { program, county: pick([HOME, HOME, AWAY]), unit: pick(["1", "1", "1", "2"]) };
  const usual = program === "plc" ? "Wheat" : "Corn";
  // An ARC-IC sheet must hold all of a producer's farms and crops in the State, so there is one of each.
  const crop = program === "arc-ic" ? { unit: "1", item: "Corn" } : { item: pick([usual, usual, "Wheat", "Corn"]) };
  return { ...place, ...crop, customer: pick([1, 1, 2, 3]) };
}

const dairyRow = ({ pick }) => ({
  ...{ program: "mpp", county: pick([HOME, HOME, AWAY]), unit: pick(["21", "21", "22"]) },
  ...{ customer: pick([1, 1, 2]), item: pick([undefined, undefined, "02", "03"]) },
});

function hogRow({ pick }) {
  const customer = pick([1, 1, 2]);
  return {
    program: "smhpp",
    county: pick([HOME, AWAY]),
    unit: `${customer}${pick([1, 1, 2])}`,
    customer,
    item: "Hogs sold",
  };
}

const PLACES = { crops: cropRow, dairy: dairyRow, hogs: hogRow };
const placeOf = ({ program, county, unit, customer, item }) => ({ program, county, unit, customer, item });

function termsFor({ pick, chance }, { program, item }) {
  const manual = program === "arc-ic" || (item && chance(0.25)) ? pick(DOLLARS) : undefined;
  if (program === "smhpp") return manual ? { manual } : { head: pick([10, 50, 120]) };
  const operation = program === "mpp" ? pick(["11", "11", "12", undefined]) : undefined;
  if (manual) return { manual, operation, share: pick([undefined, undefined, 100, 40]) };
  const share = pick([100, 100, 60, 40]);
  if (program === "mpp")
    return { share, operation, pounds: pick([2_400_000, 2_400_000, 3e6]), level: pick([8, 8, 6.5]) };
  const irrigated = program !== "plc" && chance(0.3);
  return { share, irrigated, acres: pick([100, 250]), alternateYield: program === "pilot-arc-co" ? 140 : undefined };
}

function valuesOf(row) {
  const { program, unit, item, manual, share, acres } = row;
  const own = isCrop(row)
    ? { farm_number: unit, crop: item, original_approval_date: "2016-06-15" }
    : program === "mpp"
      ? { tract_number: unit, period: item, operation_number: row.operation }
      : { application_number: unit, category: item };
  const values = {
    ...{ program_year: program === "smhpp" ? 2020 : 2016, ...codesOf(row.county), ...own },
    ...{ customer_number: number(row.customer), producer_name: row.name, share_percent: share && `${share}%` },
    ...{ base_acres: acres, plc_yield: acres && program === "plc" && PLC_YIELD, head: row.head },
    ...{ irrigated_percent: row.irrigated && "100%", alternate_yield: row.alternateYield },
    ...{ production_history_lb: row.pounds, coverage_level: row.level },
    coverage_percent: row.level && `${COVERAGE_PERCENT}%`,
    ...{ stated_amount: manual, manual_reason: manual && "Worked by hand", action: row.zeroed && "Set to zero" },
  };
  return Object.fromEntries(Object.entries(values).flatMap(([name, value]) => (value ? [[name, String(value)]] : [])));
}

/** A dairy row with no period stands for them all. */
const linesOf = (world, row) => (row.item ? [row.item] : PAYING_PERIODS).map((item) => world.priced({ ...row, item }));

async function sheet(office, rows, who = office.clerkOf(...rows.map(({ county }) => county))) {
  const { world, server, sent } = office;
  const [{ program, county }] = rows;
  const lines = rows.flatMap((row) => linesOf(world, row));
  const shown = rows.map((row) => {
    const account = office.accounts.find((one) => accountOf(one) === accountOf(row));
    return { values: valuesOf(row), seen: account && receiptOf(account.batch_id) };
  });
  const needsFigures = rows.some(({ zeroed, manual }) => !zeroed && !manual);
  const figures = needsFigures ? await office.figuresOf(county) : [];
  const request = { body: batchFor(program, shown, figures), key: `sheet-${sent.length}` };
  const send = () => server.call(who, "POST /batches", request);
  return {
    ...{ who, detail: rows, send, expected: world.verdictOn(lines) },
    accepted: () => world.confirm(lines, who),
    answered: (outcome) => sent.push({ who, rows, send, outcome }),
  };
}

export const zero = (office, line) => sheet(office, [{ ...placeOf(line), zeroed: true }]);

const paying = ({ world, pick }) => pick(world.lines.filter(({ gross }) => gross > 0));
const withTerms = (office, place) => ({
  ...{ ...place, ...termsFor(office, place) },
  name: office.chance(0.15) ? "Mistyped Name" : office.world.producers[place.customer].name,
});

const FIGURES = {
  crops: { wheatPrice: [3.2, 3.89, 4.5, 4.5, 5.6], countyYield: [145, 150, 156, 156, 170], oatsPrice: [2.01, 2.1] },
  dairy: { mayMargin: [4.2, 5, 6.5, 7.6] },
};

export const SHEET_STEPS = {
  sheet: (office) => sheet(office, [withTerms(office, PLACES[office.subject()](office))]),

  correct(office) {
    const line = office.pick(office.world.lines);
    const item = line?.program === "mpp" ? office.pick([line.item, undefined]) : line?.item;
    return line && sheet(office, [withTerms(office, { ...placeOf(line), item })]);
  },

  zero(office) {
    const line = paying(office);
    return line && zero(office, line);
  },

  /** A row is typed over with another producer, unit or county, and the old one may be forgotten. */
  retype(office) {
    const line = paying(office);
    if (!line || line.program === "arc-ic") return undefined;
    const other = PLACES[isCrop(line) ? "crops" : line.program === "mpp" ? "dairy" : "hogs"](office);
    const part = office.pick(["customer", "unit", "county"]);
    const moved = { ...line, document: undefined, ...(line.program === "smhpp" ? other : { [part]: other[part] }) };
    if (accountOf(moved) === accountOf(line)) return undefined;
    const zeroing = moved.county === line.county && office.chance(0.6);
    return sheet(office, zeroing ? [{ ...placeOf(line), zeroed: true }, moved] : [moved]);
  },

  /** An old sheet is confirmed afresh, perhaps by someone else. */
  repeat(office) {
    const earlier = office.pick(office.sent);
    return earlier && sheet(office, earlier.rows);
  },

  /** An outbox never heard the reply, and sends the same key whatever has happened since. */
  resend({ pick, sent }) {
    const { who, rows, send, outcome } = pick(sent) ?? {};
    return who && { who, detail: rows, send, expected: [outcome], isIdle: true };
  },

  load(office) {
    const { world, server, pick } = office;
    const [name, values] = pick(Object.entries(FIGURES[office.subject()] ?? FIGURES.crops));
    const figures = { ...world.figures, [name]: pick(values) };
    const lines = world.repriced(figures);
    // No rule says which of two claims stands when a figure revives one of them.
    if (lines.some((line) => claimsTwice(line, lines))) return undefined;
    return {
      ...{ who: "national", detail: { [name]: figures[name] }, expected: ["accepted"] },
      isIdle: lines.every(({ gross }, index) => gross === world.lines[index].gross),
      send: () => server.load(FILES[name](figures)),
      accepted: () => Object.assign(world, { figures, lines }),
    };
  },
};
/** A batch as the pane would send it. */
function batchFor(programId, rows, figures) {
  const program = programById(programId);
  const numbered = rowsOf(
    program,
    rows.map(({ values }, index) => ({ row: index + 1, values })),
  );
  const calculation = calculate(program, numbered, new Figures(figures));
  return batchOf(program, numbered, calculation, (row) => rows[row.number - 1].seen);
}
