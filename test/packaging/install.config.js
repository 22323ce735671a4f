import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["test/packaging/install.ts"], testTimeout: 30 * 60_000 } });
