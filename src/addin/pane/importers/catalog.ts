import { PROGRAMS } from "../../../programs/catalog.js";
import { figureImporter } from "./FigureImport.js";
import type { Importer } from "./importer.js";
import { programImporter } from "./ProgramImport.js";

export const IMPORTERS: readonly Importer[] = [...PROGRAMS.map(programImporter), figureImporter];
