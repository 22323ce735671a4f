/** Each case of ../shared/cases, with the county file that it needs. */
export const CASES = [
  ["mpp"],
  ["arc-ic"],
  ["pilot-arc-co", "fsa-published/county/arc-co-2016.csv"],
  ["arc-co", "fsa-published/county/arc-co-2015.csv"],
  ["plc"],
  ["dmc"],
  ["ctap"],
];
