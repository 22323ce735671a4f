// A contract's rows as the farm record suggests them, with an earlier year's shares (2-ARCPLC 15.5 and 16).
import { customerNumber } from "../../../core/calculation/program.js";
import { programYear } from "../../../core/tables/places.js";
import type { Row, RowValues } from "../../../core/tables/row.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { contractCrop, contractShare, form, type Form, numberOf, refused } from "./columns.js";
import { type Farm, FARM_KEY, role } from "./farms.js";
import { sharedCrops } from "./rules.js";

/** Leaves out the rows that are `saved`. Signatures and violations never roll over. */
export function draftRows(farm: Farm, kind: Form, saved: readonly Row[], earlier: readonly Row[]): RowValues[] {
  const shared = sharedCrops(farm, kind);
  const crops: (string | undefined)[] = shared.length > 0 ? shared : [undefined];
  return farm.people.flatMap((person) =>
    crops.flatMap((crop): RowValues[] => {
      const same = (row: Row): boolean => row.agrees(person, customerNumber) && row.peek(contractCrop) === crop;
      if (saved.some(same)) return [];
      return [
        {
          ...person.toValues([...FARM_KEY, customerNumber, nameOnFile, role]),
          [form.name]: saved[0]?.get(form) ?? numberOf(kind, person.get(programYear)),
          ...(crop && { [contractCrop.name]: crop }),
          ...earlier.find(same)?.toValues([contractShare, refused]),
        },
      ];
    }),
  );
}
