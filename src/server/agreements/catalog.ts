import { applicationSource } from "./applications/source.js";
import type { PaymentSource } from "./source.js";

export const PAYMENT_SOURCES: readonly PaymentSource[] = [applicationSource];
