import type { Column } from "../core/tables/columns.js";
import type { Grid } from "../core/tables/grid.js";
import { findHeader } from "../core/tables/headers.js";
import { bestFit } from "../core/tables/recognition.js";
import { readTable, type Table } from "../core/tables/table.js";
import { isError } from "../core/values/problems.js";
import { csvLines } from "../files/write-csv.js";
import { GROSS_COLUMNS, listNet, MEMBER_COLUMNS, NET_HEADER, PRODUCER_COLUMNS } from "../payments/net-table.js";
import { programById, programColumn } from "../programs/catalog.js";
import { figuresOf, gridsOf, type InputOptions, matchingOf, noteUnread } from "./inputs.js";
import { about, EXIT, type Exit, reportProblems } from "./terminal.js";

interface NetOptions extends InputOptions {
  readonly producers: string;
  readonly members?: string;
  readonly program?: string;
}

export async function net(file: string, options: NetOptions): Promise<Exit> {
  const matching = matchingOf(options);
  const defaults: Record<string, string> = options.program
    ? { [programColumn.name]: programById(options.program).id }
    : {};
  const tableOf = async (path: string, columns: readonly Column[]): Promise<Table> => {
    const grids = await gridsOf(path);
    const grid =
      bestFit([columns], grids, (wanted, one) => findHeader(one, wanted, matching).positions.size)?.grid ??
      (grids[0] as Grid);
    const table = await about(path, () => readTable(grid, columns, { matching, defaults }));
    noteUnread(path, table);
    return table;
  };
  const tables = {
    gross: await tableOf(file, GROSS_COLUMNS),
    producers: await tableOf(options.producers, PRODUCER_COLUMNS),
    members: options.members ? await tableOf(options.members, MEMBER_COLUMNS) : undefined,
  };
  const figures = await figuresOf(options);
  const { lines, problems } = await about(file, () =>
    listNet(tables, figures, (amount, { places }) => amount.toFixed(places)),
  );
  process.stdout.write(csvLines([NET_HEADER, ...lines]));
  reportProblems(options.producers, problems.producers, tables.producers);
  reportProblems(options.members ?? "", problems.members, tables.members);
  reportProblems(file, problems.gross, tables.gross);
  return Object.values(problems).some((own) => own.some(isError)) ? EXIT.findings : EXIT.clean;
}
