import { column, optional, type Column } from "../../core/tables/columns.js";
import type { Decimal } from "../../core/values/decimal.js";
import { code } from "../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Register } from "../../core/tables/register.js";
import type { Practice } from "../crops/county-figures.js";
import { coveredCrop } from "../crops/crops.js";
import { yieldColumn } from "../crops/farm.js";

function actual(name: string, label: string, help: string): Column<Decimal> {
  return optional(yieldColumn(name, label, help), { width: 13 });
}

const SPLIT = "The yield for this practice. Fill it in only if the county and crop have an irrigated percentage.";

export const STATE_YIELDS: Readonly<Record<Practice, Column<Decimal>>> = {
  Irrigated: actual("actual_irrigated_yield", "Actual irrigated yield", SPLIT),
  Nonirrigated: actual("actual_nonirrigated_yield", "Actual non-irrigated yield", SPLIT),
  All: actual("actual_yield", "Actual yield", "The county's yield, where it has no irrigated percentage."),
};

export const cropCode: Column<string> = column(
  "crop_code",
  "Crop code",
  code(4),
  "FSA's commodity code, where one is known.",
  { need: "optional", width: 8 },
);

/** 2-ARCPLC 59 and 60. */
export const stateYields: Register = {
  id: "state-yields",
  title: "State yields",
  summary:
    "County yields set by the State committee. One person enters them and another approves; they are then locked, and fill the gaps in FSA's county table.",
  family: "ARC and PLC",
  columns: [programYear, stateCode, countyCode, coveredCrop, ...Object.values(STATE_YIELDS)],
  key: [programYear, stateCode, countyCode, coveredCrop],
  headline: Object.values(STATE_YIELDS),
  derived: [cropCode],
  editors: ["state"],
  lifeCycle: {
    statuses: ["Pending", "Approved"],
    afterChange: { Pending: "Pending" },
    removable: ["Pending"],
    actions: [
      {
        id: "approve",
        label: "Approve",
        roles: ["state", "national"],
        from: ["Pending"],
        to: "Approved",
        secondPerson: true,
        awaited: true,
      },
      { id: "unlock", label: "Unlock", roles: ["national"], from: ["Approved"], to: "Pending" },
    ],
  },
  *check(row) {
    const { All, Irrigated, Nonirrigated } = STATE_YIELDS;
    const split = row.isFilled(Irrigated) || row.isFilled(Nonirrigated);
    if (split && row.isFilled(All))
      yield row.error(
        All,
        "The row has both an overall yield and an irrigated or non-irrigated yield.",
        "Enter either the one yield, or the irrigated and non-irrigated ones.",
      );
    if (!split && !row.isFilled(All)) yield row.blank(All);
  },
};
