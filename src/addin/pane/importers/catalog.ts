import { REGISTERS } from "../../../features/catalog.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import { figureImporter } from "./FigureImport.js";
import { paymentFileImporter } from "./PaymentFileImport.js";
import { programImporter } from "./ProgramImport.js";
import { registerImporter } from "./RegisterImport.js";
import type { Importer } from "./importer.js";

export const IMPORTERS: readonly Importer[] = [
  ...PROGRAMS.map(programImporter),
  figureImporter,
  paymentFileImporter,
  ...REGISTERS.map(registerImporter),
];
