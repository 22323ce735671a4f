// Made-up rows, the same on every run: two producers share each farm or tract.
import type { RowValues } from "../src/core/tables/row.js";

function common(index: number): RowValues {
  return {
    program_year: "2016",
    state_code: "55",
    county_code: "065",
    customer_number: String(index + 1),
    producer_name: `Sample Producer ${index + 1}`,
    share_percent: index % 2 ? "66.67" : "33.33",
  };
}

export function mppRow(index: number): RowValues {
  const unit = (index >> 1) + 1;
  return {
    ...common(index),
    operation_number: String((unit % 9999) + 1),
    tract_number: String(unit),
    production_history_lb: String(500_000 + ((unit * 7919) % 20_000_000)),
    coverage_percent: String(25 + 5 * (unit % 14)),
    coverage_level: String(4 + (unit % 9) / 2),
  };
}

export function plcRow(index: number): RowValues {
  const unit = (index >> 1) + 1;
  return {
    ...common(index),
    farm_number: String(unit),
    crop: unit % 3 ? "Wheat" : "Corn",
    base_acres: `${20 + ((unit * 7919) % 2000)}.${unit % 100}`,
    fav_acres: String(unit % 10 ? 0 : 5),
    plc_yield: String(30 + (unit % 140)),
    original_approval_date: "2016-06-15",
  };
}
