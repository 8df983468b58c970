import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    testTimeout: 30_000,
    hookTimeout: 60_000,
    // Built packages load as they do for users, not through Vite's transform.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
    setupFiles: ["test/support/setup.ts"],
    reporters: ["dot", "./test/support/no-skips-reporter.ts"],
  },
});
