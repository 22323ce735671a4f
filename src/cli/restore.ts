import { restoreBackup, verifyBackup } from "../server/admin/restore.js";
import { atDatabase, check, type DataOptions } from "./check.js";
import { about, note, type Exit } from "./terminal.js";

export async function restore(file: string, options: DataOptions & { readonly skip: number }): Promise<Exit> {
  const header = await about(file, () => verifyBackup(file));
  await atDatabase(options, (location) => restoreBackup(location, file, header, options.skip));
  note(`Restored the backup of ${header.at}.`);
  return check(options);
}
