// Made-up register rows, shared by the tests of the payment process.
export const number = (short) => String(short).padStart(9, "0");

export const ELIGIBLE = {
  actively_engaged: "Actively Engaged",
  ad_1026: "Certified",
  agi: "Compliant - Producer",
  cash_rent_tenant: "Not Applicable",
  conservation_compliance: "In Compliance",
  controlled_substance: "No Violation",
  fraud: "Compliant",
  foreign_person: "Not Applicable",
};

export const PERSON = { business_type: "00", id_type: "SSN" };
export const PARTNERSHIP = { business_type: "02", id_type: "EIN" };
export const CORPORATION = { business_type: "04", id_type: "EIN" };

export const member = (entity, owner, percent, more = {}) => ({
  program_year: "2016",
  entity_number: number(entity),
  member_number: number(owner),
  share_percent: `${percent}%`,
  ...more,
});
