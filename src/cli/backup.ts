import { plural } from "../core/values/text.js";
import { backUp } from "../server/admin/backup.js";
import { withSnapshot } from "../server/admin/connection.js";
import { atDatabase, type DataOptions } from "./check.js";
import { about, EXIT, note, type Exit } from "./terminal.js";

export async function backup(file: string, options: DataOptions): Promise<Exit> {
  const rows = await atDatabase(options, (location) =>
    withSnapshot(location, (snapshot) => about(file, () => backUp(snapshot, file))),
  );
  note(`${plural(rows, "row")} backed up to ${file}`);
  return EXIT.clean;
}
