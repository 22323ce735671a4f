// The server's ways into a database, with all of the product's features.
import { FEATURES } from "../../src/features/catalog.js";
import * as backups from "../../src/server/admin/restore.js";
import * as connections from "../../src/server/admin/connection.js";
import * as stores from "../../src/server/platform/store.js";

const withFeatures =
  (open) =>
  (location, ...rest) =>
    open({ ...location, features: FEATURES }, ...rest);

export const openStore = withFeatures(stores.openStore);
export const connected = withFeatures(connections.connected);
export const withSnapshot = withFeatures(connections.withSnapshot);
export const restoreBackup = withFeatures(backups.restoreBackup);
