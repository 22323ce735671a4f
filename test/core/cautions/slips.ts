// Made-up farms and dairies with yields from FSA's county files, and the slips that a typist makes in their rows.
import { sharedLines } from "../../support/calculation.js";

/** Mulberry32. */
export function randomFrom(seed) {
  const next = () => {
    let bits = Math.imul((seed += 0x6d2b79f5) ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
  return {
    chance: (odds) => next() < odds,
    pick: (items) => items[Math.floor(next() * items.length)],
    /** Log-normal around `median`. */
    near: (median, spread) => median * Math.exp(spread * normal()),
  };
}

const CROPS = ["Corn", "Soybeans", "Wheat", "Grain Sorghum", "Barley", "Oats"];

/** The counties and crops that have whole figures in both 2016 and 2017. */
export function countyCrops() {
  const read = (year) => {
    const [header, ...lines] = sharedLines(`fsa-published/county/arc-co-${year}.csv`).map((line) => line.split(","));
    return lines
      .map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])))
      .filter((one) => CROPS.includes(one.crop) && one.yield_designation === "All" && !one.sub_county)
      .filter((one) => [1, 2, 3, 4, 5].every((year) => one[`yield_${year}`] > 0) && one.actual_yield > 0);
  };
  const earlier = new Map(read(2016).map((one) => [one.st_cty + one.crop, one]));
  return read(2017).flatMap((now) =>
    earlier.has(now.st_cty + now.crop) ? [[earlier.get(now.st_cty + now.crop), now]] : [],
  );
}

const SHARES = [[100], [100], [100], [50, 50], [75, 25], [60, 40], [66.67, 33.33]];

/** Each producer's row in both years. `figures` gives a year's own cells, by 0 for last year and 1 for this. */
function rowsOf(random, years, county, unit, figures) {
  const shares = random.pick(SHARES);
  // One farm in twenty changes hands.
  const sharesIn = [random.chance(0.05) ? random.pick(SHARES) : shares, shares];
  return years.map((year, at) => {
    const cells = {
      ...unit,
      ...figures(at),
      program_year: year,
      state_code: county.slice(0, 2),
      county_code: county.slice(2),
    };
    return sharesIn[at].map((share, producer) =>
      Object.fromEntries(
        Object.entries({ ...cells, customer_number: producer + 1, share_percent: share }).map(([name, value]) => [
          name,
          String(value),
        ]),
      ),
    );
  });
}

const acres = (value) => Math.min(9000, Math.max(12, value)).toFixed(1);

/** One farm in a hundred is reconstituted, and so has other base acres than last year. */
function baseIn(random) {
  const base = random.near(150, 0.9);
  return [acres(random.chance(0.01) ? random.near(base, 0.4) : base), acres(base)];
}

export const WORKBOOKS = {
  mpp: {
    typed: ["share_percent", "production_history_lb", "coverage_percent", "coverage_level"],
    units: { production_history_lb: (pounds) => Math.round(pounds / 100) },
    make(random, counties) {
      const history = Math.max(250_000, random.near(3_000_000, 1.1));
      const elect = () => ({
        coverage_percent: random.pick([90, 90, 90, 90, 85, 80, 75, 70, 60, 50, 25]),
        coverage_level: random.pick(["6.00", "6.50", "6.50", "7.00", "7.50", "8.00"]),
      });
      // A third of dairies elect anew. The history rose by 1.34% in 2017, and by less in other years.
      const elections = [elect(), elect()];
      const kept = random.chance(2 / 3);
      return rowsOf(
        random,
        [2015, 2016],
        random.pick(counties)[1].st_cty,
        { operation_number: 11, tract_number: 21 },
        (at) => ({
          production_history_lb: Math.round(history * 1.0134 ** at),
          ...elections[kept ? 1 : at],
        }),
      );
    },
  },
  "arc-ic": {
    typed: [
      "share_percent",
      "base_acres",
      "planted_acres",
      "production",
      "t_yield",
      ...[1, 2, 3, 4, 5].map((year) => `yield_${year}`),
    ],
    units: {
      production: (bushels, row) => Math.round(bushels / row.planted_acres),
      t_yield: (bushels) => bushels * 56,
      yield_3: (bushels, row) => Math.round(bushels * row.planted_acres),
    },
    make(random, counties) {
      const [county, base, soil] = [random.pick(counties), baseIn(random), random.near(1, 0.12)];
      // A farm differs from its county by its soil, and by 15% from year to year.
      const onFarm = (countyYield) => Math.max(1, Math.round(random.near(countyYield * soil, 0.15)));
      const history = [county[0].yield_1, ...[1, 2, 3, 4, 5].map((year) => county[1][`yield_${year}`])].map(onFarm);
      return rowsOf(random, [2016, 2017], county[1].st_cty, { farm_number: 7, crop: county[1].crop }, (at) => {
        const planted = acres(random.near(base[at], 0.3));
        return {
          ...{
            base_acres: base[at],
            planted_acres: planted,
            production: Math.round(planted * onFarm(county[at].actual_yield)),
          },
          ...{ t_yield: Math.round(county[at].benchmark_yield * 0.95), original_approval_date: `${2016 + at}-06-15` },
          ...Object.fromEntries([1, 2, 3, 4, 5].map((year) => [`yield_${year}`, history[year - 1 + at]])),
        };
      });
    },
  },
  "pilot-arc-co": {
    typed: ["share_percent", "base_acres", "fav_acres", "alternate_yield"],
    units: { alternate_yield: (bushels) => bushels * 56 },
    make(random, counties) {
      const [county, base] = [random.pick(counties), baseIn(random)];
      const fav = random.chance(0.05) ? (base[1] * 0.03).toFixed(1) : 0;
      return rowsOf(random, [2016, 2017], county[1].st_cty, { farm_number: 7, crop: county[1].crop }, (at) => ({
        ...{ base_acres: base[at], fav_acres: fav, original_approval_date: `${2016 + at}-06-15` },
        alternate_yield: Math.max(1, Math.round(random.near(county[at].actual_yield * 0.95, 0.07))),
      }));
    },
  },
};

const digitsOf = (text) => [...text.matchAll(/\d/g)].map(({ index }) => index);

/** Each gives what is typed in one cell instead, or nothing where the slip cannot happen there. */
export const SLIPS = {
  "extra digit"(random, text) {
    const at = random.pick(digitsOf(text));
    return (
      text.slice(0, at + 1) + (random.chance(0.5) ? text[at] : random.pick([..."0123456789"])) + text.slice(at + 1)
    );
  },
  "dropped digit or point"(random, text) {
    const at = random.pick([...text].map((_, index) => index));
    return text.slice(0, at) + text.slice(at + 1);
  },
  "swapped digits"(random, text) {
    const at = random.pick([...text.matchAll(/\d(?=\d)/g)])?.index;
    return at === undefined ? undefined : text.slice(0, at) + text[at + 1] + text[at] + text.slice(at + 2);
  },
  "wrong unit": (_, text, name, row, { units }) => units[name]?.(Number(text), row).toString(),
  "neighbouring column": (random, _, name, row, { typed }) => row[typed[typed.indexOf(name) + random.pick([-1, 1])]],
  "fraction for percent": (_, text, name) => (name.endsWith("_percent") ? String(+(text / 100).toFixed(4)) : undefined),
};
