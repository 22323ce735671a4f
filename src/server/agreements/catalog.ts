import { contractSource } from "./contracts/source.js";
import { applicationSource } from "./applications/source.js";
import type { PaymentSource } from "./source.js";
import { dairyContractSource } from "./dairy/contracts.js";
import { dairyOperationSource } from "./dairy/operations.js";

export const PAYMENT_SOURCES: readonly PaymentSource[] = [
  applicationSource,
  dairyOperationSource,
  dairyContractSource,
  contractSource,
];
