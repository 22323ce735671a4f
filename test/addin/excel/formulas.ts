// Works out the arguments of the add-in's sheet formulas from their text, as Excel would, and stores the answers.
import type { Sheet } from "./model.js";

const ROW_FORMULA =
  /^=FSA\.RESULT\("(.+?)","(.+?)",\[@Row\],(\w+)\[\[#Headers\],\[(.+?)\]:\[(.+?)\]\],FILTER\(\3\[\[\4\]:\[\5\]\],(.+)\)&""\)$/;
const SPILL_FORMULA = /^=FSA\.RESULTS\("(.+?)","(.+?)",(\w+)\[#All\]&"",ROW\(\3\[#Headers\]\)\)$/;
const SAME = /\w+\[([^\]]+)\]=\[@\[\1\]\]/g;

function callsOf(sheet: Sheet) {
  const [table] = sheet.ownTables;
  if (!table) return [];
  const { rowIndex: top, values } = table.getRange();
  const [headers, ...rows] = values;
  const asText = (cells) => cells.map(String);
  const calls = [];
  sheet.cells.forEach((cells, row) =>
    cells?.forEach(({ formula = "" }, at) => {
      if (!formula.startsWith("=FSA")) return;
      const [, subject, columns, name, from, to, test] = ROW_FORMULA.exec(formula) ?? SPILL_FORMULA.exec(formula) ?? [];
      if (name !== table.name) return;
      if (!test)
        return calls.push({
          row,
          at,
          id: "RESULTS",
          args: [[[subject]], [[columns]], values.map(asText), [[top + 1]]],
        });
      const own = rows[row - top - 1];
      const same = [...test.matchAll(SAME)].map(([, header]) => headers.indexOf(header));
      const alike = rows.filter((cells) => same.some((key) => cells[key] === own[key]));
      const unit = headers.indexOf(/MATCH\(\w+\[(.+?)\]/.exec(test)?.[1]);
      const related = unit < 0 ? alike : rows.filter((cells) => alike.some((one) => one[unit] === cells[unit]));
      const stored = (cells) => asText(cells.slice(headers.indexOf(from), headers.indexOf(to) + 1));
      calls.push({
        row,
        at,
        id: "RESULT",
        args: [[[subject]], [[columns]], [[row + 1]], [stored(headers)], related.map(stored)],
      });
    }),
  );
  return calls;
}

/** `call` takes all of a recalculation's calls at once, as Excel sends them, and gives a matrix for each. */
export async function calculateSheet(sheet: Sheet, call) {
  const calls = callsOf(sheet);
  if (calls.length === 0) return false;
  const answers = await call(calls);
  for (const cells of sheet.cells) for (const cell of cells ?? []) if (cell) cell.answer = undefined;
  calls.forEach(({ row, at }, index) => {
    const filled = answers[index].flatMap((line, down) =>
      line.map((answer, across) => [row + down, at + across, answer]),
    );
    const isBlocked = filled.slice(1).some(([down, across]) => sheet.cell(down, across).value !== "");
    for (const [down, across, answer] of isBlocked ? [[row, at, "#SPILL!"]] : filled)
      sheet.update(down, across, { answer: answer?.code ?? answer });
  });
  return true;
}
