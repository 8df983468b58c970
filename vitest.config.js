import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// The install tests need the npm registry and take minutes, so `npm run test:install` runs them apart.
export default defineConfig(({ mode }) => ({
  test: {
    include:
      mode === "install"
        ? ["test/install/*.test.ts"]
        : ["packages/*/test/**/*.test.ts", "test/!(install)/**/*.test.ts"],
    testTimeout: mode === "install" ? 600_000 : 30_000,
    hookTimeout: mode === "install" ? 600_000 : 60_000,
    // Most tests wait for a peer, so more workers than cores still gain.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Built packages load as they do for users, not through Vite's transform.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
    expect: { poll: { timeout: 10_000 } },
    setupFiles: ["test/support/setup.ts"],
    reporters: ["dot", "./test/support/no-skips-reporter.ts"],
  },
}));
